// Package setup turns the files and options that a user gives into a circuit,
// faults and patterns, in one way for commands and for statements.
package setup

import (
	"io"
	"slices"

	"example.com/faust/circuit"
	"example.com/faust/circuit/load"
	"example.com/faust/faults"
	"example.com/faust/internal/textfile"
)

// DefaultSeed is the seed of random patterns, where none is given.
const DefaultSeed = 1

// Options are the circuit flags, which CIRCUIT also takes.
type Options struct {
	Circuit   circuit.Options
	Faults    faults.Options
	FaultFile string // takes the place of all the model's faults
	Libraries []string
	Top       string
	Observe   []string // takes the place of the outputs
}

// Inputs returns the files that the options name, and some more: no output may replace one.
func (o Options) Inputs(more ...string) []string {
	return slices.Concat(more, o.Libraries, []string{o.FaultFile})
}

// Load reads a netlist, and hands its warnings to warn.
func (o Options) Load(path string, warn func(error)) (*circuit.Circuit, error) {
	c, err := load.Options{Libraries: o.Libraries, Top: o.Top, Warn: warn}.File(path, o.Circuit)
	if err != nil {
		return nil, err
	}
	warn(c.Warnings())
	return o.observing(c, warn)
}

// List returns the faults of the fault file, or else all the model's.
func (o Options) List(c *circuit.Circuit, warn func(error)) (*faults.List, error) {
	if o.FaultFile == "" {
		return faults.All(c, o.Faults), nil
	}
	list, err := textfile.Parse(o.FaultFile, func(name string, r io.Reader) (*faults.List, error) {
		return faults.Read(name, r, c, o.Faults.Model)
	})
	if err == nil {
		warn(list.Warnings())
	}
	return list, err
}
