package liberty

import (
	"slices"
	"strings"
)

// modelClockGate builds a cell from its clock_gating_integrated_cell attribute,
// such as latch_posedge_precontrol, and the marks on its pins.
func (r *cellReader) modelClockGate(kind string) bool {
	clock, enable, test, out := r.marked("clock"), r.marked("enable"), r.marked("test"), r.marked("out")
	words := strings.Split(kind, "_")
	if len(words) < 2 || words[0] != "latch" || clock == nil || enable == nil || out == nil {
		return false
	}
	const held = "$enabled"
	s, passes := State{Name: held, Latch: true, Data: enable.Name}, held
	switch {
	case test == nil:
	case slices.Contains(words, "postcontrol"):
		passes += "+" + test.Name
	default:
		s.Data += "+" + test.Name
	}
	switch words[1] {
	case "posedge":
		s.Clock, out.Function = "!"+clock.Name, clock.Name+"*("+passes+")"
	case "negedge":
		s.Clock, out.Function = clock.Name, clock.Name+"+!("+passes+")"
	default:
		return false
	}
	r.States = []State{s}
	return true
}

func (r *cellReader) marked(role string) *Pin {
	for i, sources := range r.sources {
		if strings.EqualFold(attributeOf(sources, "clock_gate_"+role+"_pin"), "true") {
			return &r.Pins[i]
		}
	}
	return nil
}
