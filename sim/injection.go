package sim

import (
	"cmp"
	"slices"

	"example.com/faust/faults"
	"example.com/faust/logic"
	"example.com/faust/sim/internal/kernel"
)

// A table for a network ends in the rows that injections use: one for each lane,
// with only that lane set; one for each operand; and one for a result.
const (
	operandRows   = kernel.Lanes
	resultRow     = operandRows + 4
	injectionRows = resultRow + 1
)

// newInjectionRows returns a table whose injection rows start at first.
func newInjectionRows(first int) []kernel.Row {
	rows := kernel.NewRows(first + injectionRows)
	for i := range kernel.Lanes {
		setLane(&rows[first+i], i, true)
	}
	return rows
}

// An injection forces one place of a network in one lane.
type injection struct {
	place
	order int32
	lane  int16
	value kernel.Slot // a constant row
}

// appendInjections adds those of each lane's faults, in the order that they act.
func (n *network) appendInjections(all []injection, lanes int, faultsOf func(lane int) []faults.Fault) []injection {
	all = slices.Grow(all, lanes*n.rails)
	for lane := range lanes {
		for _, f := range faultsOf(lane) {
			for order, at := range n.placesOf(f.Site) {
				all = append(all, injection{at, order, int16(lane), kernel.Zeros})
				if at.inverted != (f.Value == logic.One) {
					all[len(all)-1].value = kernel.Ones
				}
			}
		}
	}
	slices.SortFunc(all, func(a, b injection) int {
		return cmp.Compare(int64(a.node)<<32|int64(a.order), int64(b.node)<<32|int64(b.order))
	})
	return all
}

// inject appends an operation with the injections at its node, which are the
// first of all, and returns the others. The injection rows start at first.
func inject(ops []kernel.Op, op kernel.Op, all []injection, first int) ([]kernel.Op, []injection) {
	operands, count := op.Operands(), 0
	force := func(in injection, dst, from kernel.Slot) kernel.Slot {
		ops = append(ops, kernel.Op{Dst: dst, If: kernel.SlotOf(first + int(in.lane)), Then: in.value, Else: from})
		return dst
	}
	for ; count < len(all) && all[count].node == all[0].node; count++ {
		if j := all[count].operand; j != itsResult {
			operands[j] = force(all[count], kernel.SlotOf(first+operandRows+int(j)), operands[j])
		}
	}
	ops = append(ops, kernel.NewOp(op.Dst, operands))
	for _, in := range all[:count] {
		if in.operand == itsResult {
			force(in, op.Dst, op.Dst)
		}
	}
	return ops, all[count:]
}
