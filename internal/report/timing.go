package report

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/faust/circuit"
	"example.com/faust/internal/setup"
	"example.com/faust/internal/textfile"
)

// state says how flip-flops start, and what a pattern is.
func (p *page) state(j setup.Job) {
	if j.FlipFlops+j.Latches == 0 {
		return
	}
	if j.Scan {
		p.field("State", "assumes a scan chain: each flip-flop or latch is counted as an input and an output")
		return
	}
	start := "starts at "
	if j.Declared > 0 {
		start = "starts as the netlist declares, else at "
	}
	p.field("State", start+strings.ToUpper(j.Init)+"; each pattern is "+patternOf(j))
}

func patternOf(j setup.Job) string {
	switch {
	case j.StepsNet != "":
		return fmt.Sprintf("one step, since %s %s", j.StepsNet, j.StepsWhy)
	case j.Timing == circuit.Steps.String():
		return "one step, as asked"
	case j.Clock == "":
		return "one clock cycle"
	case j.Falling:
		return "one cycle of " + j.Clock + ", to its falling edge"
	}
	return "one cycle of " + j.Clock
}

// faultless names the pins that carry no faults, as the end of a sentence.
func faultless(j setup.Job) string {
	switch {
	case j.Clock != "" && j.Supplies > 0:
		return "; clock and supply pins carry none"
	case j.Clock != "":
		return "; clock pins carry none"
	case j.Supplies > 0:
		return "; supply pins carry none"
	}
	return ""
}

// observed says nothing where there is no state and nothing was chosen.
func (p *page) observed(j setup.Job) {
	if j.FlipFlops+j.Latches == 0 && !j.Chosen && j.FromTest == 0 {
		return
	}
	what, when := "all the outputs", "in every test"
	if j.Chosen {
		shown := p.shown(len(j.Outputs))
		what = strings.Join(j.Outputs[:shown], " ")
		if shown < len(j.Outputs) {
			what += " and " + textfile.Count(len(j.Outputs)-shown, "more point")
		}
	}
	if j.FromTest > 0 {
		when = fmt.Sprint("from test ", j.FromTest, " on")
	}
	p.field("Observed", what+", "+when)
}

type timingData struct {
	Timing   string `json:"timing"`
	Clock    string `json:"clock,omitempty"`
	StepsNet string `json:"steps_net,omitempty"`
}

func timingOf(j setup.Job) timingData {
	return timingData{cmp.Or(j.Timing, circuit.Cycles.String()), j.Clock, j.StepsNet}
}
