package setup

import (
	"slices"

	"example.com/faust/catalogs"
	"example.com/faust/circuit"
	"example.com/faust/patterns"
)

// Ports returns the columns of a circuit's patterns.
func Ports(c *circuit.Circuit) patterns.Ports {
	ports := patterns.Ports{Inputs: c.InputNames(), Outputs: c.OutputNames()}
	hasColumn := marked(c, c.Inputs())
	for l := range c.Leads() {
		if kind := c.Kind(l); kind == circuit.Supply || kind == circuit.Clock && !hasColumn[l] {
			ports.Unused = append(ports.Unused, c.LeadName(l))
		}
	}
	if !slices.Equal(c.Outputs(), c.DeclaredOutputs()) {
		for _, o := range c.DeclaredOutputs() {
			ports.Declared = append(ports.Declared, o.Name)
		}
	}
	for _, bus := range c.Buses() {
		ports.Buses = append(ports.Buses, patterns.Bus{Name: bus.Name, Left: bus.Left, Right: bus.Right})
	}
	ports.Clocking = clocking(c)
	return ports
}

func clocking(c *circuit.Circuit) patterns.Clocking {
	k := patterns.Clocking{Scan: c.Timing() == circuit.Scan && len(c.Stores()) > 0}
	for _, l := range c.ClockInputs() {
		k.Clocks = append(k.Clocks, c.LeadName(l))
	}
	k.Cycles = c.Timing() == circuit.Cycles && slices.ContainsFunc(c.Stores(), func(q circuit.Lead) bool { return c.Function(q) == catalogs.DFF })
	if clock, falling := c.Clock(); clock != circuit.NoLead {
		k.Clocks, k.Falling, k.Asynchronous = []string{c.LeadName(clock)}, falling, asynchronous(c)
	}
	return k
}

// asynchronous names the inputs that reach a set or a reset with no edge between.
func asynchronous(c *circuit.Circuit) (names []string) {
	var pending []circuit.Lead
	for _, q := range c.Stores() {
		for _, pin := range []int{c.Storage(q).Set, c.Storage(q).Reset} {
			if pin != circuit.NoPin {
				pending = append(pending, c.Fanin(q)[pin])
			}
		}
	}
	reached := make([]bool, c.Len())
	for len(pending) > 0 {
		l := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if reached[l] || c.Function(l).Stores() {
			continue
		}
		reached[l] = true
		pending = append(pending, c.Fanin(l)...)
		if c.Function(l) == catalogs.INP {
			names = append(names, c.LeadName(l))
		}
	}
	return names
}

// clockColumns is empty unless patterns are steps.
func clockColumns(c *circuit.Circuit) (columns []int) {
	isClock := marked(c, c.ClockInputs())
	for column, l := range c.Inputs() {
		if isClock[l] {
			columns = append(columns, column)
		}
	}
	return columns
}

// marked returns a flag for each lead, which is set for those given.
func marked(c *circuit.Circuit, leads []circuit.Lead) []bool {
	marks := make([]bool, c.Len())
	for _, l := range leads {
		marks[l] = true
	}
	return marks
}
