package session

import (
	"math"
	"slices"

	"example.com/faust/catalogs"
	"example.com/faust/circuit"
	"example.com/faust/internal/textfile"
	"example.com/faust/lang"
)

// A point is a row that can be shown: a lead, or an observed point, which
// differs from its lead in a machine with a fault on the branch to it.
type point struct {
	name   string
	lead   circuit.Lead // NoLead for what a flip-flop would store
	output int          // or notOutput
}

const notOutput = -1

var leadGroups = []string{"ALL", "INPUTS", "OUTPUTS", "FBKS"}

// points resolves a list of leads, and drops repeats.
func (r *resolver) points(list []lang.Lead) (points []point) {
	seen := map[point]bool{}
	for _, item := range list {
		for _, p := range r.expand(item) {
			if !seen[p] {
				seen[p] = true
				points = append(points, p)
			}
		}
	}
	return points
}

// leads is points for statements that change the table.
func (r *resolver) leads(list []lang.Lead) (leads []circuit.Lead) {
	for _, item := range list {
		for _, p := range r.expand(item) {
			if p.lead != circuit.NoLead {
				leads = append(leads, p.lead)
			} else if !item.Word.Is("OUTPUTS") {
				r.errs.Add(r.errorf(item.Word, "%s is what a flip-flop would store, and not a lead", p.name))
			}
		}
	}
	slices.Sort(leads)
	return slices.Compact(leads)
}

func (r *resolver) expand(item lang.Lead) []point {
	c, word := r.scope.circuit, item.Word
	var leads []circuit.Lead
	switch {
	case item.Numbered:
		if n := r.whole(word, "a lead's number", 1, uint64(len(r.scope.leads))); n > 0 {
			leads = r.scope.leads[n-1 : n]
		}
	case word.Is("ALL"):
		leads = r.scope.leads
	case word.Is("INPUTS"):
		leads = c.Inputs()
	case word.Is("FBKS"):
		leads = slices.DeleteFunc(slices.Clone(r.scope.leads), func(l circuit.Lead) bool { return c.Function(l) != catalogs.FBK })
	case word.Is("OUTPUTS"):
		return outputPoints(c)
	default:
		l, ok := c.Lookup(word.Text())
		if !ok {
			return r.namedOutput(word)
		}
		leads = []circuit.Lead{l}
	}
	points := make([]point, len(leads))
	for i, l := range leads {
		points[i] = point{c.LeadName(l), l, notOutput}
	}
	return points
}

func outputPoints(c *circuit.Circuit) []point {
	points := make([]point, len(c.Outputs()))
	for i, o := range c.Outputs() {
		points[i] = point{o.Name, o.Lead, i}
		if o.Captured {
			points[i].lead = circuit.NoLead
		}
	}
	return points
}

func (r *resolver) namedOutput(name lang.Word) []point {
	c := r.scope.circuit
	if i := slices.Index(c.OutputNames(), name.Text()); i >= 0 {
		return outputPoints(c)[i : i+1]
	}
	r.errs.Add(r.errorf(name, "unknown lead %s", name.Text()).
		Mend(textfile.DidYouMean(name.Text(), slices.Values(leadGroups))).
		Mend(textfile.DidYouMean(name.Text(), c.LeadNames())))
	return nil
}

// machines returns whether the ranges hold a machine. With none, it is nil.
func (r *resolver) machines(ranges []lang.Range) func(machine int) bool {
	if len(ranges) == 0 {
		return nil
	}
	last := uint64(math.MaxInt32)
	if list := r.scope.faults.list; list != nil {
		last = uint64(list.Len())
	}
	var spans [][2]uint64
	for _, span := range ranges {
		from := r.whole(span.From, "a machine's number", 0, last)
		to := from
		if span.To != nil {
			to = r.whole(*span.To, "the end of this range", from, math.MaxUint64)
		}
		spans = append(spans, [2]uint64{from, to})
	}
	return func(m int) bool {
		return slices.ContainsFunc(spans, func(span [2]uint64) bool { return span[0] <= uint64(m) && uint64(m) <= span[1] })
	}
}
