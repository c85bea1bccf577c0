package patterns

import (
	"slices"

	"example.com/faust/logic"
)

// A stepSampler takes a test at each timestamp that changes an input, or two where a clock
// moves with other inputs: a testbench changes its data because of the edge, so the
// clock goes first. A step expects the outputs that hold until the next one.
type stepSampler struct {
	*dump
	row          []logic.Value
	open         bool    // the last step awaits its outputs
	answered     bool    // an output changed at that step's own timestamp, and no clock did
	longestDelay float64 // from a step to a change of an output
	checked      []int   // the steps that expect outputs
}

func (s *stepSampler) sample() {
	outputsMove := s.differ(len(s.Inputs), len(s.Outputs))
	if !s.differ(0, len(s.Inputs)) {
		if s.open && outputsMove {
			s.longestDelay = max(s.longestDelay, s.time.Ticks-s.times[len(s.times)-1].Ticks)
		}
		return
	}
	s.closeWith(s.before)
	copy(s.row, s.before)
	clocked := false
	for _, slot := range s.clocks {
		s.row[slot] = s.now[slot]
		clocked = clocked || s.before[slot] != logic.X && s.before[slot] != s.now[slot]
	}
	if clocked && !slices.Equal(s.row[:len(s.Inputs)], s.now[:len(s.Inputs)]) {
		s.add(s.row, s.time)
	}
	s.add(s.now, s.time)
	s.open, s.answered = true, outputsMove && !clocked
}

func (s *stepSampler) closeWith(row []logic.Value) {
	if s.open {
		s.expect(row)
		s.open, s.checked = false, append(s.checked, s.set.Len()-1)
	}
}

// pause trusts no outputs from the very time when the dump stops, unless they are
// seen to answer: $finish and $dumpoff do not wait for the logic.
func (s *stepSampler) pause(last bool) {
	if s.open {
		lasted := s.time.Ticks - s.times[len(s.times)-1].Ticks
		s.open = lasted > s.longestDelay || s.longestDelay == 0 && s.answered
		s.closeWith(s.now)
	}
	if last && s.longestDelay > 0 && s.set.expected != nil {
		s.forgiveLateOutputs()
	}
}

// forgiveLateOutputs is for a dump with delays. If a step is cut short by the next,
// an output that changes in that next one may have been on its way.
func (s *stepSampler) forgiveLateOutputs() {
	ticks := func(i int) float64 {
		if i == len(s.checked) {
			return s.time.Ticks
		}
		return s.times[s.checked[i]].Ticks
	}
	for i := len(s.checked) - 2; i >= 0; i-- {
		if lasted := ticks(i+1) - ticks(i); lasted <= s.longestDelay || lasted < ticks(i+2)-ticks(i+1) {
			s.set.expected.forgive(s.checked[i], s.checked[i+1])
		}
	}
}
