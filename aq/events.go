package aq

import (
	"fmt"
	"math/bits"
	"slices"
)

// Absent is the level of a variable that an event lacks. No selector holds for it.
const Absent = -1

// MostLevels is the most that one variable may have.
const MostLevels = 1 << 16

// mostBits bounds events times levels, which keeps Events within 2 GiB.
const mostBits = 1 << 33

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

// NewEvents returns that many events, each at level 0 of every variable.
func NewEvents(variables []Variable, count int) (*Events, error) {
	e := &Events{variables: slices.Clone(variables), count: count, rowWords: (len(variables) + 63) / 64}
	size := 0
	for i, v := range variables {
		if v.Levels < 1 || v.Levels > MostLevels || v.Kind > Single {
			return nil, fmt.Errorf("variable %s has %d levels, but must have from 1 to %d, and a known kind", v.Name, v.Levels, MostLevels)
		}
		size += v.Levels
		if count < 0 || int64(size)*int64(max(count, 1<<9)) > mostBits {
			return nil, fmt.Errorf("%d events with %d levels or more, over all their variables, are too many: the limit of that product is %d", count, size, int64(mostBits))
		}
		e.first = append(e.first, int32(len(e.literals)))
		e.literals = appendLiterals(e.literals, v, int32(i))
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

// Variables returns the variables, which must not be changed.
func (e *Events) Variables() []Variable { return e.variables }

// Len returns the number of events.
func (e *Events) Len() int { return e.count }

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
	*word &^= 1 << i
	if bit {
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
