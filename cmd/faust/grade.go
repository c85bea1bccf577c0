package main

import (
	"github.com/spf13/cobra"

	"example.com/faust/diagnose"
	"example.com/faust/internal/report"
)

func (a *app) gradeCommand() *cobra.Command {
	var (
		flags   jobFlags
		options diagnose.GradeOptions
		least   float64
	)
	command := &cobra.Command{
		Use:   "grade CIRCUIT [PATTERNS]",
		Short: "Measure the fault coverage of a test set",
		Long: `Prints the coverage, the undetected faults, and the first test that detects each
of the others. PATTERNS is a file, or - for standard input.`,
		Example: "  faust grade examples/alu.bench --random 256 --min-coverage 95",
		RunE: func(command *cobra.Command, args []string) error {
			if !(least >= 0 && least <= 100) {
				return usagef("--min-coverage is a percentage from 0 to 100, not %v", least)
			}
			j, err := a.loadJob(command, args, &flags)
			if err != nil {
				return err
			}
			options.Jobs = a.jobs
			tally, err := diagnose.Grade(command.Context(), j.Faults, j.tests, options)
			if err != nil {
				return err
			}
			totals := tally.Totals()
			a.Warn(report.UnstableGood(totals.GoodUnstable))
			return a.conclude(command.Context(), j, report.Grade{Job: j.Job, Tally: tally, Counted: options.NoDrop},
				report.Shortfall("coverage", totals.Detection(), least))
		},
	}
	flags.addTo(command)
	a.listFlags(command)
	command.Flags().BoolVar(&options.NoDrop, "no-drop", false, "also count the tests that detect each fault")
	command.Flags().Float64Var(&least, "min-coverage", 0, "exit with status 1 if the coverage is below `P` percent")
	return command
}
