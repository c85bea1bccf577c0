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
		s.suspectRace()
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
		s.open = s.answered || s.time.Ticks > s.times[len(s.times)-1].Ticks
		s.closeWith(s.now)
	}
	if last && s.longestDelay > 0 && s.set.expected != nil {
		s.forgiveShortSteps()
	}
}

// forgiveShortSteps is for a dump with delays. A step is too short for the outputs
// to have settled if some delay is as long; and it may be if the next step is
// longer, as when a testbench drives its data just after the edge.
func (s *stepSampler) forgiveShortSteps() {
	for i, step := range s.checked {
		if s.lasted(i) <= s.longestDelay || i+1 < len(s.checked) && s.lasted(i) < s.lasted(i+1) {
			s.set.expected.forgive(step)
		}
	}
}

// lasted returns the length of one of the checked steps.
func (s *stepSampler) lasted(i int) float64 {
	step, end := s.checked[i], s.time
	if step+1 < len(s.times) {
		end = s.times[step+1]
	}
	return end.Ticks - s.times[step].Ticks
}
