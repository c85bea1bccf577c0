package circuit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/faust/catalogs"
)

// namedInWarning is how many of a loop's leads its warning lists.
const namedInWarning = 8

// breakLoops gives each loop that nothing breaks an FBK, on its last lead. So a step
// is cut from those of its readers that lead back to it by no later step.
func (b *Builder) breakLoops() {
	c := b.c
	edges := make([]edge, 0, len(c.fanin.items))
	for l := range c.Leads() {
		if c.step(l) == l {
			for p := range c.dependents(l) {
				edges = append(edges, edge{from: l, to: c.step(p.Gate), pin: p})
			}
		}
	}
	finder := newLoopFinder(c.Len())
	var cuts []Pin
	finder.find(edges, func(last Lead, closing []edge) {
		for _, e := range closing {
			if e.from == last {
				cuts = append(cuts, e.pin)
			}
		}
		if !c.warnings.Full() {
			b.warnOfLoop(finder.tangle(last))
		}
	})
	c.insertFeedbacks(cuts)
}

func (b *Builder) warnOfLoop(tangle []Lead) {
	var names []string
	end := tangle[len(tangle)-1]
	tangle = slices.DeleteFunc(tangle, func(l Lead) bool { return b.c.kinds[l] == Hidden && l != end })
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
	slices.SortStableFunc(cuts, func(p, q Pin) int { return cmp.Compare(c.Driver(p), c.Driver(q)) })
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
