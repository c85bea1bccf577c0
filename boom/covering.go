package boom

import (
	"cmp"
	"slices"
)

// cover is the covering step. It may find a cheaper best.
func (s *search) cover() {
	if s.options.Covering == LocalSearch {
		s.searchLocally()
	} else {
		s.coverGreedily()
	}
}

// coverGreedily is the published covering step, by LCMC or by score. LCMC takes the
// need with the fewest holders, and of those the one that meets most.
func (s *search) coverGreedily() {
	c := s.chart
	c.chooseOnly(nil)
	for s.ctx.Err() == nil && !s.isFull() {
		unmet := slices.Clone(c.unmet.members)
		slices.SortFunc(unmet, func(a, b int32) int {
			return cmp.Or(cmp.Compare(len(c.holders[a]), len(c.holders[b])), cmp.Compare(a, b))
		})
		if s.options.Covering == Score {
			c.chooseByScore(unmet)
		}
		for _, need := range unmet {
			if c.states[need].count == 0 {
				c.choose(c.bestHolder(need, 0))
			}
		}
		c.dropIdle()
		if c.price >= s.bound || s.adopt() {
			break
		}
	}
	c.chooseOnly(s.best)
}

// chooseByScore gives each need a weight of one over its number of holders, and
// takes the heaviest term while there is one.
func (c *chart) chooseByScore(unmet []int32) {
	const one = 1 << 16
	for _, need := range unmet {
		weight := max(one/int64(len(c.holders[need])), 1)
		c.credit(need, weight-c.states[need].weight)
		c.states[need].weight = weight
	}
	for len(c.unmet.members) > 0 {
		best := int32(-1)
		for t := range int32(len(c.terms)) {
			if !c.chosen.has(t) && (best < 0 || c.terms[t].gainsMore(c.terms[best])) {
				best = t
			}
		}
		c.work += int64(2 * len(c.terms))
		c.choose(best)
	}
}

// gainsMore and losesLess compare scores for the size. A tie goes to the term
// that has been left alone for longer.
func (a termState) gainsMore(b termState) bool {
	x, y := a.score*b.size, b.score*a.size
	return x > y || x == y && a.changed < b.changed
}

func (a termState) losesLess(b termState) bool {
	x, y := a.score*b.size, b.score*a.size
	return x < y || x == y && a.changed < b.changed
}

// bestHolder passes over the terms of the last few changes, if it can.
func (c *chart) bestHolder(need int32, tabu int64) int32 {
	holders := c.holders[need]
	best, state := holders[0], termState{score: -1, size: 1}
	for _, t := range holders {
		if c.terms[t].changed <= c.clock-tabu && c.terms[t].gainsMore(state) {
			best, state = t, c.terms[t]
		}
	}
	c.work += int64(2 * len(holders))
	return best
}

// dropIdle drops the terms that meet no need alone.
func (c *chart) dropIdle() {
	idle := slices.DeleteFunc(slices.Clone(c.movable.members), func(t int32) bool { return c.terms[t].score > 0 })
	slices.SortStableFunc(idle, func(a, b int32) int { return cmp.Compare(c.terms[b].price, c.terms[a].price) })
	for _, t := range idle {
		if c.terms[t].score == 0 {
			c.drop(t)
		}
	}
	c.work += int64(2 * len(c.movable.members))
}

// These steer the local search.
const (
	stepsPerTerm = 20  // in one covering step, for each movable term
	sampleSize   = 128 // of the terms from which one is dropped
)

// searchLocally keeps the choice cheaper than the best cover, and swaps terms to
// meet every need. A need gains weight for as long as it is unmet (Gao, Yao, Weise
// and Li, 2015).
func (s *search) searchLocally() {
	c, random := s.chart, s.lead.random
	c.findMovable()
	if len(c.unmet.members) == 0 {
		c.cheapen()
	}
	last, limit := int32(-1), s.work()+s.coveringWork()
	for steps := stepsPerTerm * (len(c.movable.members) + 8); steps > 0 && s.work() < limit && !s.isFull(); steps-- {
		for c.price >= s.bound {
			if len(c.movable.members) == 0 {
				return
			}
			c.drop(c.leastUseful(last, random.IntN(len(c.movable.members))))
		}
		if len(c.unmet.members) == 0 {
			c.dropIdle()
			if s.ctx.Err() != nil {
				return
			}
			s.adopt()
			continue
		}
		for _, need := range c.unmet.members {
			c.states[need].weight++
			c.credit(need, 1)
		}
		last = c.bestHolder(c.unmet.members[random.IntN(len(c.unmet.members))], 2+random.Int64N(4))
		c.choose(last)
	}
}

// cheapen swaps each term of a full choice for the cheapest that can stand in for it.
func (c *chart) cheapen() {
	for _, t := range slices.Clone(c.movable.members) {
		c.drop(t)
		if len(c.unmet.members) == 0 {
			continue
		}
		best := t
		for _, other := range c.holders[c.unmet.members[0]] {
			if c.terms[other].score == c.terms[t].score && c.terms[other].price < c.terms[best].price {
				best = other
			}
		}
		c.choose(best)
	}
}

// leastUseful looks at a sample of the movable terms, from a place on, and spares
// one if it can.
func (c *chart) leastUseful(spared int32, from int) int32 {
	members := c.movable.members
	best, state := members[from], termState{score: 1}
	for range min(len(members), sampleSize) {
		if t := members[from]; t != spared && c.terms[t].losesLess(state) {
			best, state = t, c.terms[t]
		}
		from++
		if from == len(members) {
			from = 0
		}
	}
	c.work += int64(3 * min(len(members), sampleSize))
	return best
}
