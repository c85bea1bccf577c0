package testkit

import (
	"slices"

	"example.com/faust/catalogs"
	"example.com/faust/faults"
	"example.com/faust/logic"
)

// step settles and fires until no flip-flop sees an edge.
func (m *Machine) step(maxIterations int) (outputs []logic.Value, unstable bool) {
	for round := 0; ; round++ {
		for _, q := range m.c.Stores() {
			m.Active[q] = m.Active[q] || m.c.Function(q) == catalogs.DFF
		}
		unstable = m.settle(maxIterations) || unstable
		if outputs = m.Outputs(); !m.fire() {
			return outputs, unstable
		}
		if round == len(m.c.Stores())+maxIterations {
			m.Unstable = true
			return outputs, true
		}
	}
}

// fire loads, all at once, the flip-flops whose clock pins have seen their edges.
// It reports whether there may have been any.
func (m *Machine) fire() (fired bool) {
	next := slices.Clone(m.Values)
	for _, q := range m.c.Stores() {
		if m.c.Function(q) != catalogs.DFF {
			continue
		}
		s, from := m.c.Storage(q), logic.Zero
		if s.FallingEdge {
			from = logic.One
		}
		before, now := m.Clocks[q], m.pin(q, s.Clock)
		if m.Clocks[q] = now; before != from || now == from {
			continue
		}
		v := m.pin(q, s.Data)
		if now == logic.X && v != m.Values[q] {
			v = logic.X
		}
		next[q], fired = m.through(faults.Site{Lead: q}, m.controlled(q, v)), true
	}
	m.Values = next
	return fired
}
