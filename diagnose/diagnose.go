// Package diagnose is the main job: it drives the simulator into a diagnostic
// tree, and has rules learned for the tree's classes. It also grades tests.
package diagnose

import (
	"context"

	"example.com/faust/aqbridge"
	"example.com/faust/difftree"
	"example.com/faust/faults"
	"example.com/faust/patterns"
	"example.com/faust/response"
	"example.com/faust/sim"
)

// Options tune Sort and Summarize. The zero value is ready to use.
type Options struct {
	// Jobs is the most cores to use; 0 means all. It never changes a result.
	Jobs int
	// MaxIterations is MAXIT; 0 means sim.DefaultMaxIterations.
	MaxIterations int
}

func (o Options) run(list *faults.List, tests *patterns.Set, outcomesOnly bool) response.Source {
	return sim.Run(list, tests, sim.Options{Jobs: o.Jobs, MaxIterations: o.MaxIterations, OutcomesOnly: outcomesOnly})
}

// A Diagnosis is the machines of a fault list, sorted by their responses.
type Diagnosis struct {
	Faults *faults.List
	Tree   *difftree.Tree
	// Responses plays the tests again, since the tree does not keep them.
	Responses response.Source
}

// Sort simulates every machine and sorts them into a tree. It stops simulating
// a machine once that is alone.
func Sort(ctx context.Context, list *faults.List, tests *patterns.Set, options Options) (*Diagnosis, error) {
	d := &Diagnosis{
		Faults: list, Tree: difftree.New(list.Len(), len(list.Circuit().Outputs())),
		Responses: options.run(list, tests, false),
	}
	err := d.Responses.Blocks(ctx, d.Tree.Wanted, func(b response.Block) bool {
		d.Tree.Add(b)
		return true
	})
	if err != nil {
		return nil, err
	}
	return d, nil
}

// A Class is the machines that the tests cannot tell apart.
type Class struct {
	Machines []int
	// Some rule holds for each machine of the class, and none for any other.
	Rules []aqbridge.Rule
	// Confusable is set if it differs from another class only where one of the
	// two gives X, which a tester cannot see.
	Confusable bool
}

// Learn describes the tree's classes, from left to right. The first holds the
// good machine.
func (d *Diagnosis) Learn(ctx context.Context, options aqbridge.Options) ([]Class, error) {
	rules, err := aqbridge.Learn(ctx, d.Tree, d.Responses, options)
	if err != nil {
		return nil, err
	}
	confusable, err := d.Tree.Confusable(ctx, d.Responses)
	if err != nil {
		return nil, err
	}
	classes := make([]Class, len(rules))
	for i, machines := range d.Tree.Classes() {
		classes[i] = Class{machines, rules[i], confusable[i]}
	}
	return classes, nil
}
