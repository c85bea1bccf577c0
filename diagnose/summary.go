package diagnose

import (
	"cmp"
	"context"

	"example.com/faust/faults"
	"example.com/faust/patterns"
	"example.com/faust/response"
)

// A Summary is the figures of a diagnostic tree.
type Summary struct {
	response.Totals
	ClassCount int // the good machine's included
}

// Resolution returns the diagnostic resolution, in percent: the splits made of
// the most that there could be. With no faulty machine it is not a number.
func (s Summary) Resolution() float64 { return 100 * float64(s.ClassCount-1) / float64(s.Faults) }

// Summary returns the figures of the tree.
func (d *Diagnosis) Summary() Summary { return Summary{d.Tree.Totals(), d.Tree.ClassCount()} }

// Summarize gives the Summary that Sort would, sooner and in less memory.
func Summarize(ctx context.Context, list *faults.List, tests *patterns.Set, options Options) (Summary, error) {
	p := newPartition(list.Len(), options.Jobs)
	var addErr error
	err := options.run(list, tests, false)(ctx, p.wanted, func(s response.Stretch) bool {
		addErr = p.add(ctx, s)
		return addErr == nil
	})
	return Summary{p.tally.Totals(), p.classes}, cmp.Or(err, addErr)
}
