package main

import (
	"github.com/spf13/cobra"

	"example.com/faust/internal/report"
	"example.com/faust/internal/setup"
)

func (a *app) showCommand() *cobra.Command {
	var options setup.Options
	command := &cobra.Command{
		Use:     "show CIRCUIT",
		Short:   "Print a circuit's size, depth and gates, and its ports in pattern order",
		Example: "  faust show examples/counter.bench --scan",
		Args:    arguments(1, "CIRCUIT"),
		RunE: func(_ *cobra.Command, args []string) error {
			c, err := options.Load(args[0], a.Warn)
			if err != nil {
				return err
			}
			return a.Print(report.Circuit{Circuit: c})
		},
	}
	circuitFlags(command, &options)
	return command
}
