package difftree

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"slices"

	"example.com/faust/internal/limit"
	"example.com/faust/response"
)

// Confusable reports, for each of Classes, whether it differs from some other
// class only where one of the two gives X, so that a tester could not tell
// them apart. The source must give the responses that the tree was sorted by.
func (t *Tree) Confusable(ctx context.Context, source response.Source) ([]bool, error) {
	classes := t.Classes()
	if !t.unknowns {
		return make([]bool, len(classes)), nil
	}
	s := pairSearch{classes: make([]searchedClass, len(classes)), byOutput: make([][]departure, t.outputs)}
	stands := make([]bool, len(t.sorted))
	for i, machines := range classes {
		s.classes[i].machine, stands[machines[0]] = machines[0], true
	}
	var addErr error
	err := source.Blocks(ctx, func(m int) bool { return stands[m] }, func(b response.Block) bool {
		addErr = s.add(ctx, b)
		return addErr == nil
	})
	if err := cmp.Or(err, addErr); err != nil {
		return nil, err
	}
	return s.confusable(), nil
}

// A pairSearch follows the pairs of classes that have had no known and opposite
// outputs. There are too many to list at the start, but no pair can part before
// one of the two first flips an output: so it is listed only then.
type pairSearch struct {
	classes  []searchedClass
	pairs    [][2]int32
	byOutput [][]departure // in this block, of the classes that had not flipped before it
}

type searchedClass struct {
	machine     int
	differences []response.Difference
	flips       bool // in this block
	hasFlipped  bool // in an earlier one
	marked      int  // the test, from 1, that found it unstable
}

// A departure is the tests in which a class is flipped or unknown at an output.
type departure struct {
	class int32
	tests uint64
}

func (s *pairSearch) add(ctx context.Context, b response.Block) error {
	first, _ := b.Span()
	for o := range s.byOutput {
		s.byOutput[o] = s.byOutput[o][:0]
	}
	for i := range s.classes {
		c := &s.classes[i]
		outcome := b.Outcome(c.machine)
		c.hasFlipped, c.flips = c.hasFlipped || c.flips, outcome.Flipped != 0
		c.differences = b.Differences(c.machine, c.differences[:0])
		if c.marked == 0 && outcome.Unstable != 0 {
			c.marked = first + bits.TrailingZeros64(outcome.Unstable) + 1
		}
		for j := 0; j < len(c.differences) && !c.hasFlipped; j++ {
			d := c.differences[j]
			s.byOutput[d.Output] = append(s.byOutput[d.Output], departure{int32(i), d.Flipped | d.Unknown})
		}
	}
	s.pairs = slices.DeleteFunc(s.pairs, s.opposite)
	for i, c := range s.classes {
		if c.flips && !c.hasFlipped {
			s.listPairs(int32(i))
		}
		if limit.ConfusablePairs.Check(len(s.pairs)) != nil {
			return fmt.Errorf("%w\n    give the unknown inputs and flip-flops values, or take fewer faults", limit.ConfusablePairs.Passed())
		}
		if ctx.Err() != nil {
			break
		}
	}
	return ctx.Err()
}

func (s *pairSearch) listPairs(class int32) {
	differences := s.classes[class].differences
	flip := differences[slices.IndexFunc(differences, func(d response.Difference) bool { return d.Flipped != 0 })]
	for _, other := range s.byOutput[flip.Output] {
		listedByOther := other.class <= class && s.classes[other.class].flips
		if pair := [2]int32{class, other.class}; flip.Flipped&^other.tests == 0 && !listedByOther && !s.opposite(pair) {
			s.pairs = append(s.pairs, pair)
		}
	}
}

func (s *pairSearch) opposite(pair [2]int32) bool {
	for p, q := s.classes[pair[0]].differences, s.classes[pair[1]].differences; len(p)+len(q) > 0; {
		var x, y response.Difference
		x, y, p, q = nextOutput(p, q)
		if (x.Flipped^y.Flipped)&^(x.Unknown|y.Unknown) != 0 {
			return true
		}
	}
	return false
}

func (s *pairSearch) confusable() []bool {
	confusable := make([]bool, len(s.classes))
	neverFlipped := map[int]int32{} // one class for each marking test
	for i, c := range s.classes {
		if c.flips || c.hasFlipped {
			continue
		}
		if other, ok := neverFlipped[c.marked]; ok {
			s.pairs = append(s.pairs, [2]int32{int32(i), other})
		}
		neverFlipped[c.marked] = int32(i)
	}
	for _, pair := range s.pairs {
		if s.classes[pair[0]].marked == s.classes[pair[1]].marked {
			confusable[pair[0]], confusable[pair[1]] = true, true
		}
	}
	return confusable
}
