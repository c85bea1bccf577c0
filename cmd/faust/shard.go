package main

import (
	"context"

	"github.com/spf13/cobra"

	"example.com/faust/internal/report"
	"example.com/faust/internal/shard"
	"example.com/faust/internal/store"
)

// shardFlags turn a command into one shard of its job.
type shardFlags struct {
	text, path string
	shard.Shard
}

func (f *shardFlags) addTo(command *cobra.Command) {
	command.Flags().StringVar(&f.text, "shard", "", "simulate only share `I/N` of the faults, for faust merge; I counts from 1")
	command.Flags().StringVarP(&f.path, "output", "o", "", "write the shard's results to the file `PART`")
}

func (f *shardFlags) given() bool { return f.Count > 0 }

// check comes before the work, which may take hours.
func (f *shardFlags) check(command *cobra.Command, inputs ...string) (err error) {
	switch asked := command.Flags().Changed("shard"); {
	case asked != (f.path != ""):
		return usagef("--shard I/N and -o PART go together")
	case !asked:
		return nil
	}
	if f.Shard, err = shard.Parse(f.text); err != nil {
		return usageError{err}
	}
	return store.CheckOutputs([]string{f.path}, inputs...)
}

func (a *app) runShard(ctx context.Context, j job, f *shardFlags, task shard.Task) error {
	work := shard.Work{Shard: f.Shard, Task: task, Job: j.Job, Faults: j.list, Tests: j.tests, Jobs: a.jobs}
	totals, err := work.Write(ctx, f.path)
	if err != nil {
		return err
	}
	return a.conclude(ctx, j, report.Part{Shard: f.Index, Shards: f.Count, Faults: totals.Faults, Detected: totals.Detected, Path: f.path})
}
