package locate

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"

	"example.com/faust/internal/textfile"
	"example.com/faust/logic"
	"example.com/faust/patterns"
)

// A Failure is one line of a fail log.
type Failure struct {
	Test, Output int // from 0
	Expected     logic.Value
}

// Failures yields the bits, of that many tests, that are known and opposite in two responses.
func Failures(good, seen patterns.Responses, tests int) iter.Seq[Failure] {
	return func(yield func(Failure) bool) {
		for test := range tests {
			block, i := test/logic.WordSize, test%logic.WordSize
			for o, want := range good[block] {
				if want.At(i)^seen[block][o].At(i) == logic.One && !yield(Failure{test, o, want.At(i)}) {
					return
				}
			}
		}
	}
}

// WriteLog writes a line for each failure: the test from 1, the output's name, and the
// value that was expected.
func WriteLog(w io.Writer, outputs []string, failures iter.Seq[Failure]) error {
	out := bufio.NewWriter(w) // which keeps the first error for Flush
	if looksLikeBits(outputs, failures) {
		_, _ = out.WriteString("test output expected\n")
	}
	for f := range failures {
		name := outputs[f.Output]
		if strings.ContainsAny(name, separators+" \t\"'#") || strings.HasPrefix(name, "//") {
			name = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		}
		_, _ = fmt.Fprintln(out, f.Test+1, name, f.Expected)
	}
	return out.Flush()
}

// looksLikeBits reports whether a log needs a header, not to be taken for rows.
func looksLikeBits(outputs []string, failures iter.Seq[Failure]) (all bool) {
	for f := range failures {
		if all = isBits(strconv.Itoa(f.Test+1) + outputs[f.Output]); !all {
			break
		}
	}
	return all
}

// read takes every bit that the log does not name, in the tests that were applied, for a pass.
func (l *logReader) read() (Observation, error) {
	entries, err := l.entries()
	if err != nil {
		return Observation{}, err
	}
	if strings.TrimSpace(l.file.Text) == "" && l.Warn != nil {
		l.Warn(l.file.Warnf(0, "the file is empty, and is taken for a fail log with no failure in it"))
	}
	seen := l.upTo(l.Good)
	if l.StoppedAt != nil {
		seen.GaveUp = l.applied()
	}
	for _, e := range entries {
		if err := l.check(e, 0); err != nil {
			return Observation{}, err.Mend(l.slip(entries))
		}
		for _, o := range e.outputs {
			value := l.good(e.test, o) ^ logic.One
			if e.unseen || value > logic.One {
				value = logic.X
			} else if e.observed != logic.X {
				value = e.observed
			}
			seen.Outputs[e.test/logic.WordSize][o].Set(e.test%logic.WordSize, value)
		}
	}
	return seen, nil
}

func (l *logReader) good(test, output int) logic.Value {
	return l.Good[test/logic.WordSize][output].At(test % logic.WordSize)
}

// check finds what speaks against an entry, with its test moved by some places.
func (l *logReader) check(e entry, shift int) *textfile.Error {
	test, at := e.test+shift, e.cells[testRole].Offset
	switch {
	case test < 0 || test >= l.Tests.Len():
		return l.file.Errorf(at, "there is no test %d: the tests are numbered from %d to %d", l.number(test), l.number(0), l.number(l.Tests.Len()-1))
	case test > l.applied():
		return l.file.Errorf(at, "test %d comes after the tester stopped, at test %d", l.number(test), *l.StoppedAt)
	case len(e.outputs) == 0:
		return nil
	}
	name, good := e.cells[outputRole].Text, l.good(test, e.outputs[0])
	switch {
	case good == logic.X:
		return nil
	case e.expected != logic.X && e.expected != good:
		return l.file.Errorf(e.cells[expectedRole].Offset, "the log expects %s=%s in test %d, but the circuit gives %s", name, e.expected, l.number(test), good)
	case e.expected == logic.X && e.observed == good:
		return l.file.Errorf(e.cells[observedRole].Offset, "the log has %s=%s as a failure of test %d, but that is what the circuit gives", name, good, l.number(test))
	}
	return nil
}

// slip returns the mend for a log that does not fit the good machine.
func (l *logReader) slip(entries []entry) string {
	shift, mend := 1, "the whole log fits if its tests count from 0: give --first-test 0"
	if l.FromZero {
		shift, mend = -1, "the whole log fits if its tests count from 1: leave out --first-test 0"
	}
	for _, e := range entries {
		if l.check(e, shift) != nil {
			return "is the log for this circuit and these patterns?"
		}
	}
	return mend
}
