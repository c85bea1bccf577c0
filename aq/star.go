package aq

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
)

// A search grows stars. It is one worker's own.
type search struct {
	Options
	events           *Events
	class, negatives eventSet
	wasCut           bool // the last star was

	extension        []int32
	remaining, gains []int32 // by literal of the extension
	shortlist        shortlist
}

// A partial is a complex of a star that may still cover negative events.
type partial struct {
	literals  []int32 // in order; none implies another
	variables uint64  // a hash, a bit for each, that settles most absorptions
	selectors int
	negatives eventSet
	positives eventSet // those not covered by an earlier rule
	gain      int      // how many of these
	candidate
}

func newSearch(events *Events, options Options) *search {
	return &search{Options: options, events: events}
}

// star returns the complexes that cover the seed and no negative event, and
// that no other such complex contains; or the best of them, if it was cut.
func (s *search) star(ctx context.Context, seed int, uncovered eventSet) ([]*partial, error) {
	s.wasCut = false
	star := []*partial{{negatives: s.negatives, positives: uncovered, gain: uncovered.count()}}
	for ctx.Err() == nil {
		// Negative events that no complex covers would change nothing.
		against := math.MaxInt
		for _, p := range star {
			if len(p.negatives) > 0 {
				against = min(against, p.negatives.first())
			}
		}
		if against == math.MaxInt {
			return star, nil
		}
		if s.extension = s.events.appendExtension(s.extension[:0], seed, against); len(s.extension) == 0 {
			return nil, fmt.Errorf("events %d and %d are in different classes, but no selector tells the first from the second", seed, against)
		}
		star = s.multiply(star, against)
	}
	return nil, ctx.Err()
}

// multiply replaces each complex that covers a negative event with its
// products by the seed's extension against that event. There may be thousands
// of products, so they are ranked first, and only the best are made.
func (s *search) multiply(star []*partial, against int) []*partial {
	for room := s.MaxStar + s.MaxStar/2 + 1; ; room *= 4 {
		candidates, all := s.rank(star, against, room)
		var next []*partial
		for i := 0; i < len(candidates) && len(next) <= s.MaxStar; i++ {
			next = s.absorb(next, s.product(star, candidates[i]))
		}
		switch {
		case len(next) > s.MaxStar:
			next, s.wasCut = next[:s.CutStar], true
		case !all:
			continue
		}
		if s.wasCut {
			next = s.dropBeaten(next)
		} else {
			slices.SortFunc(next, func(p, q *partial) int {
				return cmp.Or(cmp.Compare(p.parent, q.parent), cmp.Compare(p.literal, q.literal))
			})
		}
		for _, p := range next {
			if p.literal != unchanged {
				parent := star[p.parent]
				p.negatives, p.positives = s.events.where(parent.negatives, p.literal), s.events.where(parent.positives, p.literal)
			}
		}
		return next
	}
}

// product leaves the events of a new complex to be found once it has survived.
func (s *search) product(star []*partial, c candidate) *partial {
	parent := star[c.parent]
	if c.literal == unchanged {
		parent.candidate = c
		return parent
	}
	added := s.events.literals[c.literal]
	p := &partial{
		literals: make([]int32, 0, len(parent.literals)+1), variables: parent.variables | 1<<(added.variable%64),
		selectors: s.selectorsWith(parent, c.literal), gain: c.gain(), candidate: c,
	}
	for _, l := range parent.literals {
		if !added.implies(s.events.literals[l]) {
			p.literals = append(p.literals, l)
		}
	}
	at, _ := slices.BinarySearch(p.literals, c.literal)
	p.literals = slices.Insert(p.literals, at, c.literal)
	return p
}

func (s *search) selectorsWith(p *partial, literal int32) int {
	variable := s.events.literals[literal].variable
	if p.variables>>(variable%64)&1 == 1 {
		at, _ := slices.BinarySearch(p.literals, s.events.first[variable])
		if at < len(p.literals) && p.literals[at] < s.events.first[variable+1] {
			return p.selectors
		}
	}
	return p.selectors + 1
}

// absorb adds a complex to a star, which keeps none that another contains.
func (s *search) absorb(star []*partial, p *partial) []*partial {
	if slices.ContainsFunc(star, func(q *partial) bool { return s.contains(q, p) }) {
		return star
	}
	return append(slices.DeleteFunc(star, func(q *partial) bool { return s.contains(p, q) }), p)
}

func (s *search) contains(wide, narrow *partial) bool {
	if wide.variables&^narrow.variables != 0 {
		return false
	}
	all, rest := s.events.literals, narrow.literals
	for _, w := range wide.literals {
		for len(rest) > 0 && all[rest[0]].variable < all[w].variable {
			rest = rest[1:]
		}
		i := 0
		for i < len(rest) && all[rest[i]].variable == all[w].variable && !all[rest[i]].implies(all[w]) {
			i++
		}
		if i == len(rest) || all[rest[i]].variable != all[w].variable {
			return false
		}
	}
	return true
}

// dropBeaten stops work on complexes that are already as long as a finished
// one that covers as much. That is safe only if those two costs come first.
func (s *search) dropBeaten(star []*partial) []*partial {
	finished := slices.IndexFunc(star, func(p *partial) bool { return p.remaining == 0 })
	if finished < 0 || len(s.Criteria) < 2 || s.Criteria[0] != (Criterion{Attribute: Terms}) || s.Criteria[1] != (Criterion{Attribute: Selectors}) {
		return star
	}
	best := star[finished]
	return slices.DeleteFunc(star, func(p *partial) bool {
		return p.gain <= best.gain && (p.selectors > best.selectors || p.selectors == best.selectors && p.remaining > 0)
	})
}
