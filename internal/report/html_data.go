package report

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/faust/circuit"
	"example.com/faust/difftree"
	"example.com/faust/internal/webpage"
)

const (
	none = -1
	// mostReaders is how many parts on one side of a net a drawing shows.
	mostReaders = 3
	// longestVector is the most digits of a node's outputs that a page has.
	longestVector = 16
)

// A gatherer makes a page's data for some machines: their sites, the parts around
// those, and their ways through the tree.
type gatherer struct {
	*surveyPage
	out *webpage.Data
	// The places in out of what it has so far:
	parts          map[int]int
	nets           map[circuit.Lead]int
	kinds, modules map[string]int
	surrounded     map[int]bool // the parts whose neighbours it has
}

// placeOf returns the place of a key's record, which add makes if there is none yet.
func placeOf[Key comparable](places map[Key]int, key Key, add func() int) int {
	place, known := places[key]
	if !known {
		place = add()
		places[key] = place
	}
	return place
}

func (p *surveyPage) data(machines []int) *webpage.Data {
	g := gatherer{
		surveyPage: p, parts: map[int]int{}, surrounded: map[int]bool{}, nets: map[circuit.Lead]int{}, kinds: map[string]int{}, modules: map[string]int{},
		out: &webpage.Data{
			Start: cmp.Or(p.start, webpage.FaultLink(1)), Leaf: p.leafWord(), Partial: len(machines) < p.Faults.Len(),
			Outputs: p.Faults.Circuit().OutputNames(), Modules: []string{}, Statuses: statuses[:],
		},
	}
	for _, m := range machines {
		g.addFault(m)
	}
	if p.root != nil {
		g.addTree(machines)
	}
	return g.out
}

func (g gatherer) addFault(machine int) {
	record, present := g.Record(machine), g.Faults.Faults(machine)
	fault := webpage.Fault{Machine: machine, Status: int(g.status(machine)), FirstTest: record.FirstTest, Class: none, Present: len(present)}
	if g.Counted {
		fault.Tests = record.Tests
	}
	place := g.out.Faults.Add(fault)
	for _, f := range g.Faults.StandsFor(machine) {
		spot := g.where.Locate(f.Site)
		g.out.Sites.Add(webpage.Site{Name: g.Faults.FaultName(f), Fault: place, Part: g.part(spot.Part), Pin: spot.Pin, Value: int(f.Value)})
		g.addNeighbours(spot.Part)
	}
}

func (g gatherer) addNeighbours(part int) {
	if g.surrounded[part] {
		return
	}
	g.surrounded[part] = true
	add := func(parts []int) {
		for _, neighbour := range parts[:min(len(parts), mostReaders)] {
			g.part(neighbour)
		}
	}
	for _, pin := range g.where.Parts[part].Pins {
		if pin.Net == circuit.NoLead {
			continue
		}
		if add(g.where.Drivers[pin.Net]); pin.Output {
			add(g.where.Readers[pin.Net])
		}
	}
}

func (g gatherer) part(id int) int {
	return placeOf(g.parts, id, func() int {
		p := g.where.Parts[id]
		kind, part := webpage.Kind{Type: p.Type, Cell: p.Cell}, webpage.Part{Name: p.Name, Module: g.module(g.where.module(p.Lead))}
		for i, pin := range p.Pins {
			if kind.Pins, part.Nets = append(kind.Pins, pin.Name), append(part.Nets, g.net(pin.Net)); pin.Output {
				kind.Outputs = append(kind.Outputs, i)
			}
		}
		part.Kind = placeOf(g.kinds, fmt.Sprint(kind), func() int { return g.out.Kinds.Add(kind) })
		return g.out.Parts.Add(part)
	})
}

func (g gatherer) module(name string) int {
	return placeOf(g.modules, name, func() int {
		g.out.Modules = append(g.out.Modules, name)
		return len(g.out.Modules) - 1
	})
}

func (g gatherer) net(l circuit.Lead) int {
	if l == circuit.NoLead {
		return none
	}
	return placeOf(g.nets, l, func() int {
		return g.out.Nets.Add(webpage.Net{Name: g.where.netName(l), Readers: len(g.where.Readers[l])})
	})
}

// addTree adds the nodes above the machines, and above the good one.
func (g gatherer) addTree(machines []int) {
	g.out.PassFail = g.Described.Diagnosis.PassFail
	leafOf, kept := g.leafOf(g.root.Classes), []int{0}
	for _, m := range machines {
		kept = append(kept, leafOf[m])
	}
	slices.Sort(kept)
	kept = slices.Compact(kept)
	g.out.Classes = make([]webpage.Class, len(kept))
	for i, m := range machines {
		g.out.Faults[i].Class, _ = slices.BinarySearch(kept, leafOf[m])
	}
	g.addNodes(kept)
	g.addRules(kept)
}

func (g gatherer) addNodes(leaves []int) {
	before := make([]int, len(g.root.Classes)+1) // the faults to the left of each leaf
	for leaf, machines := range g.root.Classes {
		before[leaf+1] = before[leaf] + faultCount(machines)
	}
	add := func(n *difftree.Node, parent int) {
		node := webpage.Node{
			Parent: parent, Test: n.Level, Number: n.Number, Wrong: n.Wrong, Unknown: n.Unknown,
			Faults: before[n.FirstClass+len(n.Classes)] - before[n.FirstClass], Classes: len(n.Classes),
		}
		if len(n.Vector) <= longestVector {
			node.Vector = n.Vector
		}
		g.out.Nodes.Add(node)
	}
	add(g.root, none)
	for nodes, i := []*difftree.Node{g.root}, 0; i < len(nodes); i++ {
		if class, _ := slices.BinarySearch(leaves, nodes[i].FirstClass); len(nodes[i].Children) == 0 {
			g.out.Classes[class] = webpage.Class{Number: leaves[class], Node: i, Rule: none}
		}
		for _, child := range nodes[i].Children {
			if next, _ := slices.BinarySearch(leaves, child.FirstClass); next < len(leaves) && leaves[next] < child.FirstClass+len(child.Classes) {
				add(child, i)
				nodes = append(nodes, child)
			} else {
				g.out.Nodes[i].Omitted++
			}
		}
	}
}

func (g gatherer) addRules(leaves []int) {
	d := Description{Description: g.Described}
	for i, class := range d.Classes {
		place := none
		for _, leaf := range d.Learned.Problem.Classes[class.Number].Events {
			at, kept := slices.BinarySearch(leaves, leaf)
			if !kept {
				continue
			}
			if place == none {
				place = g.out.Rules.Add(webpage.Rule{Lines: d.ruleTexts(i, g.out.Outputs, false)})
				if d.Groups != nil {
					g.out.Rules[place].Group = d.groupName(&page{all: true}, class)
				}
			}
			g.out.Classes[at].Rule, g.out.Classes[at].Confusable = place, class.Confusable
		}
	}
}
