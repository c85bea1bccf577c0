package main

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/faust/faults"
	"example.com/faust/internal/report"
	"example.com/faust/response"
	"example.com/faust/sim"
)

func (a *app) simCommand() *cobra.Command {
	var (
		flags    jobFlags
		injected []string
	)
	command := &cobra.Command{
		Use:   "sim CIRCUIT [PATTERNS]",
		Short: "Print one machine's outputs for each pattern",
		Long: `Prints a row for each pattern: the input bits, a blank, and the output bits. The
rows read back as a pattern file. PATTERNS is a file, or - for standard input.`,
		Example: "  faust sim examples/adder.bench examples/adder.pat --inject 'sum s@0'",
		RunE: func(command *cobra.Command, args []string) error {
			j, err := a.loadJob(command, args, &flags)
			if err != nil {
				return err
			}
			if flags.FaultFile != "" {
				a.Warn(errors.New("warning: sim simulates one machine, so --faults is not used; --inject gives that machine faults"))
			}
			machine, err := inject(j.list, injected)
			if err != nil {
				return err
			}
			r, unstable := report.Responses{Circuit: machine.Circuit(), Tests: j.tests}, false
			source := sim.RunAlone(machine, machine.Len(), j.tests, sim.Options{Jobs: a.jobs, OutcomesOnly: true})
			err = source.Blocks(command.Context(), response.Every, func(b response.Block) bool {
				r.Outputs = append(r.Outputs, slices.Clone(b.Good()))
				if marks := b.Outcome(0).Unstable; marks != 0 && !unstable {
					first, _ := b.Span()
					a.Warn(fmt.Errorf("warning: the circuit does not settle in test %d, so its outputs from there on are not to be trusted", first+bits.TrailingZeros64(marks)+1))
					unstable = true
				}
				return true
			})
			if err != nil {
				return err
			}
			return a.conclude(command.Context(), j, r)
		},
	}
	flags.addTo(command)
	command.Flags().StringArrayVar(&injected, "inject", nil, "give the machine this `FAULT`; repeat it for a multiple fault")
	return command
}

// inject returns a list whose last machine has all the named faults.
func inject(like *faults.List, names []string) (*faults.List, error) {
	none := faults.None(like.Circuit(), like.Model())
	if len(names) == 0 {
		return none, nil
	}
	lists := make([]*faults.List, len(names))
	for i, name := range names {
		var err error
		if lists[i], err = faults.Read("--inject", strings.NewReader(name), like.Circuit(), like.Model()); err != nil {
			return nil, err
		}
	}
	machine, err := faults.Combine(none, lists...)
	if err != nil {
		return nil, fmt.Errorf("--inject: %w", err)
	}
	return machine, nil
}
