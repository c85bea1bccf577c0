package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"example.com/faust/faults"
	"example.com/faust/internal/report"
)

func (a *app) simCommand() *cobra.Command {
	var (
		flags    jobFlags
		injected []string
		failLog  bool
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
			return a.simulate(command.Context(), j, machine, failLog)
		},
	}
	flags.addTo(command)
	command.Flags().StringArrayVar(&injected, "inject", nil, "give the machine this `FAULT`; repeat it for a multiple fault")
	command.Flags().BoolVar(&failLog, "fail-log", false, "print only the bits that fail, for faust locate: the test, the output and the expected value")
	return command
}

func (a *app) simulate(ctx context.Context, j job, machine *faults.List, failLog bool) error {
	part, unstable, err := report.Simulate(ctx, machine, j.tests, a.jobs)
	if err != nil {
		return err
	}
	if unstable > 0 {
		a.Warn(fmt.Errorf("warning: the circuit does not settle in test %d, so its outputs from there on are not to be trusted", unstable))
	}
	if !failLog {
		return a.conclude(ctx, j, part)
	}
	good, _, err := report.Simulate(ctx, faults.None(machine.Circuit(), machine.Model()), j.tests, a.jobs)
	if err != nil {
		return err
	}
	return a.conclude(ctx, j, report.FailLog{Good: good, Part: part})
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
