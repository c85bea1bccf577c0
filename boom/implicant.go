package boom

import (
	"math/bits"
	"slices"
)

// A barrierBlock is those rows of a block of the off-set that have an output of
// the term at hand.
type barrierBlock struct {
	block
	rows uint64
}

// aim sets the barrier, and the open outputs, to those of a term.
func (w *worker) aim(t term) {
	w.barrier, w.aimed = w.barrier[:0], w.sums(t).members(w.aimed[:0], 64*w.cubeWords)
	for b := range w.off.blocks() {
		if rows := w.off.block(b).any(w.aimed); rows != 0 {
			w.barrier = append(w.barrier, barrierBlock{w.off.block(b), rows})
		}
	}
	w.work += int64(w.off.blocks() * (2 + len(w.aimed)))
}

// implies reports whether a term is an implicant, as far as the barrier goes.
func (w *worker) implies(t term) bool {
	w.trial = w.cube(t).members(w.trial[:0], 0)
	w.work += int64(len(w.trial))
	for i, b := range w.barrier {
		if b.meeting(b.rows, w.trial) != 0 {
			w.scanned(i + 1)
			w.barrier[0], w.barrier[i] = b, w.barrier[0] // it is likely to stop the next try too
			return false
		}
	}
	w.scanned(len(w.barrier))
	return w.allows(t)
}

// allows reports whether a term is an implicant of its open outputs.
func (w *worker) allows(t term) bool {
	if !w.sums(t).meets(w.open) {
		return true
	}
	for _, output := range w.sums(t).members(nil, 0) {
		if w.open.has(output) && !w.allowsOutput(t, output) {
			return false
		}
	}
	return true
}

func (w *worker) allowsOutput(t term, output int32) bool {
	return w.findGap(slices.Clone(w.cube(t)), output, selection{table: w.allowed}) == covered
}

// possibleOutputs returns the outputs whose known off-set the cube of t avoids.
func (w *worker) possibleOutputs(t term) set {
	w.trial = w.cube(t).members(w.trial[:0], 0)
	possible := fullSet(w.outputs)
	for b := range w.off.blocks() {
		block := w.off.block(b)
		rows := block.meeting(^uint64(0)>>max(64*(b+1)-w.off.size, 0), w.trial)
		if rows == 0 {
			continue
		}
		// Go by the outputs or by the rows, whichever are fewer.
		byRow, byOutput := 4*bits.OnesCount64(rows), possible.count()
		w.work += int64(min(byRow, byOutput))
		if byRow < byOutput {
			for ; rows != 0; rows &= rows - 1 {
				possible.removeAll(w.sums(w.off.at(64*b + bits.TrailingZeros64(rows))))
			}
			continue
		}
		for i, outputs := range possible {
			for columns := block[64*(w.cubeWords+i):]; outputs != 0; outputs &= outputs - 1 {
				hit := min(columns[bits.TrailingZeros64(outputs)]&rows, 1)
				possible[i] &^= outputs & -outputs & -hit
			}
		}
	}
	w.scanned(2 * w.off.blocks())
	return possible
}

// withEveryOutput returns t in every sum that it can be in.
func (w *worker) withEveryOutput(t term) term {
	full := slices.Clone(t)
	copy(w.sums(full), w.possibleOutputs(t))
	if w.sums(full).meets(w.open) {
		for _, output := range w.open.members(nil, 0) {
			if w.sums(full).has(output) && !w.sums(t).has(output) && !w.allowsOutput(t, output) {
				w.sums(full).remove(output)
			}
		}
	}
	return full
}

// essentials returns those literals of an implicant that are alone in keeping it
// from some row of the barrier.
func (w *worker) essentials(t term) set {
	essential := make(set, w.cubeWords)
	w.trial = w.cube(t).members(w.trial[:0], 0)
	for _, b := range w.barrier {
		once, twice := uint64(0), ^b.rows
		literals := w.trial
		for ; len(literals) >= 4 && twice != ^uint64(0); literals = literals[4:] {
			p, q, r, s := b.block[literals[0]^1], b.block[literals[1]^1], b.block[literals[2]^1], b.block[literals[3]^1]
			twice |= p&q | r&s | (p|q)&(r|s) | once&(p|q|r|s)
			once |= p | q | r | s
		}
		for _, l := range literals[:len(literals)%4] {
			twice |= once & b.block[l^1]
			once |= b.block[l^1]
		}
		if twice != ^uint64(0) {
			for _, l := range w.trial {
				if b.block[l^1]&^twice != 0 {
					essential.add(l)
				}
			}
		}
	}
	w.scanned(len(w.barrier) * (1 + min(len(w.trial), 24)/3))
	return essential
}
