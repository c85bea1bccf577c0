package sim

import (
	"example.com/faust/circuit"
	"example.com/faust/faults"
	"example.com/faust/sim/internal/kernel"
)

// A plan is a circuit compiled for the pattern-parallel engine.
//
// Inverting a node changes the outputs in the patterns where it is observable.
// A node with one reader is observable where that reader is and passes the
// change on: that is traced backwards, with no simulation. Only a stem, a node
// with several readers, is simulated, and only as far as its dominator.
type plan struct {
	graph    *graph
	forward  kernel.Graph // the good machine: the graph with its copies left out
	backward []kernel.Op  // the observability of every node, from the stems'
	nodes    []nodePlan
	stems    []stem
	outputs  lists // the columns that each forward operation is observed in
	rows     int
}

type nodePlan struct {
	value, observable kernel.Slot
	stem              int32 // the first at or after the node, or noStem
	// exit is where its effect leaves for the outputs: a stem with no
	// dominator, or else the complement of an output's column.
	exit int32
}

const noStem = -1

type stem struct {
	op, stop int32       // in forward; stop is -1 for an exit
	next     int32       // the stem after its dominator, or noStem
	reaches  kernel.Slot // the patterns in which inverting it changes stop, or any output
}

// lists holds a list of numbers for each index.
type lists struct{ starts, items []uint32 }

func (l lists) at(i uint32) []uint32 { return l.items[l.starts[i]:l.starts[i+1]] }

// newLists calls pairs twice: to count, and to fill.
func newLists(n int, pairs func(add func(index, item int))) lists {
	starts := make([]uint32, n+2)
	pairs(func(index, _ int) { starts[index+2]++ })
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	items := make([]uint32, starts[n+1])
	pairs(func(index, item int) {
		items[starts[index+1]] = uint32(item)
		starts[index+1]++
	})
	return lists{starts[:n+1], items}
}

func newPlan(c *circuit.Circuit) (*plan, error) {
	g := newGraph(c)
	if err := checkSize(c, g.next); err != nil {
		return nil, err
	}
	p := &plan{graph: g, nodes: make([]nodePlan, len(g.ops))}
	readers, dominator := g.dominators()
	p.planForward(readers, dominator)
	p.planWakes()
	p.planBackward(readers, dominator)
	p.outputs = newLists(len(p.forward.Ops), func(add func(op, column int)) {
		for column, n := range g.observed {
			if op := nodeOf(p.nodes[n].value); op >= 0 {
				add(int(op), column)
			}
		}
	})
	return p, checkSize(c, p.rows)
}

func (p *plan) value(s kernel.Slot) kernel.Slot {
	if n := nodeOf(s); n >= 0 {
		return p.nodes[n].value
	}
	return s
}

func (p *plan) planForward(readers []int32, dominator []node) {
	g := p.graph
	isInput := make([]bool, len(g.ops))
	for _, n := range g.inputs {
		isInput[n] = true
	}
	e := emitter{next: kernel.Constants}
	for n, op := range g.ops {
		isCopy := op.If == kernel.Ones && op.Flip == kernel.Zeros
		switch value := &p.nodes[n].value; {
		case isInput[n]:
			*value = e.op(kernel.Ones, kernel.SlotOf(e.next), kernel.Zeros, kernel.Zeros) // keeps its row as it is
		case dominator[n] == noNode:
		case isCopy && readers[n] <= 1:
			*value = p.value(op.Then)
		default:
			*value = e.op(p.value(op.If), p.value(op.Then), p.value(op.Else), p.value(op.Flip))
		}
	}
	p.forward.Ops = e.ops
}

func (p *plan) planWakes() {
	f := &p.forward
	readers := newLists(len(f.Ops), func(add func(source, reader int)) {
		for i, op := range f.Ops {
			for _, operand := range operands(op) {
				if source := int(nodeOf(operand)); source >= 0 && source != i {
					add(source, i)
				}
			}
		}
	})
	f.Starts, f.Wakes = make([]uint32, len(f.Ops)+1), make([]kernel.Wake, 0, len(readers.items))
	for i := range uint32(len(f.Ops)) {
		for _, reader := range readers.at(i) {
			if n := len(f.Wakes); n == int(f.Starts[i]) || f.Wakes[n-1].Word != uint64(reader/64) {
				f.Wakes = append(f.Wakes, kernel.Wake{Word: uint64(reader / 64)})
			}
			f.Wakes[len(f.Wakes)-1].Mask |= 1 << (reader % 64)
		}
		f.Starts[i+1] = uint32(len(f.Wakes))
	}
}

func (p *plan) planBackward(readers []int32, dominator []node) {
	g := p.graph
	e := emitter{next: kernel.Constants + len(p.forward.Ops)}
	for column, n := range g.observed {
		p.nodes[n].observable, p.nodes[n].stem, p.nodes[n].exit = kernel.Ones, noStem, ^int32(column)
	}
	for n := len(g.ops) - 1; n >= 0; n-- {
		this, d := &p.nodes[n], dominator[n]
		switch {
		case d == noNode:
			this.stem = noStem
		case readers[n] == 1:
			this.stem, this.exit = p.nodes[d].stem, p.nodes[d].exit
			this.observable = p.traceBack(&e, g.ops[n].Dst, g.ops[d], p.nodes[d].observable)
		case readers[n] > 1:
			s := stem{op: nodeOf(this.value), stop: -1, next: noStem, reaches: kernel.SlotOf(e.next)}
			e.next++
			this.stem, this.exit, this.observable = int32(len(p.stems)), int32(len(p.stems)), s.reaches
			if int(d) < len(g.ops) {
				s.stop, s.next, this.exit = nodeOf(p.nodes[d].value), p.nodes[d].stem, p.nodes[d].exit
				e.ops = append(e.ops, kernel.Op{Dst: s.reaches, If: s.reaches, Then: p.nodes[d].observable})
			}
			p.stems = append(p.stems, s)
		}
	}
	p.backward, p.rows = e.ops, e.next
}

// traceBack returns where an operand is observable, given where its one reader is.
func (p *plan) traceBack(e *emitter, operand kernel.Slot, reader kernel.Op, observable kernel.Slot) kernel.Slot {
	where := func(s kernel.Slot) kernel.Slot {
		if s == kernel.Ones {
			return observable
		}
		return e.op(s, observable, kernel.Zeros, kernel.Zeros)
	}
	unless := func(s kernel.Slot) kernel.Slot { return e.op(s, kernel.Zeros, observable, kernel.Zeros) }
	cond, then, otherwise := p.value(reader.If), p.value(reader.Then), p.value(reader.Else)
	switch {
	case operand == reader.Flip:
		return observable
	case operand == reader.Then:
		return where(cond)
	case operand == reader.Else:
		return unless(cond)
	case otherwise == kernel.Zeros:
		return where(then)
	case then == kernel.Zeros:
		return where(otherwise)
	case then == kernel.Ones:
		return unless(otherwise)
	}
	return where(e.op(kernel.Ones, then, kernel.Zeros, otherwise))
}

// A probe is what the engine needs to know of one machine's fault.
type probe struct {
	nodePlan
	stuck uint64 // all ones or all zeros
}

func (p *plan) probe(f faults.Fault) probe {
	n := p.graph.node(f.Site)
	if n == noNode {
		return probe{nodePlan: nodePlan{stem: noStem}}
	}
	return probe{p.nodes[n], -uint64(f.Value)}
}
