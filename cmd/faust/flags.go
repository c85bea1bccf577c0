package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.com/faust/faults"
	"example.com/faust/internal/report"
	"example.com/faust/internal/setup"
	"example.com/faust/logic"
	"example.com/faust/response"
)

// A choice is a flag whose value is one of a few words.
type choice[T fmt.Stringer] struct {
	value *T
	parse func(string) (T, bool)
	words string
}

func (c choice[T]) String() string { return (*c.value).String() }

func (c choice[T]) Type() string { return c.words }

func (c choice[T]) Set(text string) error {
	value, ok := c.parse(text)
	if !ok {
		return errors.New("choose " + strings.ReplaceAll(c.words, "|", " or "))
	}
	*c.value = value
	return nil
}

// circuitFlags gives a command the flags that are the same everywhere.
func circuitFlags(command *cobra.Command, o *setup.Options) {
	flags := command.Flags()
	flags.BoolVar(&o.Circuit.Scan, "scan", false, "assume a scan chain: flip-flop q is the input q and the output q/D")
	flags.BoolVar(&o.Circuit.Steps, "steps", false, "make a pattern a step, with the clock among its inputs, even where it could be a cycle")
	flags.Var(choice[logic.Value]{&o.Circuit.Init, logic.Parse, "0|1|x"}, "init", "the start value of flip-flops that declare none (default 0)")
	flags.Var(choice[faults.Model]{&o.Faults.Model, faults.ParseModel, "stuck|dialator"}, "model", "the fault model")
	flags.BoolVar(&o.Faults.NoCollapse, "no-collapse", false, "give equivalent faults a machine each")
	flags.Func("observe", "observe only these `NAMES`, with commas between: outputs, buses, inner nets, or OUTPUTS for all the outputs", func(text string) error {
		names := setup.Names(text)
		if o.Observe = append(o.Observe, names...); len(names) == 0 {
			return errors.New("name what to observe")
		}
		return nil
	})
	flags.StringVar(&o.FaultFile, "faults", "", "take only the faults that `FILE` names")
	flags.StringArrayVar(&o.Libraries, "lib", nil, "a Liberty `FILE` with the cells that the netlist uses; repeat it for more")
	flags.StringVar(&o.Top, "top", "", "the top `MODULE`, if the netlist leaves that open")
}

func (a *app) listFlags(command *cobra.Command) {
	command.Flags().BoolVar(&a.All, "all", false, "shorten nothing")
	a.equivalentFlag(command)
}

func (a *app) equivalentFlag(command *cobra.Command) {
	command.Flags().BoolVar(&a.Equivalent, "equivalent", false, "also name the faults that collapsing hid")
}

// arguments checks their number; the first required of the names must be there.
func arguments(required int, names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < required:
			return fmt.Errorf("%s is missing", names[len(args)])
		case len(args) > len(names):
			return fmt.Errorf("there is one argument too many: %s", args[len(names)])
		}
		return nil
	}
}

// minCoverage is the flag --min-coverage.
type minCoverage float64

func (c *minCoverage) addTo(command *cobra.Command) {
	command.Flags().Var(c, "min-coverage", "exit with status 1 if the coverage is below `P` percent")
}

func (c *minCoverage) String() string { return fmt.Sprint(float64(*c)) }

func (c *minCoverage) Type() string { return "P" }

func (c *minCoverage) Set(text string) error {
	percent, err := strconv.ParseFloat(strings.TrimSuffix(text, "%"), 64)
	if *c = minCoverage(percent); err != nil || !(percent >= 0 && percent <= 100) {
		return errors.New("give a percentage from 0 to 100")
	}
	return nil
}

func (c *minCoverage) check(t response.Totals) error {
	if *c == 0 {
		return nil
	}
	return report.Shortfall("coverage", t.Detection(), float64(*c))
}
