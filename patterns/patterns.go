// Package patterns holds test patterns, 64 to a word, and reads their files.
package patterns

import (
	"fmt"
	"math/rand/v2"

	"example.com/faust/logic"
)

// maxValues bounds patterns times inputs, so that a Set stays within 2 GiB.
const maxValues = 1 << 33

// A Set is a sequence of patterns. Patterns and inputs count from 0.
type Set struct {
	inputs   matrix
	unknowns bool
	expected *expectations // nil if no row gives outputs
}

// A matrix packs rows of values by blocks of 64 rows, a word to a column.
type matrix struct {
	rows, columns int
	words         []logic.Word
}

func (m *matrix) block(b int) []logic.Word { return m.words[b*m.columns:][:m.columns] }

func (m *matrix) append(row []logic.Value) {
	bit := m.rows % logic.WordSize
	if bit == 0 {
		m.words = append(m.words, make([]logic.Word, m.columns)...)
	}
	block := m.block(m.rows / logic.WordSize)
	for i, v := range row {
		block[i].Ones |= uint64(v&1) << bit
		block[i].Unknowns |= uint64(v>>1&1) << bit
	}
	m.rows++
}

// New returns an empty set of patterns for that many inputs.
func New(width int) *Set { return &Set{inputs: matrix{columns: width}} }

// Append adds a pattern.
func (s *Set) Append(pattern []logic.Value) error {
	if len(pattern) != s.Width() {
		return fmt.Errorf("a pattern of %d values cannot join patterns of %d", len(pattern), s.Width())
	}
	for _, v := range pattern {
		if v > logic.X {
			return fmt.Errorf("%d is not a logic value", v)
		}
		s.unknowns = s.unknowns || v == logic.X
	}
	s.inputs.append(pattern)
	return nil
}

// Random returns patterns of evenly random bits. They depend only on the
// width and the seed, so a longer set starts with a shorter one.
func Random(width, count int, seed uint64) (*Set, error) {
	if limit := maxValues / max(width, logic.WordSize); count < 1 || count > limit {
		return nil, fmt.Errorf("the number of random patterns must be from 1 to %d for this circuit, not %d", limit, count)
	}
	m := matrix{rows: count, columns: width, words: make([]logic.Word, logic.Words(count)*width)}
	source := rand.NewPCG(seed, 0)
	for i := range m.words {
		m.words[i].Ones = source.Uint64() & logic.Mask(count-i/width*logic.WordSize)
	}
	return &Set{inputs: m}, nil
}

// Len returns the number of patterns.
func (s *Set) Len() int { return s.inputs.rows }

// Width returns the number of inputs.
func (s *Set) Width() int { return s.inputs.columns }

// HasUnknowns reports whether some input is X in some pattern.
func (s *Set) HasUnknowns() bool { return s.unknowns }

// At returns one input's value in one pattern.
func (s *Set) At(pattern, input int) logic.Value {
	return s.Block(pattern / logic.WordSize)[input].At(pattern % logic.WordSize)
}

// Block returns patterns 64b to 64b+63, as a word for each input. Patterns
// past the end are all 0. The caller must not change the words.
func (s *Set) Block(b int) []logic.Word { return s.inputs.block(b) }
