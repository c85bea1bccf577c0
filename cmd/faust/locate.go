package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"example.com/faust/faults"
	"example.com/faust/internal/report"
	"example.com/faust/internal/setup"
	"example.com/faust/locate"
	"example.com/faust/sim"
)

type locateFlags struct {
	jobFlags
	firstTest, stoppedAt int
	next                 bool
	files                fileFlags
}

func (a *app) locateCommand() *cobra.Command {
	var f locateFlags
	command := &cobra.Command{
		Use:   "locate CIRCUIT PATTERNS OBSERVED",
		Short: "Name the faults that explain a failing part",
		Long: `Compares what a part put out with what each fault would. OBSERVED holds rows of
outputs, the rows of faust sim, CSV with the outputs' names, or a fail log: a test's
number and an output's name on each line. With --random, leave PATTERNS out. One of
the files may be - for standard input.`,
		Example: `  faust sim examples/adder.bench examples/adder.pat --inject 'sum s@0' --fail-log > part.log
  faust locate examples/adder.bench examples/adder.pat part.log --next`,
		RunE: func(command *cobra.Command, args []string) error {
			last := len(args) - 1
			reader := locate.Reader{FromZero: f.firstTest == 0, Warn: a.Warn}
			switch {
			case f.firstTest != 0 && f.firstTest != 1:
				return usagef("--first-test is 0 or 1, not %d", f.firstTest)
			case args[last] == "-" && args[last-1] == "-":
				return usagef("only one file can be standard input")
			case command.Flags().Changed("stopped-at"):
				reader.StoppedAt = &f.stoppedAt
			}
			if err := f.files.check(command, &f.jobFlags, args); err != nil {
				return err
			}
			j, err := a.loadJob(command, args[:last], &f.jobFlags)
			if err != nil {
				return err
			}
			return a.locate(command.Context(), j, reader, args[last], &f)
		},
	}
	f.addTo(command)
	f.addFromTest(command)
	command.Args = func(command *cobra.Command, args []string) error {
		if command.Flags().Changed("random") && len(args) < 3 {
			return arguments(2, "CIRCUIT", "OBSERVED")(command, args)
		}
		return arguments(3, "CIRCUIT", "PATTERNS", "OBSERVED")(command, args)
	}
	flags := command.Flags()
	flags.IntVar(&f.stoppedAt, "stopped-at", 0, "the tester gave up at test `N`, as it counts; later tests are unknown")
	flags.IntVar(&f.firstTest, "first-test", 1, "the number `N` that the tester gives its first test: 0 or 1")
	flags.BoolVar(&f.next, "next", false, "make the pattern that best splits the first candidate's faults")
	f.files.addHTML(command)
	a.listFlags(command)
	return command
}

func (a *app) locate(ctx context.Context, j job, reader locate.Reader, path string, f *locateFlags) (err error) {
	c := j.list.Circuit()
	reader.Ports, reader.Tests = setup.Ports(c), j.tests
	if reader.Good, err = locate.Expected(ctx, sim.Run(faults.None(c, j.list.Model()), j.tests, sim.Options{Jobs: a.jobs})); err != nil {
		return err
	}
	seen, err := parseInput(a, path, reader.Read)
	if err != nil {
		return err
	}
	r := report.Location{Job: j.Job, Faults: j.list, Part: cmp.Or(map[string]string{"-": "standard input"}[path], path), AskedNext: f.next}
	if r.Result, err = locate.Locate(ctx, j.list, j.tests, seen, locate.Options{Jobs: a.jobs, FromTest: j.FromTest, Next: f.next, Seed: f.seed}); err != nil {
		return err
	}
	filesErr := r.Export(f.files.HTML)
	return withFiles(a.conclude(ctx, j, r), filesErr)
}
