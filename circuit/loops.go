package circuit

import (
	"fmt"
	"slices"
	"strings"

	"example.com/faust/catalogs"
)

// namedInWarning is how many of a loop's leads its warning lists.
const namedInWarning = 8

// breakLoops gives each loop that nothing breaks an FBK, on its last lead.
// Breaking a tangle of loops there may leave smaller ones, which get the same.
func (b *Builder) breakLoops() {
	c := b.c
	finder := newLoopFinder(c)
	var steps []Lead
	for l := range c.Leads() {
		if c.step(l) == l {
			steps = append(steps, l)
		}
	}
	var cuts []Pin
	for tangles := finder.tangles(steps); len(tangles) > 0; {
		tangle := tangles[len(tangles)-1]
		last := tangle[len(tangle)-1]
		for p := range c.dependents(last) {
			if _, inside := slices.BinarySearch(tangle, c.step(p.Gate)); inside {
				cuts = append(cuts, p)
			}
		}
		b.warnOfLoop(tangle)
		tangles = append(tangles[:len(tangles)-1], finder.tangles(tangle[:len(tangle)-1])...)
	}
	if len(cuts) > 0 {
		c.insertFeedbacks(cuts)
	}
}

func (b *Builder) warnOfLoop(tangle []Lead) {
	var names []string
	end := tangle[len(tangle)-1]
	tangle = slices.DeleteFunc(slices.Clone(tangle), func(l Lead) bool { return b.c.kinds[l] == Hidden && l != end })
	for _, step := range tangle[:min(len(tangle), namedInWarning)] {
		names = append(names, b.c.names[step:b.c.lastOf(step)+1]...)
	}
	list := strings.Join(names, ", ")
	if len(tangle) > namedInWarning {
		list += fmt.Sprintf(" and %d more", len(tangle)-namedInWarning)
	}
	last := b.definition(end)
	b.c.warnings.Add(b.file.Warnf(last.Offset, "combinational loop through %s; it gets a feedback lead after %s", list, last.Name).
		Mend("to choose the place yourself, break the loop with an FBK"))
}

// insertFeedbacks makes each pin read its lead through an implied FBK.
func (c *Circuit) insertFeedbacks(cuts []Pin) {
	slices.SortStableFunc(cuts, func(p, q Pin) int { return int(c.Driver(p) - c.Driver(q)) })
	source, feedback := NoLead, NoLead
	for _, p := range cuts {
		if l := c.Driver(p); l != source {
			name := c.names[l] + ".FBK"
			for c.find(name) != NoLead {
				name += "_"
			}
			source, feedback = l, c.addLead(name, catalogs.FBK, Implied, 1)
			c.Fanin(feedback)[0] = source
		}
		c.Fanin(p.Gate)[p.Index] = feedback
	}
	c.indexReaders()
}

// A loopFinder is Tarjan's search for strongly connected components, with a
// stack of its own because paths can be a million gates long.
type loopFinder struct {
	next       lists[Lead]
	index, low []int32 // index is 0 until a step is visited, and finished outside the search
}

const finished = 1<<31 - 1

func newLoopFinder(c *Circuit) *loopFinder {
	f := &loopFinder{index: slices.Repeat([]int32{finished}, c.Len()), low: make([]int32, c.Len())}
	for l := range c.Leads() {
		if c.step(l) == l {
			for p := range c.dependents(l) {
				f.next.items = append(f.next.items, c.step(p.Gate))
			}
		}
		f.next.end()
	}
	return f
}

// tangles returns each component among the steps that holds a loop, sorted.
func (f *loopFinder) tangles(steps []Lead) (found [][]Lead) {
	type frame struct {
		step Lead
		edge int
		base int // where the step stands in open
	}
	var (
		path  []frame
		open  []Lead
		count int32
	)
	visit := func(l Lead) {
		count++
		f.index[l], f.low[l] = count, count
		path = append(path, frame{step: l, base: len(open)})
		open = append(open, l)
	}
	for _, l := range steps {
		f.index[l] = 0
	}
	for _, root := range steps {
		if f.index[root] == 0 {
			visit(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			l, next := top.step, f.next.at(int(top.step))
			if top.edge < len(next) {
				to := next[top.edge]
				top.edge++
				if f.index[to] == 0 {
					visit(to)
				} else {
					f.low[l] = min(f.low[l], f.index[to])
				}
				continue
			}
			path = path[:len(path)-1]
			if f.low[l] < f.index[l] {
				parent := path[len(path)-1].step
				f.low[parent] = min(f.low[parent], f.low[l])
				continue
			}
			component := open[top.base:]
			if len(component) > 1 || slices.Contains(next, l) {
				found = append(found, slices.Sorted(slices.Values(component)))
			}
			for _, member := range component {
				f.index[member] = finished
			}
			open = open[:top.base]
		}
	}
	return found
}
