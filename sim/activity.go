package sim

import (
	"iter"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"example.com/faust/circuit"
)

// successors yields the leads that a change of l makes active.
func successors(c *circuit.Circuit, l circuit.Lead) iter.Seq[circuit.Lead] {
	return func(yield func(circuit.Lead) bool) {
		for _, p := range c.Readers(l) {
			if c.Propagates(p) && !yield(p.Gate) {
				return
			}
		}
		if partner := c.Partner(l); partner != circuit.NoLead {
			yield(partner)
		}
	}
}

// A smallSet is a set of numbers below a limit, whose use costs in proportion to
// its members and not to that limit.
type smallSet struct {
	has   *bitset.BitSet
	added []int32 // since it was empty; some may have been removed, or be there twice
}

func newSmallSet(limit int) smallSet { return smallSet{has: bitset.New(uint(limit))} }

// add reports whether the number is new.
func (s *smallSet) add(i int32) bool {
	if s.has.Test(uint(i)) {
		return false
	}
	s.has.Set(uint(i))
	s.added = append(s.added, i)
	return true
}

func (s *smallSet) addAll() {
	for i := range int32(s.has.Len()) {
		s.add(i)
	}
}

// take empties the set, and returns its members in order. They are valid until
// the next add.
func (s *smallSet) take() []int32 {
	members := s.added[:0]
	if len(s.added) > len(s.has.Words()) {
		for i := range s.has.EachSet() {
			members = append(members, int32(i))
		}
		s.has.ClearAll()
	} else {
		for _, i := range s.added {
			if s.has.Test(uint(i)) {
				members = append(members, i)
				s.has.Clear(uint(i))
			}
		}
		slices.Sort(members)
	}
	s.added = s.added[:0]
	return members
}

// addDue adds the steps of a lead and of all that it reaches.
func (y *layout) addDue(steps *smallSet, active circuit.Lead) {
	c, visited := y.circuit, len(steps.added)
	for steps.add(int32(y.step(active))); visited < len(steps.added); visited++ {
		for next := range successors(c, c.Order()[steps.added[visited]]) {
			steps.add(int32(y.step(next)))
		}
	}
}

// spansOf returns the runs in a sorted list of steps.
func spansOf(steps []int32) (spans []span) {
	for _, step := range steps {
		if n := len(spans); n > 0 && spans[n-1].to == step {
			spans[n-1].to++
		} else {
			spans = append(spans, span{step, step + 1})
		}
	}
	return spans
}
