package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// smallHeap is the size up to which collecting garbage costs more than it saves.
const smallHeap = 96 << 20

// tuneMemory puts the first collection off, unless the user has tuned the runtime.
// Most runs are over before it, and would spend a third of their time in it.
func tuneMemory() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	percent, limit := debug.SetGCPercent(-1), debug.SetMemoryLimit(smallHeap)
	runtime.AddCleanup(new([64]byte), func(int) {
		debug.SetGCPercent(percent / 2)
		debug.SetMemoryLimit(limit)
	}, 0)
}
