package sim

import "example.com/faust/sim/internal/kernel"

// A result takes several cycles to get from a store to a load. So a schedule
// keeps a node that far from its operands, but moves it only so far ahead of its
// neighbours, lest too many values be alive at once.
const (
	latency  = 8
	furthest = 128
)

// schedule reorders the nodes, so that the processor can overlap them. In the
// order of the cones, most wait for the one before. Columns keep their order.
func (n *network) schedule() {
	times, order := n.startTimes()
	renamed := make([]node, len(n.ops))
	ops := make([]kernel.Op, 0, len(n.ops))
	rename := func(s kernel.Slot) kernel.Slot {
		if isConstant(s) {
			return s
		}
		return slotOf(renamed[nodeOf(s)])
	}
	for time, i := range order {
		if times[i] == int32(time) {
			op := n.ops[i]
			renamed[i] = node(len(ops))
			ops = append(ops, kernel.Op{Dst: rename(op.Dst), If: rename(op.If), Then: rename(op.Then), Else: rename(op.Else), Flip: rename(op.Flip)})
		}
	}
	n.ops = ops
	for i := range n.places {
		if at := &n.places[i]; at.node != noNode {
			at.node = renamed[at.node]
		}
	}
	for i := range n.columns {
		n.columns[i] = renamed[n.columns[i]]
	}
	for _, columns := range [][]kernel.Slot{n.outputs, n.nextState} {
		for i := range columns {
			columns[i] = rename(columns[i])
		}
	}
}

// startTimes gives each node the first free time that it could start at. order
// is its inverse, with node 0 where a time is idle.
func (n *network) startTimes() (times []int32, order []node) {
	times = make([]int32, len(n.ops))
	// later leads from a time that is taken towards a free one.
	later := make([]int32, 0, len(n.ops))
	order = make([]node, 0, len(n.ops))
	columns, lastColumn := n.columns, int32(0)
	for i, op := range n.ops {
		time := max(int32(i)-furthest, min(int32(i), n.sources))
		for _, operand := range op.Operands() {
			if source := nodeOf(operand); source >= n.sources {
				time = max(time, times[source]+latency)
			}
		}
		isColumn := len(columns) > 0 && columns[0] == node(i)
		if isColumn {
			time = max(time, lastColumn)
		}
		for int(time) < len(later) && later[time] != time {
			if next := later[time]; int(next) < len(later) {
				later[time] = later[next]
			}
			time = later[time]
		}
		for int(time) >= len(later) {
			later, order = append(later, int32(len(later))), append(order, 0)
		}
		times[i], order[time], later[time] = time, node(i), time+1
		if isColumn {
			columns, lastColumn = columns[1:], time
		}
	}
	return times, order
}
