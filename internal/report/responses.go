package report

import (
	"context"
	"math/bits"
	"slices"

	"example.com/faust/circuit"
	"example.com/faust/faults"
	"example.com/faust/patterns"
	"example.com/faust/response"
	"example.com/faust/sim"
)

// Responses is the report of faust sim. Its text reads back as a pattern file.
type Responses struct {
	Circuit *circuit.Circuit
	Tests   *patterns.Set
	Outputs patterns.Responses
}

// Simulate returns the responses of a list's last machine, or of the good one if it has
// no other. Unstable is the first test, from 1, in which it does not settle, or 0.
func Simulate(ctx context.Context, list *faults.List, tests *patterns.Set, jobs int) (r Responses, unstable int, err error) {
	r = Responses{Circuit: list.Circuit(), Tests: tests}
	source := sim.RunAlone(list, list.Len(), tests, sim.Options{Jobs: jobs, OutcomesOnly: true})
	err = source.Blocks(ctx, response.Every, func(b response.Block) bool {
		r.Outputs = append(r.Outputs, slices.Clone(b.Good()))
		if marks := b.Outcome(0).Unstable; marks != 0 && unstable == 0 {
			first, _ := b.Span()
			unstable = first + bits.TrailingZeros64(marks) + 1
		}
		return true
	})
	return r, unstable, err
}

func (r Responses) text(p *page) {
	_ = r.Tests.Write(p.out, patterns.Plain, patterns.Ports{}, r.Outputs) // the page keeps the error
}

func (r Responses) data() any {
	type rowData struct {
		Inputs  string `json:"inputs"`
		Outputs string `json:"outputs"`
	}
	var rows []rowData
	for inputs, outputs := range r.Tests.Rows(r.Outputs) {
		rows = append(rows, rowData{inputs, outputs})
	}
	return struct {
		Inputs  []string  `json:"inputs"`
		Outputs []string  `json:"outputs"`
		Rows    []rowData `json:"rows"`
	}{orEmpty(r.Circuit.InputNames()), r.Circuit.OutputNames(), rows}
}
