package patterns

import (
	"math/bits"
	"slices"

	"example.com/faust/internal/textfile"
	"example.com/faust/logic"
)

// expectations are the outputs that a file's rows give. X checks nothing.
type expectations struct {
	values matrix
	names  []string
	places []place // of each row's first output
	quoted int     // the size of the lines kept
	// A dump has times in place of places. Only its first difference is reported,
	// since the others mostly follow from it.
	timeline   *timeline
	firstWrong *int // the block that holds it
}

type place struct {
	line   *textfile.File
	offset int
}

// mostQuoted bounds the text that is kept to show in messages. Past it, they
// give a line's number alone.
const mostQuoted = 4 << 20

// skipTo leaves the rows before that one unchecked.
func (e *expectations) skipTo(row int) {
	for e.values.rows < row {
		e.values.append(slices.Repeat([]logic.Value{logic.X}, e.values.columns))
		if e.timeline == nil {
			e.places = append(e.places, place{})
		}
	}
}

// forgive leaves a row unchecked.
func (e *expectations) forgive(row int) {
	for o := range e.values.columns {
		e.values.setUnknown(row, o)
	}
}

func (e *expectations) place(file *textfile.File, offset int) {
	// Rows inside a script share its one File.
	if n := len(e.places); n > 0 && e.places[n-1].line == file {
		e.places = append(e.places, place{file, offset})
	} else if e.quoted += len(file.Text); e.quoted <= mostQuoted || n == 0 {
		e.places = append(e.places, place{file.Keep(), offset})
	} else {
		e.places = append(e.places, place{&textfile.File{Name: file.Name, LinesBefore: file.Line(offset) - 1}, 0})
	}
}

// expectAt returns the matrix that takes the outputs of the next pattern, which
// stand at that place.
func (s *Set) expectAt(outputs []string, file *textfile.File, offset int) *matrix {
	if s.expected == nil {
		s.expected = &expectations{values: matrix{columns: len(outputs)}, names: outputs}
	}
	s.expected.skipTo(s.Len())
	s.expected.place(file, offset)
	return &s.expected.values
}

// HasExpectations reports whether some row of the file gave outputs.
func (s *Set) HasExpectations() bool { return s.expected != nil }

// Check compares the outputs of block b's patterns, a word for each output,
// with those that the file expects. It returns an error for each row that
// differs; of a dump's, only for the first, if the blocks come in order. An X on
// either side is no difference.
func (s *Set) Check(b int, outputs []logic.Word) []error {
	e := s.expected
	if e == nil || b >= logic.Words(e.values.rows) || e.firstWrong != nil && *e.firstWrong < b {
		return nil
	}
	var first, count [logic.WordSize]int
	for o, want := range e.values.block(b, nil) {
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
		row := b*logic.WordSize + i
		if e.timeline != nil {
			e.firstWrong = &b
			return []error{e.timedMiss(row, o, outputs[o].At(i), count[i])}
		}
		got := outputs[o].At(i)
		miss := e.places[row].line.Errorf(e.places[row].offset, "test %d expects %s=%s, but the circuit gives %s", row+1, e.names[o], got^logic.One, got)
		if count[i] > 1 {
			miss = miss.Mend(textfile.Count(count[i], "output") + " differ in this test")
		}
		misses = append(misses, miss)
	}
	return misses
}

func (e *expectations) timedMiss(row, output int, got logic.Value, count int) error {
	t, mend := e.timeline, "this is the first test that differs"
	if count > 1 {
		mend += ", and " + textfile.Count(count, "output") + " do"
	}
	if t.suspicion != "" && t.suspectAt <= row {
		mend += "; " + t.suspicion
	}
	return t.place(t.times[row]).Errorf(0, "test %d, at %s, expects %s=%s, but the circuit gives %s",
		row+1, t.scale.Format(t.times[row]), e.names[output], got^logic.One, got).Mend(mend)
}
