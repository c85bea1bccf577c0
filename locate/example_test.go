package locate_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"example.com/faust/circuit"
	"example.com/faust/circuit/bench"
	"example.com/faust/faults"
	"example.com/faust/locate"
	"example.com/faust/patterns"
	"example.com/faust/sim"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func ExampleLocate() {
	ctx := context.Background()
	c := must(bench.Read("and.bench", strings.NewReader("INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)\n"), circuit.Options{}))
	list, ports := faults.All(c, faults.Options{}), patterns.Ports{Inputs: c.InputNames(), Outputs: c.OutputNames()}
	tests := must(patterns.Read("and.pat", strings.NewReader("01\n10\n11\n"), ports))
	good := must(locate.Expected(ctx, sim.Run(list, tests, sim.Options{}), tests.Len()))

	seen := must(locate.Reader{Ports: ports, Tests: tests, Good: good}.Read("part.log", strings.NewReader("2 y\n")))
	result := must(locate.Locate(ctx, list, tests, seen, locate.Options{}))
	fmt.Println(result.Verdict, list.Name(result.Candidates[0].Machines[0]))
	// Output: exact b s@1
}
