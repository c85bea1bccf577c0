package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.com/faust/atpg"
	"example.com/faust/faults"
	"example.com/faust/internal/report"
	"example.com/faust/internal/setup"
	"example.com/faust/internal/store"
	"example.com/faust/internal/textfile"
)

type atpgFlags struct {
	jobFlags
	search       atpg.Options
	from, output string
	least        minCoverage
	files        fileFlags
}

func (a *app) atpgCommand() *cobra.Command {
	var f atpgFlags
	command := &cobra.Command{
		Use:   "atpg CIRCUIT [-o FILE]",
		Short: "Make a short test set, and prove what cannot be tested",
		Long: `Makes few patterns that detect every fault that any pattern can, and proves the
other faults redundant. The circuit must be combinational, or under --scan.

FILE's extension picks its form: .csv, .test for Atalanta's, .v for a self-checking
Verilog testbench, and otherwise the rows of faust sim. With no FILE, the rows go to
standard output, and the figures to standard error.`,
		Example: `  faust atpg examples/alu.bench -o alu.pat
  faust atpg examples/counter.bench --scan --diagnostic -o counter.csv
  faust atpg examples/adder.bench --from examples/adder.pat -o adder_tb.v`,
		Args: arguments(1, "CIRCUIT"),
		RunE: func(command *cobra.Command, args []string) error {
			if f.search.Seed = f.seed; f.search.Effort < 1 {
				return usagef("--effort is a number of conflicts, from 1, not %d", f.search.Effort)
			}
			if f.output == "-" {
				f.output = ""
			}
			if err := store.CheckOutputs(append(f.files.Paths(), f.output), f.Inputs(args[0], f.from)...); err != nil {
				return err
			}
			j, err := a.loadTopUp(args[0], &f)
			if err != nil {
				return err
			}
			return a.generate(command.Context(), j, &f)
		},
	}
	circuitFlags(command, &f.Options)
	flags := command.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "write the tests to `FILE`")
	flags.BoolVar(&f.search.Diagnostic, "diagnostic", false, "go on until every two faults are told apart, or proved equivalent")
	flags.StringVar(&f.from, "from", "", "top up these `PATTERNS`, which come first in the result")
	flags.IntVar(&f.search.Effort, "effort", atpg.DefaultEffort, "give a fault up after `N` conflicts in its search")
	flags.Func("time", "end the search after `SECONDS`, or a time such as 5m", func(text string) (err error) {
		f.search.Time, err = setup.Duration(text)
		return err
	})
	flags.Uint64Var(&f.seed, "seed", setup.DefaultSeed, "the seed `S` of the random patterns")
	f.least.addTo(command)
	f.files.addTo(command)
	a.listFlags(command)
	return command
}

// loadTopUp returns a job whose tests are those of --from, or nil.
func (a *app) loadTopUp(path string, f *atpgFlags) (j job, err error) {
	c, err := f.Load(path, a.Warn)
	if err != nil {
		return j, err
	}
	if err := errors.Join(atpg.Check(c), report.TestFile{Path: f.output, Circuit: c}.Check()); err != nil {
		return j, err
	}
	if j.list, err = f.List(c, a.Warn); err != nil {
		return j, err
	}
	if j.Job = setup.Describe(j.list, f.FaultFile); f.from != "" {
		if j.tests, j.Origin, err = a.loadPatterns(c, []string{f.from}, &f.jobFlags); err == nil {
			a.Warn(j.tests.Warnings())
		}
	}
	return j, err
}

func (a *app) generate(ctx context.Context, j job, f *atpgFlags) (err error) {
	c := j.list.Circuit()
	f.search.From = j.tests
	a.Warn(report.FilledUnknowns(j.tests))
	r := report.Generation{Job: j.Job, Faults: j.list, Options: f.search, Saved: report.TestFile{Path: f.output, Circuit: c}}
	if r.Result, err = atpg.Generate(ctx, j.list, f.search); err != nil {
		return err
	}
	var printed report.Report = r
	if f.output != "" {
		err = r.Saved.Save(ctx, r.Patterns)
	} else {
		printed, err = a.showRows(ctx, r)
	}
	switch {
	case err != nil:
		return err
	case j.tests == nil:
		j.tests = r.Patterns
	}
	filesErr := a.ExportGeneration(ctx, f.files.Files, r, a.jobs)
	return withFiles(a.conclude(ctx, j, printed, f.least.check(r.Totals())), filesErr)
}

// showRows returns what goes to standard output when the tests have no file.
func (a *app) showRows(ctx context.Context, r report.Generation) (report.Report, error) {
	rows, _, err := report.Simulate(ctx, faults.None(r.Faults.Circuit(), r.Faults.Model()), r.Patterns, a.jobs)
	if r.Rows = &rows; a.JSON || err != nil {
		return r, err
	}
	if !a.Quiet {
		aside := a.Printer
		aside.Out, aside.ColourOut = a.Err, a.ColourErr
		err = aside.Print(r)
	}
	return rows, err
}

// makeDiagnosticTests replaces a job's tests, if the circuit allows and all of them are observed.
func (a *app) makeDiagnosticTests(ctx context.Context, j *job, seed uint64) error {
	if atpg.Check(j.list.Circuit()) != nil || j.FromTest > 0 {
		return nil
	}
	made, err := atpg.Generate(ctx, j.list, atpg.Options{Diagnostic: true, Seed: seed})
	if err != nil {
		return err
	}
	if made.Undecided > 0 {
		a.Warn(fmt.Errorf("warning: the search gave up on %s: faust atpg --diagnostic --effort N goes further", textfile.Count(made.Undecided, "class")))
	}
	j.tests, j.Patterns = made.Patterns, made.Patterns.Len()
	j.Origin = fmt.Sprintf("made to tell the faults apart, with seed %d", seed)
	return nil
}
