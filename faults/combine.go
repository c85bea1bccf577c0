package faults

import (
	"fmt"

	"example.com/faust/logic"
)

// A multiple gathers the faults of one machine, no two of them at one site.
type multiple struct {
	faults []Fault
	values map[Site]logic.Value
}

// add keeps a fault unless its site is taken. If it is, it returns the fault there.
func (m *multiple) add(f Fault) (other Fault, taken bool) {
	if value, taken := m.values[f.Site]; taken {
		return Fault{f.Site, value}, true
	}
	if m.values == nil {
		m.values = map[Site]logic.Value{}
	}
	m.values[f.Site] = f.Value
	m.faults = append(m.faults, f)
	return Fault{}, false
}

func (s *sites) clash(first, second Fault) error {
	return fmt.Errorf("%s and %s cannot be in one machine", s.name(first), s.name(second))
}

// Combine returns a list of one machine that has every fault of the lists,
// which must be of one circuit.
func Combine(first *List, more ...*List) (*List, error) {
	var all multiple
	for _, list := range append([]*List{first}, more...) {
		for _, f := range list.faults {
			if other, taken := all.add(f); taken && other != f {
				return nil, first.sites.clash(other, f)
			}
		}
	}
	combined := &List{sites: first.sites}
	combined.addMachine(all.faults)
	return combined, nil
}

// Together returns a list with a machine for each set, which has the faults of all
// the set's machines. Of two faults at one site, the earlier counts.
func (l *List) Together(sets [][]int) *List {
	together := &List{sites: l.sites}
	for _, set := range sets {
		var all multiple
		for _, m := range set {
			for _, f := range l.Faults(m) {
				all.add(f)
			}
		}
		together.addMachine(all.faults)
	}
	return together
}
