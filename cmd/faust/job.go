package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"example.com/faust/circuit"
	"example.com/faust/diagnose"
	"example.com/faust/faults"
	"example.com/faust/internal/coverage"
	"example.com/faust/internal/progress"
	"example.com/faust/internal/report"
	"example.com/faust/internal/setup"
	"example.com/faust/internal/textfile"
	"example.com/faust/internal/workers"
	"example.com/faust/logic"
	"example.com/faust/patterns"
	"example.com/faust/response"
	"example.com/faust/sim"
)

const standardInput = "<stdin>"

// jobFlags say what a command that takes CIRCUIT [PATTERNS] is to simulate.
type jobFlags struct {
	setup.Options
	random int
	seed   uint64
	scope  string
	// byDefault is the number of random patterns where none are asked for; with
	// 0, some must be.
	byDefault int
	fromTest  int // only some commands take it
}

func (f *jobFlags) addFromTest(command *cobra.Command) {
	command.Flags().IntVar(&f.fromTest, "from-test", 1, "observe nothing before test `N`, as while a reset lasts")
}

func (f *jobFlags) addTo(command *cobra.Command) {
	command.Args = arguments(1, "CIRCUIT", "PATTERNS")
	circuitFlags(command, &f.Options)
	command.Flags().IntVar(&f.random, "random", 0, "apply `N` random patterns")
	command.Flags().Uint64Var(&f.seed, "seed", setup.DefaultSeed, "the seed `S` of the random patterns")
	command.Flags().StringVar(&f.scope, "scope", "", "find the ports in this `SCOPE` of a VCD file (default the shallowest that has them)")
}

// A job is what jobFlags and the arguments come to.
type job struct {
	setup.Job
	list      *faults.List
	tests     *patterns.Set
	obstacles []coverage.Obstacle // by machine
}

func (a *app) options(j job) diagnose.Options {
	return diagnose.Options{Jobs: a.jobs, FromTest: j.FromTest}
}

func (a *app) loadJob(command *cobra.Command, args []string, f *jobFlags) (j job, err error) {
	switch fromFile, random := len(args) > 1, command.Flags().Changed("random"); {
	case fromFile && random:
		return j, usagef("give PATTERNS or --random, not both")
	case !fromFile && !random && f.byDefault == 0:
		return j, usagef("there are no patterns: give a PATTERNS file, or --random N")
	case !fromFile && !random:
		f.random = f.byDefault
	}
	c, err := f.Load(args[0], a.Warn)
	if err != nil {
		return j, err
	}
	var origin string
	var patternsErr error
	workers.Together(workers.Count(a.jobs),
		func() { j.tests, origin, patternsErr = a.loadPatterns(c, args[1:], f) },
		func() {
			if j.list, err = f.List(c, a.Warn); err == nil {
				j.Job, j.obstacles = setup.Describe(j.list, f.FaultFile), coverage.Obstacles(j.list)
			}
		})
	if err = errors.Join(patternsErr, err); err != nil {
		return j, err
	}
	a.Warn(j.tests.Warnings())
	j.Patterns, j.Origin = j.tests.Len(), origin
	j.Unused, j.Tied = coverage.Count(j.obstacles)
	if command.Flags().Changed("from-test") && (f.fromTest < 1 || f.fromTest > j.Patterns) {
		return j, usagef("--from-test takes a test from 1 to %d, not %d", j.Patterns, f.fromTest)
	}
	if f.fromTest > 1 {
		j.FromTest = f.fromTest
	}
	return j, nil
}

func (a *app) loadPatterns(c *circuit.Circuit, paths []string, f *jobFlags) (tests *patterns.Set, origin string, err error) {
	if len(paths) == 0 {
		if f.scope != "" {
			return nil, "", usagef("--scope goes with a VCD file")
		}
		if tests, err = setup.Random(c, f.random, f.seed); err != nil {
			err = usageError{err}
		}
		return tests, fmt.Sprintf("random, with seed %d", f.seed), err
	}
	tests, err = parseInput(a, paths[0], setup.PatternReader(c, f.scope))
	if origin = "from " + paths[0]; paths[0] == "-" {
		origin = "from standard input"
	}
	if err == nil && tests.Scope() != "" {
		origin += ", scope " + tests.Scope()
	}
	return tests, origin, err
}

// parseInput is textfile.Parse, with - for standard input.
func parseInput[T any](a *app, path string, read func(name string, r io.Reader) (T, error)) (T, error) {
	if path == "-" {
		return read(standardInput, a.in)
	}
	return textfile.Parse(path, progress.Reading(progress.With(context.Background(), a.meter), read))
}

// unexpected returns the rows of the pattern file whose outputs are not the
// good machine's.
func (j job) unexpected(ctx context.Context) (misses textfile.List, err error) {
	if !j.tests.HasExpectations() {
		return nil, nil
	}
	block, good := 0, faults.None(j.list.Circuit(), j.list.Model())
	err = sim.Run(good, j.tests, sim.Options{Jobs: 1, OutcomesOnly: true}).Blocks(ctx, response.Every, func(b response.Block) bool {
		outputs := slices.Clone(b.Good())
		for o := range outputs {
			outputs[o].Unknowns |= logic.Mask(max(j.FromTest-1-block*logic.WordSize, 0))
		}
		misses = append(misses, j.tests.Check(block, outputs)...)
		block++
		return !misses.Full()
	})
	return misses, err
}

// conclude prints a job's report, and then the checks that failed.
func (a *app) conclude(ctx context.Context, j job, r report.Report, failures ...error) error {
	misses, err := j.unexpected(ctx)
	if err == nil {
		err = a.Print(r)
	}
	if err != nil {
		return err
	}
	return a.checked(append(failures, misses.Err())...)
}
