package atpg

import (
	"math"

	"example.com/faust/difftree"
)

// Where the inputs are few and the logic is deep, each search takes as long as the
// circuit is, and one simulation of every pattern settles all faults at once. That
// takes over once the searches have cost more than it will.

// limitSearches lets the searches from now on cost as much as every pattern would, and
// enough besides that quick ones are never cut short. It returns what lifts the limit.
func (g *generator) limitSearches() (lift func()) {
	const mostInputs, quick = 20, 4_000_000
	if g.inputs <= mostInputs {
		batches := 1 + 1<<g.inputs/batchSize
		g.workLimit = g.spent() + quick + batches*int(g.good.size())
	}
	return func() { g.workLimit = math.MaxInt }
}

func (e *engine) overWorkLimit() bool { return e.spent() > e.workLimit }

// everyPattern hands visit each pattern that there is, a batch at a time. It reports
// whether it came to the end.
func (g *generator) everyPattern(visit func(tests []pattern)) bool {
	for first := 0; first < 1<<g.inputs; first += batchSize {
		if g.stopped() {
			return false
		}
		tests := make([]pattern, min(batchSize, 1<<g.inputs))
		for i := range tests {
			tests[i] = numberedPattern(g.inputs, first+i)
		}
		visit(tests)
	}
	return g.err == nil
}

// classifyByEveryPattern is classify for the machines that are left.
func (g *generator) classifyByEveryPattern(left []int32) {
	if g.everyPattern(func(tests []pattern) { left = g.credit(tests, left, 0) }) {
		for _, m := range left {
			g.targets[m].status = Redundant
		}
	}
}

// separateByEveryPattern returns the tests, and after them enough of all the patterns
// to tell apart every two machines that differ. The others are equivalent.
func (s *separation) separateByEveryPattern(tests []pattern) []pattern {
	finest := difftree.New(s.list.Len(), len(s.outputs))
	s.sort(finest, tests...)
	whole := s.everyPattern(func(batch []pattern) { s.sort(finest, batch...) })
	given, last := len(tests), 0
	for _, split := range finest.Splits() {
		if test := int(split.Level); test > max(given, last) {
			tests = append(tests, numberedPattern(s.inputs, test-1-given))
			last = test
		}
	}
	s.tree = finest
	if whole {
		for _, class := range finest.Classes() {
			for _, m := range class[1:] {
				s.equal[m] = true
			}
		}
	}
	return tests
}
