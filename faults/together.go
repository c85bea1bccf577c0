package faults

import "slices"

// Together returns a list with a machine for each set, which has the faults of all
// the set's machines. Of two faults at one site, the earlier counts.
func (l *List) Together(sets [][]int) *List {
	together := &List{sites: l.sites}
	var all []Fault
	for _, set := range sets {
		all = all[:0]
		for _, m := range set {
			for _, f := range l.Faults(m) {
				if !slices.ContainsFunc(all, func(g Fault) bool { return g.Site == f.Site }) {
					all = append(all, f)
				}
			}
		}
		together.addMachine(all)
	}
	return together
}
