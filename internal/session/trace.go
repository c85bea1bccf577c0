package session

import (
	"slices"

	"example.com/faust/lang"
)

// A traceList is the leads that a RUN shows. Edits wait for that RUN, so that one costs
// nothing for the leads already listed. A copy is a snapshot.
type traceList struct {
	on     bool
	listed []point
	edits  []traceEdit
}

type traceEdit struct {
	selection
	remove bool
}

func traceStatement() statement {
	return statement{
		help: "Adds leads to those that are shown after each RUN, and turns tracing on.", example: "TRACE OUTPUTS;",
		resolve: func(r *resolver) action {
			chosen := r.selectPoints(r.statement.Body.(*lang.Leads).List)
			return r.then(func() {
				t := &r.machine.trace
				t.edits = append(t.edits, traceEdit{selection: chosen})
				t.on = true
			})
		},
	}
}

func untraceStatement() statement {
	return statement{
		help: "Takes leads from the trace list. With no leads, it turns tracing off and keeps the list.", example: "UNTRACE sum;",
		resolve: func(r *resolver) action {
			chosen := r.selectPoints(r.statement.Body.(*lang.Leads).List)
			return r.then(func() {
				t := &r.machine.trace
				t.edits = append(t.edits, traceEdit{selection: chosen, remove: true})
				t.on = t.on && len(chosen) > 0
			})
		},
	}
}

// points returns those to show. It goes by name, so that an output and its lead count as one.
func (t *traceList) points() []point {
	if !t.on {
		return nil
	}
	if len(t.edits) == 0 {
		return t.listed
	}
	listed := map[string]int{} // the place of each in order
	var order []point
	for _, edit := range slices.Concat([]traceEdit{{selection: selection{t.listed}}}, t.edits) {
		for _, p := range edit.points() {
			switch _, has := listed[p.name]; {
			case edit.remove:
				delete(listed, p.name)
			case !has:
				listed[p.name] = len(order)
				order = append(order, p)
			}
		}
	}
	t.listed, t.edits = nil, nil
	for i, p := range order {
		if place, has := listed[p.name]; has && place == i {
			t.listed = append(t.listed, p)
		}
	}
	return t.listed
}
