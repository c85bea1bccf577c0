package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

// runOps moves op past the ops, and leaves the last one's result in value.
func (u unit) runOps(l *labels, value vector, rows, op, count reg.Register) {
	l.each(op, count, opSize, func() {
		u.store(u.compute(value, rows, at(op, opIf)), indexed(rows, load32(at(op, opDst)), 1))
	})
}

func base(slice string) reg.Register { return build.Load(build.Param(slice).Base(), build.GP64()) }

func length(slice string) reg.Register { return build.Load(build.Param(slice).Len(), build.GP64()) }

// run writes Kernel.Run.
func run(u unit) {
	build.TEXT("run"+u.name, build.NOSPLIT, "func(ops, rows []byte)")
	u.runOps(new(labels), u.vector(), base("rows"), base("ops"), length("ops"))
	build.VZEROUPPER()
	build.RET()
}

// collect writes Kernel.Collect.
func collect(u unit) {
	build.TEXT("collect"+u.name, build.NOSPLIT, "func(ops, rows, results []byte, lanes *byte)")
	op, rows, results := base("ops"), base("rows"), base("results")
	lanesRow := at(build.Load(build.Param("lanes"), build.GP64()), 0)
	lanes := u.load(lanesRow)
	seen := apply(u.xor, lanes, lanes, u.vector())
	new(labels).each(op, length("ops"), opSize, func() {
		value := u.compute(u.vector(), rows, at(op, opIf))
		u.store(apply(u.and, lanes, value, value), indexed(results, load32(at(op, opDst)), 1))
		apply(u.or, value, seen, seen)
	})
	u.store(seen, lanesRow)
	build.VZEROUPPER()
	build.RET()
}
