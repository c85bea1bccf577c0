package faults

import (
	"slices"

	"example.com/faust/catalogs"
	"example.com/faust/circuit"
)

// Options choose the faults of All.
type Options struct {
	Model Model
	// NoCollapse keeps equivalent faults apart. Only Stuck is ever collapsed.
	NoCollapse bool
}

// All gives each single fault of a model a machine, in the order of the leads.
func All(c *circuit.Circuit, options Options) *List {
	l := None(c, options.Model)
	all := make([]Fault, 0, 4*c.Len())
	stems := make([]int32, c.Len()) // where each lead's faults start in all
	for lead := range c.Leads() {
		stems[lead] = int32(len(all))
		all = l.sites.appendAll(all, lead)
	}
	if options.Model == Stuck && !options.NoCollapse {
		l.collapse(all, stems)
		return l
	}
	l.machines = slices.Grow(l.machines, len(all))
	for i := range all {
		l.machines = append(l.machines, all[i:i+1:i+1])
	}
	return l
}

// collapse keeps, of each set of equivalent faults, the one furthest downstream.
func (l *List) collapse(all []Fault, stems []int32) {
	kept := make([]int32, len(all))
	for i, f := range all {
		kept[i] = int32(i)
		if next, ok := l.sites.downstream(f); ok {
			kept[i] = stems[next.Lead] + int32(next.Value)
		}
	}
	// Backwards along the signal, each stem's own answer is final before it is needed.
	for _, lead := range slices.Backward(l.Circuit().Order()) {
		if l.sites.carriesFaults(lead) {
			kept[stems[lead]], kept[stems[lead]+1] = kept[kept[stems[lead]]], kept[kept[stems[lead]+1]]
		}
	}
	hidden := make([]int32, len(all))
	for i := range kept {
		kept[i] = kept[kept[i]]
		hidden[kept[i]]++
	}
	machine := make([]int32, len(all))
	room := make([]Fault, len(all))
	l.collapsed, l.equivalents = true, [][]Fault{nil}
	for i := range all {
		if int(kept[i]) == i {
			machine[i] = int32(len(l.machines))
			l.machines = append(l.machines, all[i:i+1:i+1])
			l.equivalents, room = append(l.equivalents, room[:0:hidden[i]]), room[hidden[i]:]
		}
	}
	for i, f := range all {
		if m := machine[kept[i]]; int(kept[i]) != i {
			l.equivalents[m] = append(l.equivalents[m], f)
		}
	}
}

// downstream returns the fault on a gate's lead that equals a fault at its input.
func (s *sites) downstream(f Fault) (Fault, bool) {
	p := f.pin()
	if f.Place != Input {
		readers := s.circuit.Readers(f.Lead)
		// Under scan, a closed latch shows its own lead at the output q/D.
		observed := s.circuit.Function(f.Lead) == catalogs.LATCH && s.circuit.Options().Scan
		if f.Place != Stem || s.readers[f.Lead] != 1 || len(readers) != 1 || observed {
			return Fault{}, false
		}
		p = readers[0]
	}
	if !s.hasInputSites(p.Gate) {
		return Fault{}, false
	}
	value, forced := s.forces(p, f.Value)
	return Fault{Site{Lead: p.Gate}, value}, forced
}
