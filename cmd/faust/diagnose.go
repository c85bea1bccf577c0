package main

import (
	"context"

	"github.com/spf13/cobra"

	"example.com/faust/aqbridge"
	"example.com/faust/diagnose"
	"example.com/faust/internal/report"
	"example.com/faust/internal/shard"
)

func (a *app) diagnoseCommand() *cobra.Command {
	flags, shards, summary := jobFlags{byDefault: 1024}, shardFlags{}, false
	command := &cobra.Command{
		Use:   "diagnose CIRCUIT [PATTERNS]",
		Short: "Sort the faults into a diagnostic tree, and learn a rule for each class",
		Long: `Simulates every fault, sorts the faulty machines by their responses, and prints
the tree, its figures and a rule for each class of faults. PATTERNS is a file,
or - for standard input. With no patterns, it applies 1024 random ones.`,
		Example: "  faust diagnose examples/adder.bench examples/adder.pat\n  faust diagnose examples/alu.bench --random 256 --summary",
		RunE: func(command *cobra.Command, args []string) error {
			if err := shards.check(command, append(args, flags.FaultFile)...); err != nil {
				return err
			}
			if shards.given() && !summary {
				return usagef("--shard needs --summary: rules are learned from all the faults together")
			}
			j, err := a.loadJob(command, args, &flags)
			if err != nil {
				return err
			}
			if shards.given() {
				return a.runShard(command.Context(), j, &shards, shard.Summary)
			}
			r, err := a.diagnose(command.Context(), j, summary)
			if err != nil {
				return err
			}
			a.Warn(report.UnstableGood(r.Summary.GoodUnstable))
			return a.conclude(command.Context(), j, r)
		},
	}
	flags.addTo(command)
	shards.addTo(command)
	a.listFlags(command)
	command.Flags().BoolVar(&summary, "summary", false, "print the figures only, and learn no rules")
	return command
}

func (a *app) diagnose(ctx context.Context, j job, summary bool) (r report.Diagnosis, err error) {
	options := diagnose.Options{Jobs: a.jobs}
	if r.Job = j.Job; summary {
		r.Summary, err = diagnose.Summarize(ctx, j.list, j.tests, options)
		return r, err
	}
	d, err := diagnose.Sort(ctx, j.list, j.tests, options)
	if err != nil {
		return r, err
	}
	r.Summary, r.Faults, r.Tree = d.Summary(), j.list, d.Tree
	if r.Classes, err = d.Learn(ctx, aqbridge.Options{Jobs: a.jobs}); err == nil && !a.JSON {
		r.Root, err = d.Tree.Nodes(ctx, a.View(d.Tree), d.Responses)
	}
	return r, err
}
