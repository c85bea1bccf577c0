package session

import (
	"context"
	"slices"

	"example.com/faust/internal/report"
	"example.com/faust/lang"
	"example.com/faust/logic"
)

func showStatement() statement {
	return statement{
		help: "Prints rows of the table: a lead's value in each machine. Machine 0 is the good one.", example: "SHOW a, OUTPUTS;",
		resolve: func(r *resolver) action {
			points := r.points(r.someLeads())
			return r.then(func() { r.emit(r.machine.rows(r.running, points)) })
		},
	}
}

// rows leaves some out if ctx ends.
func (m *machine) rows(ctx context.Context, points []point) report.Rows {
	rows := report.Rows{Machines: m.faults.list.Len() + 1}
	var outputs [][]logic.Word
	for _, p := range points {
		if ctx.Err() != nil {
			break
		}
		rows.Names = append(rows.Names, p.name)
		if p.output == notOutput {
			rows.Values = append(rows.Values, m.table.Row(p.lead))
			continue
		}
		if outputs == nil {
			outputs = m.table.Outputs()
		}
		rows.Values = append(rows.Values, outputs[p.output])
	}
	return rows
}

func traceStatement() statement {
	return statement{
		help: "Adds leads to those that are shown after each RUN, and turns tracing on.", example: "TRACE OUTPUTS;",
		resolve: func(r *resolver) action {
			points := r.points(r.statement.Body.(*lang.Leads).List)
			return r.then(func() {
				m := r.machine
				m.traced = append(m.traced, without(points, m.traced)...)
				m.tracing = true
			})
		},
	}
}

func untraceStatement() statement {
	return statement{
		help: "Takes leads from the trace list. With no leads, it turns tracing off and keeps the list.", example: "UNTRACE sum;",
		resolve: func(r *resolver) action {
			list := r.statement.Body.(*lang.Leads).List
			points := r.points(list)
			return r.then(func() {
				m := r.machine
				m.traced, m.tracing = without(m.traced, points), m.tracing && len(list) > 0
			})
		},
	}
}

// without goes by name, so that an output and its lead count as one.
func without(points, others []point) []point {
	names := map[string]bool{}
	for _, p := range others {
		names[p.name] = true
	}
	return slices.DeleteFunc(slices.Clone(points), func(p point) bool { return names[p.name] })
}
