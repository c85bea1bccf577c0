package patterns

import (
	"math/bits"

	"example.com/faust/internal/textfile"
	"example.com/faust/logic"
)

// expectations are the outputs that a file's rows give. X checks nothing.
type expectations struct {
	values  matrix
	names   []string
	file    *textfile.File
	offsets []int // of each row's first output
}

// HasExpectations reports whether some row of the file gave outputs.
func (s *Set) HasExpectations() bool { return s.expected != nil }

// Check compares the outputs of block b's patterns, a word for each output,
// with those that the file expects. It returns an error for each row that
// differs. An X on either side is no difference.
func (s *Set) Check(b int, outputs []logic.Word) []error {
	e := s.expected
	if e == nil || b >= logic.Words(e.values.rows) {
		return nil
	}
	var first, count [logic.WordSize]int
	for o, want := range e.values.block(b) {
		wrong := (want.Ones ^ outputs[o].Ones) &^ (want.Unknowns | outputs[o].Unknowns)
		for wrong &= logic.Mask(e.values.rows - b*logic.WordSize); wrong != 0; wrong &= wrong - 1 {
			i := bits.TrailingZeros64(wrong)
			if count[i]++; count[i] == 1 {
				first[i] = o
			}
		}
	}
	var misses []error
	for i, o := range first {
		if count[i] == 0 {
			continue
		}
		row, got := b*logic.WordSize+i, outputs[o].At(i)
		miss := e.file.Errorf(e.offsets[row], "test %d expects %s=%s, but the circuit gives %s", row+1, e.names[o], got^logic.One, got)
		if count[i] > 1 {
			miss = miss.Mend(textfile.Count(count[i], "output") + " differ in this test")
		}
		misses = append(misses, miss)
	}
	return misses
}
