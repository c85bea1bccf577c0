package patterns

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"example.com/faust/internal/sheet"
	"example.com/faust/logic"
)

// Responses are the outputs for some patterns: for each block of 64, a word for each output.
type Responses [][]logic.Word

// Expected returns the outputs that the set's file gives, with X where it gives none.
// It is nil unless the set HasExpectations.
func (s *Set) Expected() (expected Responses) {
	for b := 0; s.expected != nil && b < logic.Words(s.Len()); b++ {
		m := &s.expected.values
		words := make([]logic.Word, m.columns)
		if b < logic.Words(m.rows) {
			words = m.block(b, words)
		}
		for o := range words {
			words[o].Unknowns |= ^logic.Mask(max(m.rows-b*logic.WordSize, 0))
		}
		expected = append(expected, words)
	}
	return expected
}

// Rows yields the inputs and the outputs of each pattern, as digits.
func (s *Set) Rows(outputs Responses) iter.Seq2[string, string] {
	return func(yield func(inputs, outputs string) bool) {
		var inputs []logic.Word
		for test := range s.Len() {
			block, i := test/logic.WordSize, test%logic.WordSize
			if i == 0 {
				inputs = s.Block(block, inputs)
			}
			if !yield(digitsAt(inputs, i), digitsAt(outputs[block], i)) {
				return
			}
		}
	}
}

func digitsAt(words []logic.Word, i int) string {
	digits := make([]byte, len(words))
	for j, w := range words {
		digits[j] = "01X"[w.At(i)]
	}
	return string(digits)
}

// A Form is a way to write patterns. Read takes each.
type Form uint8

// The forms.
const (
	Plain    Form = iota // a row for each pattern: the inputs, a blank, and the outputs
	CSV                  // a column for each port, under its name
	Atalanta             // the ports' names in comments, and then numbered rows
)

// Write writes the patterns with their outputs.
func (s *Set) Write(w io.Writer, form Form, ports Ports, outputs Responses) error {
	if form == CSV {
		return writeCSV(w, ports, s.Rows(outputs))
	}
	out, test := bufio.NewWriter(w), 0 // which keeps the first error for Flush
	if form == Atalanta {
		_, _ = out.WriteString("* Primary inputs :\n" + nameLines(ports.Inputs) + "\n* Primary outputs:\n" + nameLines(ports.Outputs) +
			"\n* Test patterns and fault free responses:\n\n")
	}
	for inputs, outputs := range s.Rows(outputs) {
		if test++; form == Atalanta {
			_, _ = fmt.Fprintf(out, "%4d: ", test)
		}
		_, _ = out.WriteString(strings.TrimRight(inputs+" "+outputs, " ") + "\n")
	}
	return out.Flush()
}

func nameLines(names []string) string {
	const perLine = 12
	var text strings.Builder
	for line := range slices.Chunk(names, perLine) {
		text.WriteString("  " + strings.Join(line, " ") + "\n")
	}
	return text.String()
}

func writeCSV(w io.Writer, ports Ports, rows iter.Seq2[string, string]) error {
	out := sheet.NewWriter(w)
	out.Row(slices.Concat(ports.Inputs, ports.Outputs)...)
	for inputs, outputs := range rows {
		out.Row(strings.Split(inputs+outputs, "")...)
	}
	return out.Flush()
}
