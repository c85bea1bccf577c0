package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A vectorUnit writes the instructions that handle one row.
type vectorUnit interface {
	name() string
	// registers returns enough of them to hold a row.
	registers() []reg.VecVirtual
	compute(value []reg.VecVirtual, cond, then, otherwise, flip operand.Mem)
	store(value []reg.VecVirtual, to operand.Mem)
	// compare sets the zero flag if the value equals the row.
	compare(value []reg.VecVirtual, with operand.Mem)
}

type avx512 struct{}

func (avx512) name() string { return "AVX512" }

func (avx512) registers() []reg.VecVirtual { return []reg.VecVirtual{build.ZMM()} }

func (avx512) compute(value []reg.VecVirtual, cond, then, otherwise, flip operand.Mem) {
	const choose = 0xca // the truth table of: first ? second : third
	chosen := build.ZMM()
	build.VMOVDQU64(cond, value[0])
	build.VMOVDQU64(then, chosen)
	build.VPTERNLOGQ(operand.U8(choose), otherwise, chosen, value[0])
	build.VPXORQ(flip, value[0], value[0])
}

func (avx512) store(value []reg.VecVirtual, to operand.Mem) { build.VMOVDQU64(value[0], to) }

func (avx512) compare(value []reg.VecVirtual, with operand.Mem) {
	const notEqual = 4
	differing := build.K()
	build.VPCMPQ(operand.U8(notEqual), with, value[0], differing)
	build.KORTESTW(differing, differing)
}

// avx2 takes a row in two halves.
type avx2 struct{}

const halfRow = 32

func (avx2) name() string { return "AVX2" }

func (avx2) registers() []reg.VecVirtual { return []reg.VecVirtual{build.YMM(), build.YMM()} }

func (avx2) compute(value []reg.VecVirtual, cond, then, otherwise, flip operand.Mem) {
	for half, v := range value {
		at, base := half*halfRow, build.YMM()
		build.VMOVDQU(otherwise.Offset(at), base)
		build.VPXOR(then.Offset(at), base, v)
		build.VPXOR(flip.Offset(at), base, base)
		build.VPAND(cond.Offset(at), v, v)
		build.VPXOR(base, v, v)
	}
}

func (avx2) store(value []reg.VecVirtual, to operand.Mem) {
	for half, v := range value {
		build.VMOVDQU(v, to.Offset(half*halfRow))
	}
}

func (avx2) compare(value []reg.VecVirtual, with operand.Mem) {
	low, high := build.YMM(), build.YMM()
	build.VPXOR(with, value[0], low)
	build.VPXOR(with.Offset(halfRow), value[1], high)
	build.VPOR(low, high, low)
	build.VPTEST(low, low)
}
