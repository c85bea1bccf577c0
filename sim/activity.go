package sim

import (
	"iter"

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

// due returns the steps of the active leads and of all that they reach.
func (y *layout) due(active []circuit.Lead) *bitset.BitSet {
	steps := bitset.New(uint(y.circuit.Len()))
	var pending []circuit.Lead
	reach := func(l circuit.Lead) {
		if step := uint(y.step(l)); !steps.Test(step) {
			steps.Set(step)
			pending = append(pending, l)
		}
	}
	for _, l := range active {
		reach(l)
	}
	for len(pending) > 0 {
		l := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for next := range successors(y.circuit, l) {
			reach(next)
		}
	}
	return steps
}

// spansOf returns the runs of steps in a set.
func spansOf(steps *bitset.BitSet) (spans []span) {
	for from, ok := steps.NextSet(0); ok; {
		to, ends := steps.NextClear(from)
		if !ends {
			to = steps.Len()
		}
		spans = append(spans, span{int32(from), int32(to)})
		from, ok = steps.NextSet(to)
	}
	return spans
}
