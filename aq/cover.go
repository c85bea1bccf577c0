package aq

import (
	"context"
	"slices"

	"github.com/bits-and-blooms/bitset"
)

// cover is the algorithm Aq for one class.
func (s *search) cover(ctx context.Context, class []int, classified *bitset.BitSet) (cover Cover, err error) {
	uncovered := bitset.New(uint(s.events.count))
	for _, event := range class {
		uncovered.Set(uint(event))
	}
	s.class, s.negatives = setOf(uncovered), setOf(classified.Difference(uncovered))
	// Seeds come first from the events in no star so far. No one complex covers
	// two such seeds, so only the rules made after them can be too many.
	starless := uncovered.Clone()
	for _, seeds := range []*bitset.BitSet{starless, uncovered} {
		for _, seed := range class {
			if !seeds.Test(uint(seed)) {
				continue
			}
			star, err := s.star(ctx, seed, setOf(uncovered))
			if err != nil {
				return cover, err
			}
			for _, member := range star {
				remove(starless, member.positives)
			}
			best := s.best(star).literals
			if s.wasCut {
				best = s.dropNeedless(best)
			}
			covered := s.events.where(setOf(uncovered), best...)
			cover.Rules = append(cover.Rules, s.rule(best, covered))
			cover.LargestStar = max(cover.LargestStar, len(star))
			remove(uncovered, covered)
			remove(starless, covered)
			if seeds == uncovered {
				cover.Delta++
			}
		}
	}
	return cover, nil
}

func remove(from *bitset.BitSet, events eventSet) {
	for _, c := range events {
		from.Words()[c.word] &^= c.bits
	}
}

// dropNeedless takes out literals that later ones made needless. In a whole
// star, the complex without them would have absorbed this one.
func (s *search) dropNeedless(literals []int32) []int32 {
	for {
		needed := make([]bool, len(literals))
		for _, c := range s.negatives {
			holds := s.events.holds[c.word]
			var once, twice uint64 // the events ruled out at least that often
			for _, l := range literals {
				once, twice = once|^holds[l], twice|once&^holds[l]
			}
			for i := 0; i < len(literals) && c.bits&^twice != 0; i++ {
				needed[i] = needed[i] || c.bits&^twice&^holds[literals[i]] != 0
			}
		}
		last := len(literals) - 1
		for last >= 0 && needed[last] {
			last--
		}
		if last < 0 {
			return literals
		}
		literals = slices.Delete(slices.Clone(literals), last, last+1)
	}
}

// rule applies LQST, if it is on: the same selectors, over the fewest levels
// that still hold for the events that it newly covers.
func (s *search) rule(literals []int32, covered eventSet) Complex {
	rule := s.events.complex(literals)
	if s.NoLQST {
		return rule
	}
	for i, selector := range rule {
		seen := make([]bool, s.events.variables[selector.Variable].Levels)
		least, most := len(seen), 0
		for event := range covered.each {
			level := s.events.Level(event, selector.Variable)
			seen[level], least, most = true, min(least, level), max(most, level)
		}
		rule[i].Levels = slices.DeleteFunc(selector.Levels, func(level int) bool {
			return level < least || level > most || !seen[level] && !s.events.variables[selector.Variable].Interval
		})
	}
	return rule
}

// complex joins the literals of each variable into one selector.
func (e *Events) complex(literals []int32) (c Complex) {
	for _, i := range literals {
		l := e.literals[i]
		if len(c) == 0 || c[len(c)-1].Variable != int(l.variable) {
			every := make([]int, e.variables[l.variable].Levels)
			for level := range every {
				every[level] = level
			}
			c = append(c, Selector{int(l.variable), every})
		}
		last := &c[len(c)-1]
		last.Levels = slices.DeleteFunc(last.Levels, func(level int) bool { return !l.holdsFor(level) })
	}
	return c
}
