package sim_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"example.com/faust/circuit"
	"example.com/faust/circuit/bench"
	"example.com/faust/faults"
	"example.com/faust/patterns"
	"example.com/faust/response"
	"example.com/faust/sim"
)

func ExampleRun() {
	c, err := bench.Read("not.bench", strings.NewReader("INPUT(a)\nOUTPUT(y)\ny = NOT(a)"), circuit.Options{})
	if err != nil {
		log.Fatal(err)
	}
	tests, err := patterns.Read("not.pat", strings.NewReader("0\n1"), patterns.Ports{Inputs: c.InputNames()})
	if err != nil {
		log.Fatal(err)
	}
	list := faults.All(c, faults.Options{})
	err = sim.Run(list, tests, sim.Options{}).Blocks(context.Background(), response.Every, func(b response.Block) bool {
		for m := 1; m <= list.Len(); m++ {
			fmt.Printf("%s fails the tests %02b, the first on the right\n", list.Name(m), b.Outcome(m).Flipped)
		}
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// y s@0 fails the tests 01, the first on the right
	// y s@1 fails the tests 10, the first on the right
}
