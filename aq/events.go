package aq

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/bits-and-blooms/bitset"
)

// Absent is the level of a variable that an event lacks. No selector holds for it.
const Absent = -1

// Events is a table of levels, kept twice as bit sets: by event, to find where
// two events differ, and by literal, to count the events that a complex covers.
type Events struct {
	variables []Variable
	count     int
	// planes[p] has bit p of each level, a row of words for each event. Absent
	// is stored as the variable's number of levels.
	planes   [][]uint64
	rowWords int
	literals []literal
	first    []int32 // each variable's first literal
	// holds[w] has a word for each literal: in which of events 64w to 64w+63 it
	// holds. A complex covers few events, so a search reads few of these, in order.
	holds [][]uint64
}

// A literal is the widest selector that leaves out one level: for a factor,
// all the others; for an interval variable, all above it or all below it.
type literal struct {
	variable int32
	excludes int32
	side     side
}

type side int8

const (
	others side = iota
	above
	below
)

func (l literal) holdsFor(level int) bool {
	return level != Absent && (level > int(l.excludes) && l.side != below || level < int(l.excludes) && l.side != above)
}

// implies reports whether m holds wherever l does.
func (l literal) implies(m literal) bool {
	return l.variable == m.variable && l.side == m.side &&
		(l.excludes == m.excludes || l.side == above && l.excludes > m.excludes || l.side == below && l.excludes < m.excludes)
}

// NewEvents returns that many events, each at level 0 of every variable.
func NewEvents(variables []Variable, count int) (*Events, error) {
	e := &Events{variables: slices.Clone(variables), count: count, rowWords: (len(variables) + 63) / 64}
	for i, v := range variables {
		if v.Levels < 1 {
			return nil, fmt.Errorf("variable %s has no levels", v.Name)
		}
		e.first = append(e.first, int32(len(e.literals)))
		for level := range int32(v.Levels) {
			switch {
			case !v.Interval:
				e.literals = append(e.literals, literal{int32(i), level, others})
			case level > 0:
				e.literals = append(e.literals, literal{int32(i), level, below}, literal{int32(i), level - 1, above})
			}
		}
	}
	e.first = append(e.first, int32(len(e.literals)))
	atZero := make([]uint64, len(e.literals))
	for i, l := range e.literals {
		if l.holdsFor(0) {
			atZero[i] = ^uint64(0)
		}
	}
	for range (count + 63) / 64 {
		e.holds = append(e.holds, slices.Clone(atZero))
	}
	return e, nil
}

// Set gives an event one of a variable's levels, or Absent.
func (e *Events) Set(event, variable, level int) error {
	if event < 0 || event >= e.count || variable < 0 || variable >= len(e.variables) || level < Absent || level >= e.variables[variable].Levels {
		return fmt.Errorf("there is no level %d of variable %d for event %d", level, variable, event)
	}
	for i := e.first[variable]; i < e.first[variable+1]; i++ {
		setBit(&e.holds[event/64][i], event%64, e.literals[i].holdsFor(level))
	}
	if level == Absent {
		level = e.variables[variable].Levels
	}
	for len(e.planes) < bits.Len(uint(level)) {
		e.planes = append(e.planes, make([]uint64, e.count*e.rowWords))
	}
	for p, plane := range e.planes {
		setBit(&plane[event*e.rowWords+variable/64], variable%64, level>>p&1 == 1)
	}
	return nil
}

func setBit(word *uint64, i int, bit bool) {
	if *word &^= 1 << i; bit {
		*word |= 1 << i
	}
}

// Level returns a variable's level in an event, or Absent.
func (e *Events) Level(event, variable int) int {
	level := 0
	for p, plane := range e.planes {
		level |= int(plane[event*e.rowWords+variable/64]>>(variable%64)&1) << p
	}
	if level == e.variables[variable].Levels {
		return Absent
	}
	return level
}

// appendExtension appends the extension of the seed against another event: the
// widest literals that hold for the one and not for the other.
func (e *Events) appendExtension(literals []int32, seed, against int) []int32 {
	seedHolds, againstHolds := e.holds[seed/64], e.holds[against/64]
	for w := range e.rowWords {
		var differ uint64
		for _, plane := range e.planes {
			differ |= plane[seed*e.rowWords+w] ^ plane[against*e.rowWords+w]
		}
		for ; differ != 0; differ &= differ - 1 {
			v := w*64 + bits.TrailingZeros64(differ)
			start := len(literals)
			for i := e.first[v]; i < e.first[v+1]; i++ {
				if seedHolds[i]>>(seed%64)&^(againstHolds[i]>>(against%64))&1 == 1 {
					literals = append(literals, i)
				}
			}
			if len(literals) > start+1 {
				literals = append(literals[:start], e.widest(literals[start:])...)
			}
		}
	}
	return literals
}

// widest drops the literals that imply another. They are in the order of
// their levels, so only the ends of each side need comparing.
func (e *Events) widest(literals []int32) []int32 {
	var kept []int32
	for _, i := range literals {
		switch at := slices.IndexFunc(kept, func(k int32) bool { return e.literals[k].side == e.literals[i].side }); {
		case at < 0 || e.literals[i].side == others:
			kept = append(kept, i)
		case e.literals[kept[at]].implies(e.literals[i]):
			kept[at] = i
		}
	}
	return kept
}

func (e *Events) union(classes [][]int) (*bitset.BitSet, error) {
	all := bitset.New(uint(e.count))
	for _, class := range classes {
		for _, event := range class {
			if event < 0 || event >= e.count || all.Test(uint(event)) {
				return nil, fmt.Errorf("event %d does not exist, or is listed twice", event)
			}
			all.Set(uint(event))
		}
	}
	return all, nil
}

// An eventSet is the words of a bit set that are not 0.
type eventSet []chunk

type chunk struct {
	word int
	bits uint64
}

func setOf(events *bitset.BitSet) (set eventSet) {
	for w, word := range events.Words() {
		if word != 0 {
			set = append(set, chunk{w, word})
		}
	}
	return set
}

func (s eventSet) first() int { return s[0].word*64 + bits.TrailingZeros64(s[0].bits) }

func (s eventSet) count() (n int) {
	for _, c := range s {
		n += bits.OnesCount64(c.bits)
	}
	return n
}

func (s eventSet) each(yield func(event int) bool) {
	for _, c := range s {
		for rest := c.bits; rest != 0; rest &= rest - 1 {
			if !yield(c.word*64 + bits.TrailingZeros64(rest)) {
				return
			}
		}
	}
}

// where returns the events of the set for which all the literals hold.
func (e *Events) where(set eventSet, literals ...int32) (kept eventSet) {
	for _, c := range set {
		for _, l := range literals {
			c.bits &= e.holds[c.word][l]
		}
		if c.bits != 0 {
			kept = append(kept, c)
		}
	}
	return kept
}

// countWhere gives each literal the number of the set's events that it holds for.
func (e *Events) countWhere(counts []int32, set eventSet, literals []int32) {
	counts = counts[:len(literals)]
	clear(counts)
	for _, c := range set {
		holds := e.holds[c.word]
		for i, l := range literals {
			counts[i] += int32(bits.OnesCount64(c.bits & holds[l]))
		}
	}
}
