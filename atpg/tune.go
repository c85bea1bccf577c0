package atpg

import (
	"fmt"
	"os"
	"strconv"
	"syscall"
)

func env(n string, d int) int {
	if v, err := strconv.Atoi(os.Getenv(n)); err == nil {
		return v
	}
	return d
}

var (
	tPatience  = env("PAT", 8)
	tConflicts = env("CONF", 10)
	tPack      = env("PACK", 100000)
	tPrune     = env("PRUNE", 30000)
	tRounds    = env("ROUNDS", 3)
	tIdle      = env("IDLE", 2)
	tSucc      = env("SUCC", 0)
	tRev = env("REV", 0)
	tV         = env("V", 0)
)

func trace(what string, n int, g *generator) {
	if tV > 0 {
		var r syscall.Rusage
		syscall.Getrusage(0, &r)
		fmt.Printf("   %s %d effort %dk conflicts %d cpu %.2f\n", what, n, g.engine.effort()/1000, g.solver.Conflicts, float64(r.Utime.Nano())/1e9)
	}
}
