// Gen writes the vector kernels. It is a module of its own so that those who
// build faust do not need avo.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Sizes and offsets, in bytes, of the kernel package's types. Its tests hold
// them to the Go declarations.
const (
	opSize, opDst, opIf, opThen, opElse, opFlip = 20, 0, 4, 8, 12, 16
	wakeSize, wakeWord, wakeMask                = 16, 0, 8
	graphOps, graphStarts, graphWakes           = 0, 24, 48
	scratchPending, scratchChanged              = 0, 24
)

func main() {
	build.ConstraintExpr("!purego")
	for _, unit := range []vectorUnit{avx512{}, avx2{}} {
		run(unit)
		propagate(unit)
	}
	build.Generate()
}

// pointer loads a parameter that points to one of the kernel package's types.
func pointer(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func load(from operand.Mem) reg.GPVirtual {
	r := build.GP64()
	build.MOVQ(from, r)
	return r
}

// row returns the address of the row that one field of an Op names.
func row(rows, op reg.Register, field int) operand.Mem {
	slot := build.GP64()
	build.MOVL(operand.Mem{Base: op, Disp: field}, slot.As32())
	return operand.Mem{Base: rows, Index: slot, Scale: 1}
}

func compute(unit vectorUnit, value []reg.VecVirtual, rows, op reg.Register) {
	unit.compute(value, row(rows, op, opIf), row(rows, op, opThen), row(rows, op, opElse), row(rows, op, opFlip))
}
