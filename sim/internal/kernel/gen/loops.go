package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// run writes Kernel.Run.
func run(unit vectorUnit) {
	build.TEXT("run"+unit.name(), build.NOSPLIT, "func(ops []byte, rows []byte)")
	op := build.Load(build.Param("ops").Base(), build.GP64())
	left := build.Load(build.Param("ops").Len(), build.GP64())
	rows := build.Load(build.Param("rows").Base(), build.GP64())
	value := unit.registers()
	build.TESTQ(left, left)
	build.JZ(operand.LabelRef("done"))

	build.Label("next")
	compute(unit, value, rows, op)
	unit.store(value, row(rows, op, opDst))
	build.ADDQ(operand.U8(opSize), op)
	build.DECQ(left)
	build.JNZ(operand.LabelRef("next"))

	build.Label("done")
	build.VZEROUPPER()
	build.RET()
}

// propagate writes Kernel.Propagate, in the shape of propagateGo.
func propagate(unit vectorUnit) {
	build.TEXT("propagate"+unit.name(), build.NOSPLIT, "func(graph *byte, rows []byte, s *byte, from, stop uint64) int")
	graph, scratch := pointer("graph"), pointer("s")
	ops := load(operand.Mem{Base: graph, Disp: graphOps})
	starts := load(operand.Mem{Base: graph, Disp: graphStarts})
	wakes := load(operand.Mem{Base: graph, Disp: graphWakes})
	pending := load(operand.Mem{Base: scratch, Disp: scratchPending})
	changed := load(operand.Mem{Base: scratch, Disp: scratchChanged})
	rows := build.Load(build.Param("rows").Base(), build.GP64())
	stop, _ := build.Param("stop").Resolve()
	i, op, dst, word, lastWord := build.GP64(), build.GP64(), build.GP64(), build.GP64(), build.GP64()
	dstRow := operand.Mem{Base: rows, Index: dst, Scale: 1}
	value := unit.registers()
	findOp := func() {
		build.LEAQ(operand.Mem{Base: i, Index: i, Scale: 4}, op)
		build.LEAQ(operand.Mem{Base: ops, Index: op, Scale: opSize / 5}, op)
		build.MOVL(operand.Mem{Base: op, Disp: opDst}, dst.As32())
	}

	build.Load(build.Param("from"), i)
	build.MOVQ(i, word)
	build.SHRQ(operand.U8(6), word)
	build.MOVQ(word, lastWord)
	findOp()
	zeros, ones := operand.Mem{Base: rows}, operand.Mem{Base: rows, Disp: 64}
	unit.compute(value, dstRow, zeros, ones, zeros)

	build.Label("change")
	unit.store(value, dstRow)
	build.MOVL(i.As32(), operand.Mem{Base: changed})
	build.ADDQ(operand.U8(4), changed)
	build.CMPQ(i, stop.Addr)
	build.JEQ(operand.LabelRef("done"))
	wake, end, woken, mask := build.GP64(), build.GP64(), build.GP64(), build.GP64()
	build.MOVL(operand.Mem{Base: starts, Index: i, Scale: 4}, wake.As32())
	build.MOVL(operand.Mem{Base: starts, Index: i, Scale: 4, Disp: 4}, end.As32())
	build.SUBQ(wake, end)
	build.JZ(operand.LabelRef("scan"))
	build.IMUL3Q(operand.U8(wakeSize), wake, wake)
	build.ADDQ(wakes, wake)

	build.Label("wake")
	build.MOVQ(operand.Mem{Base: wake, Disp: wakeWord}, woken)
	build.MOVQ(operand.Mem{Base: wake, Disp: wakeMask}, mask)
	build.ORQ(mask, operand.Mem{Base: pending, Index: woken, Scale: 8})
	build.ADDQ(operand.U8(wakeSize), wake)
	build.DECQ(end)
	build.JNZ(operand.LabelRef("wake"))
	build.CMPQ(woken, lastWord)
	build.CMOVQHI(woken, lastWord)

	build.Label("scan")
	pendingWord := operand.Mem{Base: pending, Index: word, Scale: 8}
	set := load(pendingWord)
	build.TESTQ(set, set)
	build.JNZ(operand.LabelRef("evaluate"))
	build.INCQ(word)
	build.CMPQ(word, lastWord)
	build.JLS(operand.LabelRef("scan"))
	build.JMP(operand.LabelRef("done"))

	build.Label("evaluate")
	build.TZCNTQ(set, i)
	build.BLSRQ(set, set)
	build.MOVQ(set, pendingWord)
	build.MOVQ(word, set)
	build.SHLQ(operand.U8(6), set)
	build.ADDQ(set, i)
	findOp()
	compute(unit, value, rows, op)
	unit.compare(value, dstRow)
	build.JNE(operand.LabelRef("change"))
	build.JMP(operand.LabelRef("scan"))

	build.Label("done")
	build.SUBQ(operand.Mem{Base: pointer("s"), Disp: scratchChanged}, changed)
	build.SHRQ(operand.U8(2), changed)
	build.Store(changed, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}
