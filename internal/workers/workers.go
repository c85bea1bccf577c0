// Package workers shares independent pieces of work among the cores.
package workers

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Count returns the number of workers that a Jobs option asks for. Zero means
// every core, and more than that would only cost memory.
func Count(jobs int) int {
	if cores := runtime.GOMAXPROCS(0); jobs < 1 || jobs > cores {
		return cores
	}
	return jobs
}

// Together runs the tasks side by side, on at most count workers.
func Together(count int, tasks ...func()) {
	_ = Each(context.Background(), count, len(tasks), func(_, i int) { tasks[i]() }) // that context never ends
}

// Each calls do for every piece from 0 to pieces-1, unless ctx ends first.
// Calls with the same worker number, which is below count, never overlap.
func Each(ctx context.Context, count, pieces int, do func(worker, piece int)) error {
	var next atomic.Int64
	work := func(worker int) {
		for ctx.Err() == nil {
			piece := int(next.Add(1)) - 1
			if piece >= pieces {
				return
			}
			do(worker, piece)
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(count, pieces); worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
	return ctx.Err()
}
