package load_test

import (
	"fmt"
	"log"

	"example.com/faust/circuit"
	"example.com/faust/circuit/load"
)

func ExampleFile() {
	c, err := load.File("../../examples/adder.bench", circuit.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.InputNames(), c.OutputNames(), c.Depth())
	// Output: [a b cin] [cout sum] 3
}
