package sim

import (
	"slices"

	"example.com/faust/circuit"
	"example.com/faust/faults"
	"example.com/faust/sim/internal/kernel"
)

// A node is an operation of a graph, by its index.
type node = int32

const noNode node = -1

// A graph is a circuit with no state as a list of operations in which every
// fault site is the result of one, and so can be inverted on its own.
type graph struct {
	compiler
	leads    []signal
	inputs   []node // by column
	observed []node // by column
	pinBase  []int32
	pins     []node // by pinBase and pin
	branches map[circuit.Lead]node
	gateRow  int // the first row made for the gate being compiled
}

func nodeOf(s kernel.Slot) node { return node(s.Index() - kernel.Constants) }

func newGraph(c *circuit.Circuit) *graph {
	g := &graph{leads: make([]signal, c.Len()), pinBase: make([]int32, c.Len()+1), branches: map[circuit.Lead]node{}}
	g.compiler = compiler{emitter: emitter{next: kernel.Constants}, wiring: g, circuit: c}
	for l := range c.Leads() {
		g.pinBase[l+1] = g.pinBase[l] + int32(len(c.Fanin(l)))
	}
	g.pins = slices.Repeat([]node{noNode}, int(g.pinBase[c.Len()]))
	g.ops = make([]kernel.Op, 0, 2*len(g.pins)+c.Len()+2*len(c.Outputs()))
	column := slices.Repeat([]int32{-1}, c.Len())
	for i, l := range c.Inputs() {
		column[l] = int32(i)
	}
	g.inputs = make([]node, len(c.Inputs()))
	for _, l := range c.Order() {
		if g.gateRow = g.next; column[l] >= 0 {
			g.leads[l] = g.copy(zero)
			g.inputs[column[l]] = nodeOf(g.leads[l].low)
		}
		g.leads[l] = g.evaluate(l)
	}
	for _, o := range c.Outputs() {
		g.observed = append(g.observed, nodeOf(g.copy(g.observe(o)).low))
	}
	return g
}

func (g *graph) lead(l circuit.Lead) signal { return g.leads[l] }

// through makes a site a node of its own, once however often it is read.
func (g *graph) through(site faults.Site, v signal) signal {
	if site.Place == faults.Stem {
		if g.isLast(v.low, g.gateRow) {
			return v
		}
		return g.copy(v)
	}
	n := g.node(site)
	if n != noNode {
		return binary(g.ops[n].Dst)
	}
	v = g.copy(v)
	if site.Place == faults.Input {
		g.pins[g.pinBase[site.Lead]+site.Pin] = nodeOf(v.low)
	} else {
		g.branches[site.Lead] = nodeOf(v.low)
	}
	return v
}

// node returns noNode for a site that nothing reads, such as a clock pin.
func (g *graph) node(site faults.Site) node {
	switch site.Place {
	case faults.Stem:
		return nodeOf(g.leads[site.Lead].low)
	case faults.Input:
		return g.pins[g.pinBase[site.Lead]+site.Pin]
	}
	if n, ok := g.branches[site.Lead]; ok {
		return n
	}
	return noNode
}

// dominators returns, for each node, how many operands read it and the first
// node that all its paths to the outputs cross. That is len(g.ops) where the
// paths never meet, and noNode where there is no path.
func (g *graph) dominators() (readers []int32, dominator []node) {
	sink := node(len(g.ops))
	readers, dominator = make([]int32, sink), slices.Repeat([]node{noNode}, int(sink))
	for _, n := range g.observed {
		dominator[n] = sink
	}
	for n := sink - 1; n >= 0; n-- {
		if dominator[n] == noNode {
			continue
		}
		for _, operand := range operands(g.ops[n]) {
			source := nodeOf(operand)
			if source < 0 {
				continue
			}
			a, b := n, dominator[source]
			for readers[source]++; b != noNode && a != b; {
				if a, b = min(a, b), max(a, b); b == sink {
					a = sink
				} else {
					a = dominator[a]
				}
			}
			dominator[source] = a
		}
	}
	return readers, dominator
}

func operands(op kernel.Op) [4]kernel.Slot { return [...]kernel.Slot{op.If, op.Then, op.Else, op.Flip} }
