package bench_test

import (
	"fmt"
	"strings"

	"example.com/faust/circuit"
	"example.com/faust/circuit/bench"
)

func ExampleRead() {
	_, err := bench.Read("typo.bench", strings.NewReader("INPUT(door)\nOUTPUT(y)\ny = NOT(dooor)"), circuit.Options{})
	fmt.Println(err)
	// Output:
	// typo.bench:3:9: nothing drives dooor
	//     y = NOT(dooor)
	//             ^
	//     did you mean door?
}
