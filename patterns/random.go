package patterns

import (
	"fmt"
	"slices"

	"example.com/faust/logic"
)

// Random returns patterns of evenly random bits. They depend only on the
// width and the seed, so a longer set starts with a shorter one. They are made
// when they are asked for, and take no memory.
func Random(width, count int, seed uint64) (*Set, error) {
	if count < 1 {
		return nil, fmt.Errorf("the number of random patterns must be from 1, not %d", count)
	}
	if err := checkSize(count, width); err != nil {
		return nil, err
	}
	return &Set{inputs: matrix{rows: count, columns: width, random: &randomRows{seed: mix(seed)}}}, nil
}

// RandomSteps is Random for patterns that are steps, with a flag for each input
// that is set if it is a clock. Data and clocks move in turn, so that no edge races
// with what it stores. A lone clock moves at every turn, and several move at random.
// With no clock it is Random.
func RandomSteps(isClock []bool, count int, seed uint64) (*Set, error) {
	s, err := Random(len(isClock), count, seed)
	if first := slices.Index(isClock, true); err == nil && first >= 0 {
		s.inputs.random.isClock = slices.Clone(isClock)
		s.inputs.random.loneClock = !slices.Contains(isClock[first+1:], true)
	}
	return s, err
}

// randomRows say how the words of a random matrix are drawn.
type randomRows struct {
	seed      uint64
	isClock   []bool // by column, if the rows are steps
	loneClock bool
}

// mix is the output function of SplitMix64 (Steele, Lea and Flood, 2014).
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (m *matrix) randomWord(block, column int) uint64 {
	const goldenGamma, evenRows = 0x9e3779b97f4a7c15, 0x5555555555555555
	r := m.random
	draw := func(block int) uint64 {
		return mix(r.seed + (uint64(block)*uint64(m.columns)+uint64(column)+1)*goldenGamma)
	}
	word := draw(block)
	switch {
	case r.isClock == nil:
	case !r.isClock[column]:
		word = word & evenRows * 3 // each even row's bit holds in the next
	case r.loneClock:
		word = 0x6666666666666666
	default:
		word &^= evenRows
		word |= word << 1
		if block > 0 {
			word |= draw(block-1) >> 63
		}
	}
	return word & logic.Mask(m.rows-block*logic.WordSize)
}
