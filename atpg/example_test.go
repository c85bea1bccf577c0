package atpg_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"example.com/faust/atpg"
	"example.com/faust/circuit"
	"example.com/faust/circuit/bench"
	"example.com/faust/faults"
)

func ExampleGenerate() {
	// y is a whatever b is, so the AND gate is not needed.
	const netlist = "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nboth = AND(a, b)\ny = OR(a, both)\n"
	c, err := bench.Read("absorb.bench", strings.NewReader(netlist), circuit.Options{})
	if err != nil {
		log.Fatal(err)
	}
	list := faults.All(c, faults.Options{})
	result, err := atpg.Generate(context.Background(), list, atpg.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Patterns.Len(), "patterns detect", result.Count(atpg.Detected), "faults")
	for machine := 1; machine <= list.Len(); machine++ {
		if result.Status[machine] == atpg.Redundant {
			fmt.Println(list.Name(machine), "is redundant")
		}
	}
	// Output:
	// 2 patterns detect 6 faults
	// b s@1 is redundant
	// both s@0 is redundant
}
