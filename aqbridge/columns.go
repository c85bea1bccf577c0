package aqbridge

import (
	"context"
	"hash/maphash"
	"math/bits"
	"slices"

	"example.com/faust/difftree"
	"example.com/faust/internal/limit"
	"example.com/faust/logic"
	"example.com/faust/response"
)

// budget is the size, in classes times variables, up to which AQ is offered
// whole tests beside the places that split the tree. More variables give
// shorter rules, and cost time and memory in proportion.
const budget = 1 << 27

// The levels of a variable. Level 0 is the good machine's value, which keeps
// the table sparse; for the mark, it is stable.
const (
	passes = iota
	flipped
	unknown
	absent // the machine is marked unstable, so its outputs match no selector
)

// A column is one variable: the leaves at each level but 0, as bit sets.
type column struct {
	Selector // its test and output
	good     logic.Value
	leaves   [absent][]uint64 // by level, less 1
	// What rules need to know once the leaves are freed:
	levels int
	masked bool // it is absent in some
}

type columns struct {
	Options
	list   []*column
	leaves int
	seen   map[uint64][]*column // by hash, to merge equal columns
	seed   maphash.Seed
}

// readColumns is the second pass: one machine of each leaf, on the places chosen.
func readColumns(ctx context.Context, tree *difftree.Tree, leaves [][]int, source response.Source, options Options) (*columns, error) {
	c := &columns{Options: options, leaves: len(leaves), seen: map[uint64][]*column{}, seed: maphash.MakeSeed()}
	splits := tree.Splits()
	if len(splits) == 0 {
		return c, nil
	}
	// Each split needs a column; whole tests add no more than the budget.
	if err := limit.RuleTable.Check(limit.Product(len(splits), logic.Words(len(leaves)), 8)); err != nil {
		return nil, tooMany(err)
	}
	stands := make([]bool, tree.Totals().Faults+1)
	for _, machines := range leaves {
		stands[machines[0]] = true
	}
	err := source.Blocks(ctx, func(m int) bool { return stands[m] }, func(b response.Block) bool {
		first, count := b.Span()
		wholeTests := budget / len(leaves) / len(b.Good())
		// chosen has the tests to keep of the mark, and then of each output.
		chosen := slices.Repeat([]uint64{logic.Mask(min(max(wholeTests-first, 0), count))}, 1+len(b.Good()))
		for ; len(splits) > 0 && int(splits[0].Level) <= first+count; splits = splits[1:] {
			chosen[splits[0].Output+1] |= 1 << (int(splits[0].Level) - 1 - first)
		}
		for _, tests := range chosen[1:] {
			chosen[0] |= tests // an output's column needs to know who is marked
		}
		c.addBlock(b, leaves, chosen)
		return len(splits) > 0 || first+count < wholeTests
	})
	return c, err
}

func (c *columns) addBlock(b response.Block, leaves [][]int, chosen []uint64) {
	first, _ := b.Span()
	block := make([]*column, logic.WordSize*len(chosen)) // by test, then place
	note := func(leaf int, output int32, level int, tests uint64) {
		for tests &= chosen[output+1]; tests != 0; tests &= tests - 1 {
			test := bits.TrailingZeros64(tests)
			v := &block[test*len(chosen)+int(output+1)]
			if *v == nil {
				*v = &column{Selector: Selector{Test: first + test + 1, Output: int(output)}, good: logic.One}
			}
			set := &(*v).leaves[level-1]
			if *set == nil {
				*set = make([]uint64, logic.Words(c.leaves))
			}
			(*set)[leaf/64] |= 1 << (leaf % 64)
		}
	}
	var differences []response.Difference
	for leaf, machines := range leaves {
		note(leaf, difftree.Mark, flipped, b.Outcome(machines[0]).Unstable)
		differences = b.Differences(machines[0], differences[:0])
		for _, d := range differences {
			note(leaf, d.Output, flipped, d.Flipped)
			note(leaf, d.Output, unknown, d.Unknown)
		}
	}
	for test := range logic.WordSize {
		c.addTest(block[test*len(chosen):][:len(chosen)], b, test)
	}
}

func (c *columns) addTest(places []*column, b response.Block, test int) {
	var marked []uint64
	if places[0] != nil {
		marked = places[0].leaves[flipped-1]
	}
	for _, v := range places {
		if v == nil {
			continue
		}
		if v.Output != difftree.Mark {
			v.good, v.leaves[absent-1] = b.Good()[v.Output].At(test), marked
		}
		if c.PassFail {
			v.Output = Verdict
		}
		c.add(v)
	}
}

// add keeps the cheapest of equal columns.
func (c *columns) add(v *column) {
	var hash uint64
	for _, set := range v.leaves {
		for _, word := range set {
			hash = maphash.Comparable(c.seed, [2]uint64{hash, word})
		}
	}
	equal := func(w *column) bool { return slices.EqualFunc(v.leaves[:], w.leaves[:], slices.Equal) }
	if at := slices.IndexFunc(c.seen[hash], equal); at < 0 {
		c.seen[hash] = append(c.seen[hash], v)
		c.list = append(c.list, v)
	} else if kept := c.seen[hash][at]; c.cost(v.Selector) < c.cost(kept.Selector) {
		*kept = *v
	}
}
