package setup

import (
	"context"
	"io"

	"example.com/faust/circuit"
	"example.com/faust/patterns"
)

// ReadPatterns returns what reads any pattern file for a circuit. The scope is
// for a dump, and may be "".
func ReadPatterns(ctx context.Context, c *circuit.Circuit, scope string) func(name string, r io.Reader) (*patterns.Set, error) {
	return func(name string, r io.Reader) (*patterns.Set, error) {
		ports := Ports(c)
		ports.Scope = scope
		tests, err := patterns.Read(name, r, ports)
		if err == nil && tests.IsDump() {
			err = yieldInouts(ctx, c, tests)
		}
		return tests, err
	}
}

// RandomPatterns returns some that suit a circuit's timing and its inout ports.
func RandomPatterns(ctx context.Context, c *circuit.Circuit, count int, seed uint64) (*patterns.Set, error) {
	isClock := make([]bool, len(c.Inputs()))
	for _, column := range clockColumns(c) {
		isClock[column] = true
	}
	tests, err := patterns.RandomSteps(isClock, count, seed)
	if err != nil {
		return nil, err
	}
	return tests, yieldInouts(ctx, c, tests)
}
