package boom

import "slices"

// termsPerTask makes a task long enough to be worth handing out.
const termsPerTask = 32

// reshape returns the tasks of a reduce-and-expand pass. It reduces each chosen
// term to needs that it alone meets, and grows it again towards those of others.
func (s *search) reshape() (tasks []task) {
	c := s.chart
	critical := selection{c.needs, newSet(c.needs.size)}
	for need, state := range c.states {
		if state.count <= 1 {
			critical.rows.add(int32(need))
		}
	}
	c.work += int64(2 * len(c.states))
	for part := range slices.Chunk(s.worthReshaping(), termsPerTask) {
		tasks = append(tasks, func(w *worker) {
			for _, t := range part {
				if core := s.core(w, t); core != nil && s.goesOn(w) {
					w.regrow(core, critical)
				}
			}
		})
	}
	unmet := c.unmet.members[:min(len(c.unmet.members), termsPerTask)]
	return append(tasks, func(w *worker) {
		for _, need := range unmet {
			if s.goesOn(w) {
				w.regrow(slices.Clone(c.needs.at(int(need))), critical)
			}
		}
	})
}

// core returns the supercube of the needs that a chosen term alone meets, or as
// often of a random part of them. It is nil if there are none.
func (s *search) core(w *worker, t int32) (core term) {
	c := s.chart
	own := w.literals[:0]
	for _, need := range c.holds[t] {
		if c.states[need].count == 1 {
			own = append(own, need)
		}
	}
	w.literals = own
	if len(own) == 0 {
		return nil
	}
	w.work += int64(100 + 4*len(c.holds[t]))
	if w.random.IntN(2) == 0 {
		shuffle(w.random, own)
		own = own[:1+w.random.IntN(1+w.random.IntN(len(own)))]
	}
	core = slices.Clone(c.needs.at(int(own[0])))
	for _, need := range own[1:] {
		s.join(core, c.needs.at(int(need)))
	}
	return core
}

// worthReshaping draws from the chosen terms. The more often a term has been
// reshaped and has stayed chosen all the same, the less is its chance.
func (s *search) worthReshaping() []int32 {
	return slices.DeleteFunc(s.chart.chosen.members(nil, 0), func(t int32) bool {
		state := &s.chart.terms[t]
		if s.lead.random.IntN(state.reshaped+1) > 2 {
			return true
		}
		state.reshaped++
		return false
	})
}

// regrow leaves its ways to chance, since it is variety that the pool needs.
func (w *worker) regrow(t term, targets selection) {
	if w.random.IntN(10) > 0 {
		w.grow(t, targets, w.random.IntN(3) > 0)
	}
	if w.random.IntN(2) == 0 {
		w.shorten(t)
	} else {
		w.expand(t)
	}
	w.found = append(w.found, t)
}
