package locate

import (
	"slices"
	"strings"

	"example.com/faust/internal/textfile"
	"example.com/faust/logic"
	"example.com/faust/patterns"
)

// read takes every bit that the log does not name, in the tests that were applied, for a pass.
func (l *logReader) read() (Observation, error) {
	if strings.TrimSpace(l.file.Text) == "" && l.Warn != nil {
		l.Warn(l.file.Warnf(0, "the file is empty, and is taken for a fail log with no failure in it"))
	}
	outputs := make(patterns.Responses, len(l.Good))
	for b, words := range l.Good {
		outputs[b] = slices.Clone(words)
	}
	seen := l.upTo(outputs)
	if l.StoppedAt != nil {
		seen.GaveUp = l.applied()
	}
	var errs textfile.List
	var misfit *textfile.Error // the first
	for e, err := range l.entries() {
		errs.Add(err)
		if errs.Full() {
			break
		}
		if len(errs) == 0 && misfit == nil {
			misfit = l.apply(e, seen.Outputs)
		}
	}
	switch {
	case len(errs) > 0:
		return Observation{}, errs
	case misfit != nil:
		return Observation{}, misfit.Mend(l.slip())
	}
	return seen, nil
}

// apply puts an entry among the outputs that were seen, if it fits the good machine.
func (l *logReader) apply(e entry, seen patterns.Responses) *textfile.Error {
	if misfit := l.check(e, 0); misfit != nil {
		return misfit
	}
	for _, o := range e.outputs {
		value := l.good(e.test, o) ^ logic.One
		if e.unseen || value > logic.One {
			value = logic.X
		} else if e.observed != logic.X {
			value = e.observed
		} else if e.passed {
			continue
		}
		seen[e.test/logic.WordSize][o].Set(e.test%logic.WordSize, value)
	}
	return nil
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
	case e.expected == logic.X && e.observed == good && !e.passed:
		return l.file.Errorf(e.cells[observedRole].Offset, "the log has %s=%s as a failure of test %d, but that is what the circuit gives", name, good, l.number(test))
	}
	return nil
}

// slip returns the mend for a log that does not fit the good machine.
func (l *logReader) slip() string {
	shift, mend := 1, "the whole log fits if its tests count from 0: give --first-test 0"
	if l.FromZero {
		shift, mend = -1, "the whole log fits if its tests count from 1: leave out --first-test 0"
	}
	for e, err := range l.entries() {
		if err != nil || l.check(e, shift) != nil {
			return "is the log for this circuit and these patterns?"
		}
	}
	return mend
}
