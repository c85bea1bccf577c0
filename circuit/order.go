package circuit

import (
	"container/heap"
	"iter"
	"slices"

	"example.com/faust/catalogs"
)

// step returns the lead that stands for l in the dependency graph, where an
// FF1 and its FF0 are one node.
func (c *Circuit) step(l Lead) Lead {
	if c.functions[l] == catalogs.FF0 {
		return l - 1
	}
	return l
}

// lastOf returns the last lead of a step.
func (c *Circuit) lastOf(step Lead) Lead {
	if c.functions[step] == catalogs.FF1 {
		return step + 1
	}
	return step
}

// dependents yields the pins that must be evaluated after a step. An FBK has
// none: that is how it breaks a loop.
func (c *Circuit) dependents(step Lead) iter.Seq[Pin] {
	return func(yield func(Pin) bool) {
		if c.functions[step] == catalogs.FBK {
			return
		}
		for l := step; l <= c.lastOf(step); l++ {
			for _, p := range c.Readers(l) {
				if c.Propagates(p) && !yield(p) {
					return
				}
			}
		}
	}
}

// sortLeads finds the topological order nearest to the file's: of the steps
// that are ready, the one defined first goes next.
func (c *Circuit) sortLeads() {
	waits := make([]int32, c.Len())
	for l := range c.Leads() {
		if c.step(l) == l {
			for p := range c.dependents(l) {
				waits[c.step(p.Gate)]++
			}
		}
	}
	var ready readySteps
	for l := range c.Leads() {
		if c.step(l) == l && waits[l] == 0 && c.functions[l] != catalogs.FBK {
			// Inputs and flip-flops may be defined late, and must not hold
			// their readers back.
			place := l
			for p := range c.dependents(l) {
				place = min(place, c.step(p.Gate))
			}
			ready = append(ready, readyStep{place, l})
		}
	}
	heap.Init(&ready)
	c.order = make([]Lead, 0, c.Len())
	for len(ready) > 0 {
		step := heap.Pop(&ready).(readyStep).step
		c.place(step)
		for p := range c.dependents(step) {
			next := c.step(p.Gate)
			if waits[next]--; waits[next] == 0 && c.functions[next] != catalogs.FBK {
				heap.Push(&ready, readyStep{next, next})
			}
		}
	}
}

// place appends a step to the order, and after it the FBKs that it feeds.
func (c *Circuit) place(step Lead) {
	var pending []Lead
	pushFeedbacks := func(l Lead) {
		for _, p := range slices.Backward(c.Readers(l)) {
			if c.functions[p.Gate] == catalogs.FBK {
				pending = append(pending, p.Gate)
			}
		}
	}
	c.order = append(c.order, step)
	if last := c.lastOf(step); last != step {
		c.order = append(c.order, last)
		pushFeedbacks(last)
	}
	for pushFeedbacks(step); len(pending) > 0; {
		f := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		c.order = append(c.order, f)
		pushFeedbacks(f)
	}
}

type readyStep struct{ place, step Lead }

// readySteps is a heap with the earliest place on top.
type readySteps []readyStep

func (h readySteps) Len() int      { return len(h) }
func (h readySteps) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *readySteps) Push(x any)   { *h = append(*h, x.(readyStep)) }

func (h readySteps) Less(i, j int) bool {
	return h[i].place < h[j].place || h[i].place == h[j].place && h[i].step < h[j].step
}

func (h *readySteps) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// Depth returns the number of gates on the longest path that passes no
// flip-flop and no FBK.
func (c *Circuit) Depth() int {
	depth := make([]int, c.Len())
	for _, l := range c.order {
		if c.step(l) == l {
			for p := range c.dependents(l) {
				if c.functions[p.Gate] != catalogs.FBK {
					next := c.step(p.Gate)
					depth[next] = max(depth[next], depth[l]+1)
				}
			}
		}
	}
	return slices.Max(depth)
}
