package kernel

import "math/bits"

func runGo(ops []Op, rows []Row) {
	for i := range ops {
		compute(&rows[ops[i].Dst.Index()], &ops[i], rows)
	}
}

// compute is unrolled, which the compiler does not do for it.
func compute(dst *Row, op *Op, rows []Row) {
	s, a, b, x := &rows[op.If.Index()], &rows[op.Then.Index()], &rows[op.Else.Index()], &rows[op.Flip.Index()]
	dst[0] = (a[0]^b[0])&s[0] ^ b[0] ^ x[0]
	dst[1] = (a[1]^b[1])&s[1] ^ b[1] ^ x[1]
	dst[2] = (a[2]^b[2])&s[2] ^ b[2] ^ x[2]
	dst[3] = (a[3]^b[3])&s[3] ^ b[3] ^ x[3]
	dst[4] = (a[4]^b[4])&s[4] ^ b[4] ^ x[4]
	dst[5] = (a[5]^b[5])&s[5] ^ b[5] ^ x[5]
	dst[6] = (a[6]^b[6])&s[6] ^ b[6] ^ x[6]
	dst[7] = (a[7]^b[7])&s[7] ^ b[7] ^ x[7]
}

func collectGo(ops []Op, rows, results []Row, lanes *Row) {
	var seen Row
	for i := range ops {
		result := &results[ops[i].Dst.Index()]
		compute(result, &ops[i], rows)
		for w := range result {
			result[w] &= lanes[w]
			seen[w] |= result[w]
		}
	}
	*lanes = seen
}

func propagateGo(w *Wave) {
	for i := range w.Seeds {
		seed := &w.Seeds[i]
		value := w.rows[Constants+seed.Index]
		for j := range value {
			value[j] ^= seed.Lanes[j]
		}
		w.wake(uint32(seed.Index/64), w.change(seed.Index, &value))
	}
	for _, p := range w.Patches.nodes {
		w.wake(p.node/64, 1<<(p.node%64))
	}
	patches, stopped := w.Patches, false
	for top := range w.summary {
		for w.summary[top] != 0 {
			word := uint64(top*64 + bits.TrailingZeros64(w.summary[top]))
			set := w.pending[word]
			w.summary[top], w.pending[word] = w.summary[top]&(w.summary[top]-1), 0
			for set != 0 && !stopped {
				var woken uint64
				woken, stopped = w.evaluate(word*64+uint64(bits.TrailingZeros64(set)), &patches)
				set = set&(set-1) | woken
			}
		}
	}
	for i := int(w.changes) - 1; i >= 0; i-- {
		w.rows[w.changed[i].Index()] = w.before[i]
	}
}

// evaluate returns the nodes that it wakes in its own word of the bitmap.
func (w *Wave) evaluate(i uint64, patches *Patches) (woken uint64, stop bool) {
	var value, flipped Row
	n := &w.graph.nodes[i]
	if len(patches.nodes) > 0 && uint64(patches.nodes[0].node) == i {
		ops := patches.ops[:patches.nodes[0].ops]
		patches.nodes, patches.ops = patches.nodes[1:], patches.ops[len(ops):]
		runGo(ops, w.rows)
		value = w.rows[ops[len(ops)-1].Dst.Index()]
	} else {
		compute(&value, &Op{0, n.If, n.Then, n.Else, n.Flip}, w.rows)
	}
	old, differs := &w.rows[Constants+i], uint64(0)
	for j := range flipped {
		flipped[j] = (value[j] ^ old[j]) & w.Lanes[j]
		differs |= flipped[j]
	}
	switch {
	case differs == 0:
		return 0, false
	case n.column < 0 && i != w.Stop:
		return w.change(i, &value), false
	}
	w.effects[w.found] = Effect{uint64(uint32(n.column)), flipped}
	w.found++
	for j := 0; j < len(flipped) && w.Retire; j++ {
		w.Lanes[j] &^= flipped[j]
	}
	return 0, i == w.Stop || w.found == w.MostEffects || w.Lanes == Row{}
}

// change wakes the node's readers in later words, and returns those in its own.
func (w *Wave) change(i uint64, value *Row) uint64 {
	row := &w.rows[Constants+i]
	w.changed[w.changes], w.before[w.changes], *row = SlotOf(int(Constants+i)), *row, *value
	w.changes++
	nodes := w.graph.nodes
	for _, far := range w.graph.wakes[nodes[i].far:nodes[i+1].far] {
		w.wake(uint32(far.word), far.mask)
	}
	return nodes[i].near
}

func (w *Wave) wake(word uint32, mask uint64) {
	w.pending[word] |= mask
	w.summary[word/64] |= 1 << (word % 64)
}
