package circuit

import (
	"iter"
	"math/bits"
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
// that are ready, the one defined first goes next. It leaves out what a loop
// holds back.
func (c *Circuit) sortLeads() {
	waits := make([]int32, c.Len())
	for l := range c.Leads() {
		if c.step(l) == l {
			for p := range c.dependents(l) {
				waits[c.step(p.Gate)]++
			}
		}
	}
	var ready, sources readySteps
	for l := range c.Leads() {
		if c.step(l) == l && waits[l] == 0 && c.functions[l] != catalogs.FBK {
			// Inputs and flip-flops may be defined late, and must not hold
			// their readers back.
			place := l
			for p := range c.dependents(l) {
				place = min(place, c.step(p.Gate))
			}
			sources = append(sources, uint64(place)<<32|uint64(l))
		}
	}
	slices.Sort(sources)
	c.order = make([]Lead, 0, c.Len())
	// Each source joins the heap only when its turn comes, which keeps that small.
	for len(ready)+len(sources) > 0 {
		if len(sources) > 0 && (len(ready) == 0 || sources[0] < ready[0]) {
			ready.push(Lead(sources[0]>>32), Lead(uint32(sources[0])))
			sources = sources[1:]
		}
		step := ready.pop()
		c.place(step)
		for p := range c.dependents(step) {
			next := c.step(p.Gate)
			waits[next]--
			if waits[next] == 0 && c.functions[next] != catalogs.FBK {
				ready.push(next, next)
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
	pushFeedbacks(step)
	for len(pending) > 0 {
		f := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		c.order = append(c.order, f)
		pushFeedbacks(f)
	}
}

// readySteps is a heap with the earliest place on top. Package container/heap
// would take a third of the time that it takes to read a netlist.
type readySteps []uint64

func (h *readySteps) push(place, step Lead) {
	*h = append(*h, 0)
	h.raise(len(*h)-1, uint64(place)<<32|uint64(step))
}

// raise fills the hole at i with a key, or with what is above that key.
func (h *readySteps) raise(i int, key uint64) {
	keys := *h
	for ; i > 0 && keys[(i-1)/2] > key; i = (i - 1) / 2 {
		keys[i] = keys[(i-1)/2]
	}
	keys[i] = key
}

func (h *readySteps) pop() Lead {
	keys := *h
	top, last, i := keys[0], len(keys)-1, 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		_, second := bits.Sub64(keys[child+1], keys[child], 0) // with no branch
		child += int(second)
		keys[i] = keys[child]
	}
	h.raise(i, keys[last])
	*h = keys[:last]
	return Lead(uint32(top))
}

// Depth returns the number of gates on the longest path that passes no
// flip-flop and no FBK. A cell is one gate.
func (c *Circuit) Depth() int {
	depth := make([]int32, c.Len()) // by step; an FBK's stays 0
	for _, l := range c.order {
		if c.functions[l] == catalogs.FBK {
			continue
		}
		gates := int32(1)
		if c.kinds[l] == Hidden {
			gates = 0
		}
		for i, input := range c.Fanin(l) {
			if c.Propagates(Pin{l, int32(i)}) {
				depth[c.step(l)] = max(depth[c.step(l)], depth[c.step(input)]+gates)
			}
		}
	}
	return int(slices.Max(depth))
}
