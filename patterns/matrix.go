package patterns

import (
	"slices"

	"example.com/faust/internal/bitmatrix"
	"example.com/faust/logic"
)

// A matrix packs rows of values by blocks of 64 rows, a word to a column.
type matrix struct {
	rows, columns int
	// ones and unknowns are by block; a block with no X has no unknowns.
	ones, unknowns [][]uint64
	// waiting has the last block's packed rows, by 64 columns, until flush.
	waiting [][64]uint64
	// A random matrix stores nothing: each word is a function of its place.
	random    bool
	seed      uint64
	isClock   []bool // by column, if the random rows are steps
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
	draw := func(block int) uint64 {
		return mix(m.seed + (uint64(block)*uint64(m.columns)+uint64(column)+1)*goldenGamma)
	}
	word := draw(block)
	switch {
	case m.isClock == nil:
	case !m.isClock[column]:
		word = word & evenRows * 3 // each even row's bit holds in the next
	case m.loneClock:
		word = 0x6666666666666666
	default:
		word &^= evenRows
		if word |= word << 1; block > 0 {
			word |= draw(block-1) >> 63
		}
	}
	return word & logic.Mask(m.rows-block*logic.WordSize)
}

func (m *matrix) word(block, column int) logic.Word {
	switch {
	case m.random:
		return logic.Word{Ones: m.randomWord(block, column)}
	case m.unknowns[block] == nil:
		return logic.Word{Ones: m.ones[block][column]}
	}
	return logic.Word{Ones: m.ones[block][column], Unknowns: m.unknowns[block][column]}
}

func (m *matrix) block(b int, buffer []logic.Word) []logic.Word {
	words := slices.Grow(buffer[:0], m.columns)[:m.columns]
	if m.random {
		for column := range words {
			words[column] = logic.Word{Ones: m.randomWord(b, column)}
		}
		return words
	}
	for column, ones := range m.ones[b] {
		words[column] = logic.Word{Ones: ones}
	}
	for column, unknowns := range m.unknowns[b] {
		words[column].Unknowns = unknowns
	}
	return words
}

// grow adds a row of zeros, and returns its block and its bit there.
func (m *matrix) grow() (block, bit int) {
	m.store()
	if m.rows%logic.WordSize == 0 {
		m.flush()
		m.addBlock()
	}
	m.rows++
	return len(m.ones) - 1, (m.rows - 1) % logic.WordSize
}

// store writes the words of a random matrix out, so that they can be changed.
func (m *matrix) store() {
	for block := 0; m.random && block < logic.Words(m.rows); block++ {
		m.addBlock()
		for column := range m.columns {
			m.ones[block][column] = m.randomWord(block, column)
		}
	}
	m.random = false
}

func (m *matrix) setUnknown(row, column int) {
	m.store()
	block, bit := row/logic.WordSize, row%logic.WordSize
	if m.unknowns[block] == nil {
		m.unknowns[block] = make([]uint64, m.columns)
	}
	m.ones[block][column] &^= 1 << bit
	m.unknowns[block][column] |= 1 << bit
}

func (m *matrix) addBlock() {
	m.ones, m.unknowns = append(m.ones, make([]uint64, m.columns)), append(m.unknowns, nil)
}

func (m *matrix) append(row []logic.Value) {
	block, bit := m.grow()
	for column, v := range row {
		if m.ones[block][column] |= uint64(v&1) << bit; v == logic.X {
			if m.unknowns[block] == nil {
				m.unknowns[block] = make([]uint64, m.columns)
			}
			m.unknowns[block][column] |= 1 << bit
		}
	}
}

// appendPacked takes a row with a bit for each column. It shows after flush.
func (m *matrix) appendPacked(row []uint64) {
	if m.waiting == nil {
		m.waiting = make([][64]uint64, len(row))
	}
	_, bit := m.grow()
	for i, word := range row {
		m.waiting[i][bit] = word
	}
}

func (m *matrix) flush() {
	for i := 0; i < len(m.waiting) && m.rows > 0; i++ {
		bitmatrix.Transpose(&m.waiting[i])
		words := m.ones[len(m.ones)-1][i*64:]
		for j := range min(len(words), 64) {
			words[j] |= m.waiting[i][j]
		}
	}
	clear(m.waiting)
}

// packBits reports whether text is exactly count of the digits 0 and 1, and if
// so leaves them in words, the first in bit 0.
func packBits(words []uint64, text string, count int) bool {
	if len(text) != count {
		return false
	}
	const zeros, lowBits = 0x3030303030303030, 0x0101010101010101
	const gather = 0x0102040810204080 // moves the low bit of each byte into the top byte
	var seen uint64
	for i := range words {
		var word uint64
		if len(text) >= 64 {
			for j := range 8 {
				s := text[8*j : 8*j+8]
				digits := zeros ^ (uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
					uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56)
				word, seen = word>>8|digits*gather&(0xff<<56), seen|digits
			}
			text = text[64:]
		} else {
			for j := range len(text) {
				word, seen = word|uint64(text[j]&1)<<j, seen|uint64(text[j]^'0')
			}
		}
		words[i] = word
	}
	return seen&^lowBits == 0
}
