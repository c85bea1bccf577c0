package main

import (
	"errors"

	"github.com/spf13/cobra"

	"example.com/faust/internal/report"
	"example.com/faust/internal/store"
)

// fileFlags ask for a job's results in files, beside those that it prints.
type fileFlags struct{ report.Files }

func (f *fileFlags) addHTML(command *cobra.Command) {
	command.Flags().StringVar(&f.HTML, "html", "", "also write a report for a browser to `FILE`")
}

func (f *fileFlags) addTo(command *cobra.Command) {
	f.addHTML(command)
	command.Flags().StringVar(&f.CSV, "csv", "", "also write a table with a row for each fault to `FILE`")
}

func (f *fileFlags) addDOT(command *cobra.Command) {
	command.Flags().StringVar(&f.DOT, "dot", "", "also write the tree for Graphviz to `FILE`")
}

// check comes before the work. The others are the command's further outputs.
func (f *fileFlags) check(command *cobra.Command, job *jobFlags, inputs []string, others ...string) error {
	if !f.Any() {
		return nil
	}
	if command.Flags().Changed("shard") {
		return usagef("a shard sees only its own faults, so it writes no file but its part")
	}
	return store.CheckOutputs(append(f.Paths(), others...), job.Inputs(inputs...)...)
}

// withFiles lets a file that could not be written outrank a check that failed.
func withFiles(err, filesErr error) error {
	if filesErr != nil && errors.As(err, new(exitStatus)) {
		return filesErr
	}
	return errors.Join(err, filesErr)
}
