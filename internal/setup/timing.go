package setup

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"example.com/faust/circuit"
	"example.com/faust/patterns"
)

// Names splits a list of nets at its commas and blanks.
func Names(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
}

// observing applies the options that a netlist is only now fit for.
func (o Options) observing(c *circuit.Circuit, warn func(error)) (*circuit.Circuit, error) {
	switch {
	case !o.Circuit.Steps || c.Timing() == circuit.Steps:
	case c.Timing() == circuit.Scan:
		warn(fmt.Errorf("%s: warning: with a scan chain no clock is simulated, so steps are not used", c.Name()))
	case len(c.Stores()) > 0:
		warn(fmt.Errorf("%s: warning: its flip-flops have no clock pins, so a pattern is a cycle and not a step", c.Name()))
	}
	if len(o.Observe) == 0 {
		return c, nil
	}
	return c.Observing(o.Observe)
}

// Random returns random patterns that suit a circuit's timing and its inout ports.
func Random(c *circuit.Circuit, count int, seed uint64) (*patterns.Set, error) {
	isClock := make([]bool, len(c.Inputs()))
	for _, column := range clockColumns(c) {
		isClock[column] = true
	}
	tests, err := patterns.RandomSteps(isClock, count, seed)
	if err != nil {
		return nil, err
	}
	return tests, yieldInouts(c, tests)
}

// clockColumns is empty unless patterns are steps.
func clockColumns(c *circuit.Circuit) (columns []int) {
	for _, clock := range c.ClockInputs() {
		columns = append(columns, slices.Index(c.Inputs(), clock))
	}
	return columns
}

// describeTiming fills in what a pattern is, and what is observed.
func (j *Job) describeTiming(c *circuit.Circuit) {
	j.Timing = c.Timing().String()
	if clock, falling := c.Clock(); clock != circuit.NoLead && len(c.Readers(clock)) > 0 {
		j.Clock, j.Falling = c.LeadName(clock), falling
	}
	if net, why := c.StepsCause(); net != circuit.NoLead {
		j.StepsNet, j.StepsWhy = c.LeadName(net), why
	}
	j.Chosen = !slices.Equal(c.Outputs(), c.DeclaredOutputs())
	for l := range c.Leads() {
		if c.Kind(l) == circuit.Supply {
			j.Supplies++
		}
	}
}
