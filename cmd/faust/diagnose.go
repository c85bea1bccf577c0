package main

import (
	"context"

	"github.com/spf13/cobra"

	"example.com/faust/aqbridge"
	"example.com/faust/diagnose"
	"example.com/faust/internal/report"
)

func (a *app) diagnoseCommand() *cobra.Command {
	flags, summary := jobFlags{byDefault: 1024}, false
	command := &cobra.Command{
		Use:   "diagnose CIRCUIT [PATTERNS]",
		Short: "Sort the faults into a diagnostic tree, and learn a rule for each class",
		Long: `Simulates every fault, sorts the faulty machines by their responses, and prints
the tree, its figures and a rule for each class of faults. PATTERNS is a file,
or - for standard input. With no patterns, it applies 1024 random ones.`,
		Example: "  faust diagnose examples/adder.bench examples/adder.pat\n  faust diagnose examples/alu.bench --random 256 --summary",
		RunE: func(command *cobra.Command, args []string) error {
			j, err := a.loadJob(command, args, &flags)
			if err != nil {
				return err
			}
			r, err := a.diagnose(command.Context(), j, summary)
			if err != nil {
				return err
			}
			a.Warn(report.UnstableGood(r.Tree.Totals().GoodUnstable))
			return a.conclude(command.Context(), j, r)
		},
	}
	flags.addTo(command)
	a.listFlags(command)
	command.Flags().BoolVar(&summary, "summary", false, "print the figures only, and learn no rules")
	return command
}

func (a *app) diagnose(ctx context.Context, j job, summary bool) (r report.Diagnosis, err error) {
	d, err := diagnose.Sort(ctx, j.Faults, j.tests, diagnose.Options{Jobs: a.jobs})
	if err != nil {
		return r, err
	}
	if r = (report.Diagnosis{Job: j.Job, Tree: d.Tree}); summary {
		return r, nil
	}
	if r.Classes, err = d.Learn(ctx, aqbridge.Options{Jobs: a.jobs}); err == nil && !a.JSON {
		r.Root, err = d.Tree.Nodes(ctx, a.View(d.Tree), d.Responses)
	}
	return r, err
}
