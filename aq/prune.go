package aq

import (
	"errors"
	"math/bits"
	"slices"
)

// A Pruning says how much of the data to take for noise.
type Pruning struct {
	// Doubt is the m of Cestnik's m-estimate (1990), by which rules are widened:
	// with more, a rule may cover more events of other classes to gain its own.
	Doubt float64
	// Least is what a rule must newly cover, less what it newly gets wrong.
	Least int
}

// Prune returns simpler covers, for each way of pruning, that need not be exact.
// It is for the covers that Learn gave, in the mode IC and the disjunctive form.
func Prune(problem Problem, options Options, covers []Cover, prunings ...Pruning) ([][]Cover, error) {
	t, err := newTask(problem, options)
	if err != nil {
		return nil, err
	}
	if t.Mode != Intersecting || t.Conjunctive {
		return nil, errors.New("only covers in the mode IC and the disjunctive form can be pruned")
	}
	s, pruned := &search{task: t}, make([][]Cover, len(prunings))
	for _, cover := range covers {
		s.takeSides(cover.Class, t.classified)
		exact := cover.Rules
		for i, p := range prunings {
			drafts := make([]draft, len(exact))
			for r, rule := range exact {
				drafts[r] = s.widen(rule, p.Doubt)
			}
			cover.Rules = s.pick(drafts, p.Least)
			s.count(cover.Rules)
			pruned[i] = append(pruned[i], cover)
		}
	}
	return pruned, nil
}

// A draft is a rule that may be picked.
type draft struct {
	literals     []int32
	right, wrong eventSet
	trimmed      bool
}

// A change widens a rule: it takes out the literals from one index up to another,
// and may put a wider one in their place.
type change struct {
	from, to int
	wider    int32 // or noLiteral
}

const noLiteral = -1

// changes drop a selector or one of its literals, or move the end of a range.
// Those that take out the same literals are neighbours.
func (e *Events) changes(literals []int32) (changes []change) {
	for from, to := 0, 1; to <= len(literals); to++ {
		v := e.literals[literals[from]].variable
		if to < len(literals) && e.literals[literals[to]].variable == v {
			continue
		}
		if to-from < len(literals) {
			changes = append(changes, change{from, to, noLiteral})
		}
		for i := from; i < to; i++ {
			if to-from > 1 {
				changes = append(changes, change{i, i + 1, noLiteral})
			}
			for l := e.first[v]; l < e.first[v+1] && e.variables[v].Kind == Interval; l++ {
				if l != literals[i] && e.literals[literals[i]].implies(e.literals[l]) {
					changes = append(changes, change{i, i + 1, l})
				}
			}
		}
		from = to
	}
	return changes
}

// widen makes the best change while that makes the rule likelier to be right, and
// drops what is needless.
func (s *search) widen(rule Rule, doubt float64) draft {
	literals := s.events.literalsOf(rule.Complex)
	prior := float64(s.class.count()) / float64(s.class.count()+s.negatives.count())
	estimate := func(right, wrong int) float64 {
		return (float64(right) + float64(doubt*prior)) / (float64(right+wrong) + doubt)
	}
	for {
		changes := s.events.changes(literals)
		right, wrong := s.countChanged(s.class, literals, changes), s.countChanged(s.negatives, literals, changes)
		best := len(changes)
		for i, c := range changes {
			now, most := estimate(right[i], wrong[i]), estimate(right[best], wrong[best])
			if now > most || best == len(changes) && c.wider == noLiteral && wrong[i] == wrong[best] {
				best = i
			}
		}
		if best == len(changes) {
			return draft{literals, s.events.where(s.class, literals...), s.events.where(s.negatives, literals...), rule.Trimmed}
		}
		c := changes[best]
		literals = slices.Delete(literals, c.from, c.to)
		if c.wider != noLiteral {
			literals = slices.Insert(literals, c.from, c.wider)
		}
	}
}

// countChanged counts the events that the literals cover after each change, and
// last as they are.
func (s *search) countChanged(set eventSet, literals []int32, changes []change) []int {
	covered := s.events.where(set, literals...).count()
	counts := slices.Repeat([]int{covered}, len(changes)+1)
	near := s.nearMisses(set, literals)
	var gained eventSet // by taking out the literals of a change
	for i, c := range changes {
		if i == 0 || c.from != changes[i-1].from || c.to != changes[i-1].to {
			gained = near.ruledOutOnlyBy(gained[:0], c.from, c.to)
		}
		for _, events := range gained {
			if c.wider != noLiteral {
				events.bits &= s.events.holds[events.word][c.wider]
			}
			counts[i] += bits.OnesCount64(events.bits)
		}
	}
	return counts
}

// nearMisses holds, for each word of a set and each place among some literals, the
// events that those before the place cover, and that those from it on cover.
type nearMisses struct {
	set           eventSet
	places        int
	before, after []uint64
}

func (s *search) nearMisses(set eventSet, literals []int32) nearMisses {
	n := len(literals)
	size := len(set) * (n + 1)
	s.products = slices.Grow(s.products[:0], 2*size)[:2*size]
	m := nearMisses{set, n + 1, s.products[:size], s.products[size:]}
	for w, c := range set {
		holds, before, after := s.events.holds[c.word], m.before[w*m.places:], m.after[w*m.places:]
		before[0], after[n] = c.bits, c.bits
		for i := range literals {
			before[i+1], after[n-1-i] = before[i]&holds[literals[i]], after[n-i]&holds[literals[n-1-i]]
		}
	}
	return m
}

// ruledOutOnlyBy appends the events that only the literals from one place up to another keep out.
func (m nearMisses) ruledOutOnlyBy(events eventSet, from, to int) eventSet {
	for w, c := range m.set {
		row := w * m.places
		if c.bits = m.before[row+from] & m.after[row+to] &^ m.after[row]; c.bits != 0 {
			events = append(events, c)
		}
	}
	return events
}

// finish applies LQST to the factors. A range stays as wide as it became: to close
// an end that no event needs would only shut out new ones.
func (s *search) finish(d draft) Rule {
	wide, rule := s.events.complex(d.literals), Rule{Complex: s.reduce(d.literals, d.right), Trimmed: d.trimmed}
	for i, selector := range wide {
		if s.events.variables[selector.Variable].Kind == Interval {
			rule.Complex[i] = selector
		}
	}
	rule.Wrong = s.events.where(d.wrong, s.events.literalsOf(rule.Complex)...).count()
	return rule
}

// pick takes the draft that does most good, while that is enough. A class keeps
// at least one rule, if any does good.
func (s *search) pick(drafts []draft, least int) (rules []Rule) {
	covered := s.events.set()
	fresh := func(set eventSet) (n int) {
		for _, c := range set {
			n += bits.OnesCount64(c.bits &^ covered.Words()[c.word])
		}
		return n
	}
	for {
		best, most := -1, max(least*min(len(rules), 1), 1)-1
		for i, d := range drafts {
			if gain := fresh(d.right) - fresh(d.wrong); gain > most {
				best, most = i, gain
			}
		}
		if best < 0 {
			return rules
		}
		d := drafts[best]
		rules = append(rules, s.finish(d))
		for _, c := range slices.Concat(d.right, d.wrong) {
			covered.Words()[c.word] |= c.bits
		}
	}
}
