package faults_test

import (
	"fmt"
	"log"
	"strings"

	"example.com/faust/circuit"
	"example.com/faust/circuit/bench"
	"example.com/faust/faults"
)

func ExampleAll() {
	c, err := bench.Read("nand.bench", strings.NewReader("INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = NAND(a, b)"), circuit.Options{})
	if err != nil {
		log.Fatal(err)
	}
	list := faults.All(c, faults.Options{})
	for m := 1; m <= list.Len(); m++ {
		fmt.Println(list.Name(m), list.Equivalents(m))
	}
	// Output:
	// a s@1 []
	// b s@1 []
	// y s@0 []
	// y s@1 [a s@0 b s@0]
}
