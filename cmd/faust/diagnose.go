package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"example.com/faust/diagnose"
	"example.com/faust/internal/describe"
	"example.com/faust/internal/report"
	"example.com/faust/internal/shard"
)

func (a *app) diagnoseCommand() *cobra.Command {
	flags, shards, request, summary := jobFlags{byDefault: 1024}, shardFlags{}, &describe.Request{}, false
	var files fileFlags
	command := &cobra.Command{
		Use:   "diagnose CIRCUIT [PATTERNS]",
		Short: "Sort the faults into a diagnostic tree, and learn a rule for each class",
		Long: `Simulates every fault, sorts the faulty machines by their responses, and prints
the tree, its figures and a rule for each class of faults. PATTERNS is a file,
or - for standard input. With no patterns, it makes diagnostic tests as faust atpg
does, or for a circuit that holds state applies 1024 random ones.`,
		Example: `  faust diagnose examples/adder.bench examples/adder.pat
  faust diagnose examples/alu.bench --random 256 --summary
  faust diagnose examples/alu.bench --by examples/alu-parts.csv --shorten`,
		RunE: func(command *cobra.Command, args []string) error {
			if !command.Flags().Changed("shard") && !summary {
				request.Output, shards.path = shards.path, ""
			}
			inputs := flags.Inputs(args...)
			if err := shards.check(command, inputs...); err != nil {
				return err
			}
			if err := checkSummary(command, request, summary, shards.given()); err != nil {
				return err
			}
			if err := files.check(command, &flags, append([]string{request.By}, args...), request.Keep, request.Dictionary, request.Output, request.Diagram); err != nil {
				return err
			}
			j, err := a.loadJob(command, args, &flags)
			if err != nil {
				return err
			}
			request.Jobs, request.Warn, request.Shown = a.jobs, a.Warn, a.Shown
			if err := request.Prepare(j.list, inputs...); err != nil {
				return err
			}
			if len(args) == 1 && !command.Flags().Changed("random") {
				if err := a.makeDiagnosticTests(command.Context(), &j, flags.seed); err != nil {
					return err
				}
			}
			if shards.given() {
				return a.runShard(command.Context(), j, &shards, shard.Summary)
			}
			return a.diagnose(command.Context(), j, request, summary, files.Files)
		},
	}
	command.Flags().BoolVar(&summary, "summary", false, "print the figures only, and learn no rules")
	flags.addTo(command)
	flags.addFromTest(command)
	a.listFlags(command)
	shards.addTo(command)
	files.addTo(command)
	files.addDOT(command)
	command.Flags().Lookup("output").Usage = "save the rules in `FILE`, for faust classify; or with --shard, write its part there"
	addParameters(command, request.Parameters()...)
	return command
}

// checkSummary refuses the flags that a summary, or a shard of one, cannot honour.
func checkSummary(command *cobra.Command, request *describe.Request, summary, sharded bool) error {
	if sharded && !summary {
		return usagef("--shard needs --summary: rules are learned from all the faults together")
	}
	for _, p := range request.Parameters() {
		switch narrows := slices.Contains([]string{"shorten", "keep", "pass-fail"}, p.Name); {
		case !summary || !command.Flags().Changed(p.Name):
		case sharded:
			return usagef("--%s needs all the faults together, so it does not go with --shard", p.Name)
		case !narrows:
			return usagef("--summary learns nothing, so it does not go with --%s", p.Name)
		}
	}
	return nil
}

func (a *app) diagnose(ctx context.Context, j job, request *describe.Request, summary bool, files report.Files) (err error) {
	r, options := report.Diagnosis{Job: j.Job}, a.options(j)
	if summary && !request.Shorten && !request.PassFail && !files.Any() {
		if r.Summary, err = diagnose.Summarize(ctx, j.list, j.tests, options); err != nil {
			return err
		}
		a.Warn(report.UnstableGood(r.Summary.GoodUnstable))
		return a.conclude(ctx, j, r)
	}
	full, err := diagnose.Sort(ctx, j.list, j.tests, options)
	if err != nil {
		return err
	}
	a.Warn(report.UnstableGood(full.Summary().GoodUnstable))
	d, err := request.Narrow(ctx, full, j.tests)
	if err == nil && !summary {
		err = d.Learn(ctx, true)
	}
	if err == nil && !summary && !a.JSON {
		r.Root, err = d.Tree.Nodes(ctx, a.View(d.Tree), d.Responses)
	}
	if err != nil {
		return err
	}
	r.Described, r.Summary = d, diagnose.Summary{Totals: full.Summary().Totals, ClassCount: d.Tree.ClassCount()}
	diagram, filesErr := a.Deliver(ctx, d)
	filesErr = errors.Join(filesErr, a.Export(ctx, files, r.Survey(j.obstacles)))
	return withFiles(a.conclude(ctx, j, report.WithDiagram(r, diagram)), filesErr)
}
