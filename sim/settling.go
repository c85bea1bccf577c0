package sim

import (
	"context"
	"slices"

	"example.com/faust/catalogs"
	"example.com/faust/sim/internal/kernel"
)

// A settlingSweep is for circuits with feedback, where a gate may be evaluated
// several times in a cycle. It runs a layout, as a Table does.
type settlingSweep struct {
	settler
	layout *layout
	limit  int
	// idle reports whether an FBK is out of reach of every input and flip-flop,
	// and so is due in the first test only.
	idle        func(feedback) bool
	table       []kernel.Row
	logic, edge program
}

func (y *layout) ports() ports {
	c, p := y.circuit, ports{rails: y.rails}
	for _, l := range c.Inputs() {
		p.inputs = append(p.inputs, y.lead(l))
	}
	for o := range c.Outputs() {
		p.outputs = append(p.outputs, p.railsOf(y.output(o))...)
	}
	for l := range c.Leads() {
		if f := c.Function(l); f.Stores() && !c.Options().Scan || f == catalogs.FBK || f.HasFeedbackDiode() {
			p.addState(y.lead(l), c.Storage(l).Start)
		}
	}
	return p
}

func (y *layout) idleFeedbacks() func(feedback) bool {
	steady := newSmallSet(y.circuit.Len())
	for _, l := range slices.Concat(y.circuit.Inputs(), y.flipFlops) {
		y.addDue(&steady, l)
	}
	return func(f feedback) bool { return !steady.has.Test(uint(f.step)) }
}

func (s *settlingSweep) load(t *batchTile) []kernel.Row {
	y := s.layout
	if len(s.table) < t.rows {
		s.table = kernel.NewRows(t.rows + kernel.Lanes)
	}
	t.loadMasks(y, s.table)
	s.logic.assemble(y, t.patches, span{0, y.outputs().to})
	s.edge.assemble(y, t.patches, span{y.captures().from, y.commits().to})
	return s.table
}

func (s *settlingSweep) cycle(ctx context.Context, test int) (unstable kernel.Row) {
	held := s.idle
	if test == 0 {
		held = nil
	}
	unstable = s.settle(ctx, s.layout, &s.logic, s.table, s.limit, held)
	s.kernel.Run(s.edge.ops, s.table)
	return unstable
}
