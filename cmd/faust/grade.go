package main

import (
	"github.com/spf13/cobra"

	"example.com/faust/diagnose"
	"example.com/faust/internal/coverage"
	"example.com/faust/internal/report"
	"example.com/faust/internal/shard"
)

func (a *app) gradeCommand() *cobra.Command {
	var (
		flags  jobFlags
		shards shardFlags
		files  fileFlags
		noDrop bool
		least  minCoverage
	)
	command := &cobra.Command{
		Use:   "grade CIRCUIT [PATTERNS]",
		Short: "Measure the fault coverage of a test set",
		Long: `Prints the coverage, the undetected faults, and the first test that detects each
of the others. PATTERNS is a file, or - for standard input.`,
		Example: "  faust grade examples/alu.bench --random 256 --min-coverage 95",
		RunE: func(command *cobra.Command, args []string) error {
			if err := shards.check(command, flags.Inputs(args...)...); err != nil {
				return err
			}
			if shards.given() && least > 0 {
				return usagef("a shard sees only its own faults: give --min-coverage to faust merge")
			}
			if err := files.check(command, &flags, args); err != nil {
				return err
			}
			j, err := a.loadJob(command, args, &flags)
			switch {
			case err != nil:
				return err
			case shards.given() && noDrop:
				return a.runShard(command.Context(), j, &shards, shard.GradeNoDrop)
			case shards.given():
				return a.runShard(command.Context(), j, &shards, shard.Grade)
			}
			tally, err := diagnose.Grade(command.Context(), j.list, j.tests, diagnose.GradeOptions{Options: a.options(j), NoDrop: noDrop})
			if err != nil {
				return err
			}
			r := report.Grade{Job: j.Job, Names: j.list, Record: tally.Record, Totals: tally.Totals(), Counted: noDrop, Obstacles: j.obstacles}
			r.Modules = func(evenOne bool) []coverage.Module {
				if !evenOne && !coverage.HasModules(j.list.Circuit()) {
					return nil
				}
				return coverage.ByModule(j.list, j.obstacles, tally.Record)
			}
			a.Warn(report.UnstableGood(r.Totals.GoodUnstable))
			filesErr := a.Export(command.Context(), files.Files, r.Survey(j.list))
			return withFiles(a.conclude(command.Context(), j, r, least.check(r.Totals)), filesErr)
		},
	}
	flags.addTo(command)
	flags.addFromTest(command)
	shards.addTo(command)
	files.addTo(command)
	least.addTo(command)
	a.listFlags(command)
	command.Flags().BoolVar(&noDrop, "no-drop", false, "also count the tests that detect each fault")
	return command
}
