package patterns

import (
	"example.com/faust/internal/textfile"
	"example.com/faust/internal/vcd"
)

// A timeline says when each test of a dump was taken.
type timeline struct {
	file  string
	scale vcd.Timescale
	times byRow[vcd.Time]
	// suspicion is the first thing seen that could explain a difference, from that test on.
	suspicion string
	suspectAt int
}

func (t *timeline) place(at vcd.Time) *textfile.File { return lineOf(t.file, at.Line) }

func (t *timeline) suspect(what string) {
	if t.suspicion == "" {
		t.suspicion, t.suspectAt = what, t.times.rows
	}
}
