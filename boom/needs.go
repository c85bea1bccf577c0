package boom

import (
	"math/bits"
	"slices"
)

// The on-set of most functions has too many points to list. So the chart starts
// with few needs, and a choice that meets them all is tested against the function:
// each point that it misses becomes a need. A sparse function has its rows for
// needs instead, as in the published method, and a small one all its points.

// pointsPerTerm is the most points, for each term of the first cover, that are listed.
const pointsPerTerm = 16

// roomForNeeds bounds their words. A need is as wide as a row but has one output, so
// with thousands of outputs they would outgrow any memory.
const roomForNeeds = 1 << 25

// isFull reports whether the search must end, since the chart takes no more needs.
func (s *search) isFull() bool { return !s.listed && s.chart.needs.size*s.words > s.room }

// listNeeds gives the chart all its needs, if it can, before the pool has terms.
func (s *search) listNeeds(terms int) (listed bool) {
	if !s.wholeRows && s.on.volume(0) > float64(pointsPerTerm*terms) {
		return false
	}
	if s.countNeeds()*float64(s.words) > float64(s.room) {
		return false
	}
	seen := map[string]bool{}
	for _, row := range s.on.terms() {
		for _, output := range s.sums(row).members(nil, 0) {
			for _, need := range s.parts(s.single(row, output)) {
				if key := string(need.appendKey(nil)); !seen[key] && !s.lead.heldByOne(s.cube(need), output, selection{table: s.dontCare}) {
					seen[key] = true
					s.chart.addNeed(need, nil, 1)
				}
			}
		}
	}
	return true
}

// countNeeds counts again those that rows share.
func (s *search) countNeeds() float64 {
	if s.wholeRows {
		return float64(s.countOnes())
	}
	return s.on.volume(0)
}

func (s *search) countOnes() (ones int) {
	for _, row := range s.on.terms() {
		ones += s.sums(row).count()
	}
	return ones
}

// isTooWide reports whether the first cover must do. An iteration may make a term for
// each 1 of the rows, and with thousands of outputs those would not fit either.
func (s *search) isTooWide() bool { return s.countOnes()*(s.words-s.cubeWords-1) > s.room }

// parts returns the needs of a row.
func (s *search) parts(row term) []term {
	parts := []term{row}
	for literal := int32(0); int(literal) < 2*s.inputs && !s.wholeRows; literal += 2 {
		if row.has(literal) || row.has(literal+1) {
			continue
		}
		for _, zero := range parts {
			one := slices.Clone(zero)
			zero.add(literal)
			one.add(literal + 1)
			parts = append(parts, one)
		}
	}
	return parts
}

// adopt makes the choice the best cover if it is a cover, or else adds needs that
// it does not meet.
func (s *search) adopt() bool {
	c := s.chart
	for _, place := range s.best {
		if s.listed || c.chosen.has(place) {
			continue
		}
		t := c.pool.at(int(place))
		for _, output := range s.sums(t).members(nil, 0) {
			if gap := s.missed(t, output, selection{c.pool, c.chosen}); gap != nil && !s.isUnmet(gap) {
				s.addNeed(gap)
				if s.isFull() {
					return false
				}
			}
		}
	}
	c.work += int64(2 * len(s.best))
	if len(c.unmet.members) > 0 {
		return false
	}
	s.best, s.bound = c.chosen.members(s.best[:0], 0), c.price
	return true
}

// isUnmet reports whether a gap holds one of the latest unmet needs. Overlapping
// terms tend to find the same gap.
func (s *search) isUnmet(g *gap) bool {
	const latest = 64
	unmet := s.chart.unmet.members
	return slices.ContainsFunc(unmet[max(len(unmet)-latest, 0):], func(need int32) bool { return g.subsetOf(s.chart.needs.at(int(need))) })
}

// A gap is a part of the on-set of one output that a cover misses.
type gap struct {
	term
	// whole is set where only some of the term may be missed, or on.
	whole bool
}

// missed returns a gap of a cover within an implicant, or nil.
func (s *search) missed(t term, output int32, cover selection) *gap {
	w := s.lead
	if s.closed {
		return s.gapIn(s.single(t, output), output, cover)
	}
	literals := s.cube(t).members(nil, 0)
	w.scanned(s.on.blocks())
	for b := range s.on.blocks() {
		block := s.on.block(b)
		rows := block.meeting(block[s.column(output)], literals)
		if s.wholeRows {
			rows = block.inside(rows, literals)
		}
		for ; rows != 0; rows &= rows - 1 {
			part := s.single(s.on.at(64*b+bits.TrailingZeros64(rows)), output)
			s.cube(part).addAll(t)
			if g := s.gapIn(part, output, cover); g != nil {
				return g
			}
		}
	}
	return nil
}

func (s *search) gapIn(part term, output int32, cover selection) *gap {
	if s.wholeRows {
		if s.lead.heldByOne(s.cube(part), output, cover) || s.lead.heldByOne(s.cube(part), output, selection{table: s.dontCare}) {
			return nil
		}
		return &gap{part, true}
	}
	if v := s.lead.findGap(s.cube(part), output, cover, selection{table: s.dontCare}); v != covered {
		return &gap{part, v == undecided}
	}
	return nil
}

// addNeed adds a point of a gap that few terms of the pool hold, since such a
// need says most.
func (s *search) addNeed(g *gap) {
	w, pool := s.lead, s.chart.pool
	var near []barrierBlock
	w.q.set(s.shape, g.term)
	for b := range pool.blocks() {
		near = append(near, barrierBlock{pool.block(b), w.q.meeting(pool.block(b))})
	}
	w.scanned(2 * pool.blocks())
	left := barrierMeeting(slices.Clone(near))
	for i, first := 0, w.random.IntN(max(s.inputs, 1)); i < s.inputs && !g.whole; i++ {
		literal := int32(2*((first+i)%s.inputs) + w.random.IntN(2))
		if g.has(literal) || g.has(literal^1) {
			continue
		}
		if barred(left, literal^1) > barred(left, literal) {
			literal ^= 1
		}
		g.add(literal)
		left = barrierMeeting(left, literal)
		w.work += int64(20 + 8*len(left))
	}
	var holders []int32
	for b := range near {
		holders = appendBits(holders, near[b].rows, 64*b)
	}
	holders = slices.DeleteFunc(holders, func(t int32) bool { return !s.cube(pool.at(int(t))).subsetOf(g.term) })
	if len(holders) == 0 { // trimming has split it among several terms
		holders = append(holders, s.chart.addTerm(g.term, s.chart.needsOf(w, g.term)))
	}
	s.chart.addNeed(g.term, holders, 1)
}
