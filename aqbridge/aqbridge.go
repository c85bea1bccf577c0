// Package aqbridge turns a diagnostic tree into a problem for AQ, and AQ's
// covers into descriptions of the fault classes.
//
// The events are the tree's leaves, and each is a class of its own. The
// variables are the outputs, and the unstable mark, in each test.
package aqbridge

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/faust/aq"
	"example.com/faust/difftree"
	"example.com/faust/lang"
	"example.com/faust/logic"
	"example.com/faust/response"
)

// A Selector is one thing that a tester can see.
type Selector struct {
	Test   int // from 1
	Output int // from 0, or difftree.Mark
	// Value is the output's. For the mark, it is 1 if the machine is stable.
	Value logic.Value
}

// A Rule holds for a machine if all its selectors do.
type Rule []Selector

// Format writes a rule in VL1, such as [t3.N22=1][t4.stable=no].
func (r Rule) Format(outputs []string) string {
	if len(r) == 0 {
		return "[]"
	}
	var b strings.Builder
	for _, s := range r {
		name, value := "stable", [...]string{"no", "yes"}[s.Value&1]
		if s.Output != difftree.Mark {
			name, value = quoteOutput(outputs[s.Output]), s.Value.String()
		}
		fmt.Fprintf(&b, "[t%d.%s=%s]", s.Test, name, value)
	}
	return b.String()
}

// quoteOutput leaves the slash of a scan output, q/D, bare.
func quoteOutput(name string) string {
	if stem, scan := strings.CutSuffix(name, "/D"); scan && lang.Quote(stem) == stem {
		return name
	}
	return lang.Quote(name, "stable")
}

// Options steer the learning. The zero value is ready to use.
type Options struct {
	// MaxStar and CutStar are AQ's. By default they shrink as the tree grows.
	MaxStar, CutStar int
	// Jobs is the most cores to use; 0 means all. It never changes a result.
	Jobs int
}

// Learn returns the rules of each of tree.Classes(). Some rule of a class holds
// for each of its machines, and none holds for any other machine. The source
// must give the responses that the tree was sorted by.
func Learn(ctx context.Context, tree *difftree.Tree, source response.Source, options Options) ([][]Rule, error) {
	leaves := tree.Classes()
	columns, err := readColumns(ctx, tree, leaves, source)
	if err != nil {
		return nil, err
	}
	events, err := columns.events()
	if err != nil {
		return nil, err
	}
	classes := make([][]int, len(leaves))
	for leaf := range classes {
		classes[leaf] = []int{leaf}
	}
	covers, err := aq.Learn(ctx, events, classes, options.forAQ(len(leaves)))
	if err != nil {
		return nil, err
	}
	rules := make([][]Rule, len(covers))
	for leaf, cover := range covers {
		for _, complex := range cover.Rules {
			rules[leaf] = append(rules[leaf], columns.rule(complex))
		}
	}
	return rules, nil
}

func (o Options) forAQ(classes int) aq.Options {
	// The work grows as the square of the classes times the width of the star.
	const work, narrowest, widest = 20_000, 3, 50
	if o.MaxStar == 0 && o.CutStar == 0 {
		o.CutStar = min(max(work/classes, narrowest), widest)
	}
	if o.MaxStar == 0 {
		o.MaxStar = o.CutStar
	}
	return aq.Options{
		MaxStar: o.MaxStar, CutStar: o.CutStar, Jobs: o.Jobs,
		Criteria: []aq.Criterion{{Attribute: aq.Terms}, {Attribute: aq.Selectors}, {Attribute: aq.Cost}},
	}
}

// Needs returns how many tests, and how many outputs, the rules look at.
func Needs(rules [][]Rule) (tests, outputs int) {
	usedTests, usedOutputs := map[int]bool{}, map[int]bool{}
	for _, rule := range slices.Concat(rules...) {
		for _, s := range rule {
			usedTests[s.Test], usedOutputs[s.Output] = true, true
		}
	}
	delete(usedOutputs, difftree.Mark)
	return len(usedTests), len(usedOutputs)
}
