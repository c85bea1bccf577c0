package aqbridge

import (
	"context"
	"hash/maphash"
	"math/bits"
	"slices"

	"example.com/faust/aq"
	"example.com/faust/difftree"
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
	place  difftree.Split
	good   logic.Value
	leaves [absent][]uint64 // by level, less 1
}

type columns struct {
	list   []*column
	leaves int
	seen   map[uint64][]*column // by hash, to merge equal columns
	seed   maphash.Seed
}

// readColumns is the second pass: one machine of each leaf, on the places chosen.
func readColumns(ctx context.Context, tree *difftree.Tree, leaves [][]int, source response.Source) (*columns, error) {
	c := &columns{leaves: len(leaves), seen: map[uint64][]*column{}, seed: maphash.MakeSeed()}
	splits := tree.Splits()
	if len(splits) == 0 {
		return c, nil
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
				*v = &column{place: difftree.Split{Level: int32(first + test + 1), Output: output}, good: logic.One}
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
		if v != nil && v.place.Output != difftree.Mark {
			v.good, v.leaves[absent-1] = b.Good()[v.place.Output].At(test), marked
		}
		if v != nil {
			c.add(v)
		}
	}
}

// add keeps the earliest of equal columns.
func (c *columns) add(v *column) {
	var hash uint64
	for _, set := range v.leaves {
		for _, word := range set {
			hash = maphash.Comparable(c.seed, [2]uint64{hash, word})
		}
	}
	equal := func(w *column) bool { return slices.EqualFunc(v.leaves[:], w.leaves[:], slices.Equal) }
	if !slices.ContainsFunc(c.seen[hash], equal) {
		c.seen[hash], c.list = append(c.seen[hash], v), append(c.list, v)
	}
}

// events hands the bit sets over to AQ, and frees them.
func (c *columns) events() (*aq.Events, error) {
	variables := make([]aq.Variable, len(c.list))
	for i, v := range c.list {
		if variables[i] = (aq.Variable{Levels: 2, Cost: float64(v.place.Level)}); v.leaves[unknown-1] != nil {
			variables[i].Levels = 3
		}
	}
	events, err := aq.NewEvents(variables, c.leaves)
	for w := 0; w < logic.Words(c.leaves) && err == nil; w++ {
		for i, v := range c.list {
			for s, level := range [...]int{flipped, unknown, aq.Absent} {
				if v.leaves[s] == nil {
					continue
				}
				for rest := v.leaves[s][w]; rest != 0 && err == nil; rest &= rest - 1 {
					err = events.Set(w*64+bits.TrailingZeros64(rest), i, level)
				}
			}
		}
	}
	for _, v := range c.list {
		clear(v.leaves[:])
	}
	return events, err
}

// rule relies on LQST, which leaves a lone event's selectors one level each.
func (c *columns) rule(complex aq.Complex) Rule {
	rule := make(Rule, len(complex))
	for i, s := range complex {
		v := c.list[s.Variable]
		value := [...]logic.Value{passes: v.good, flipped: v.good ^ logic.One, unknown: logic.X}[s.Levels[0]]
		rule[i] = Selector{Test: int(v.place.Level), Output: int(v.place.Output), Value: value}
	}
	return rule
}
