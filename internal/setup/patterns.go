package setup

import (
	"io"
	"slices"

	"example.com/faust/catalogs"
	"example.com/faust/circuit"
	"example.com/faust/internal/textfile"
	"example.com/faust/patterns"
)

// Ports returns the columns of a circuit's patterns.
func Ports(c *circuit.Circuit) patterns.Ports {
	ports := patterns.Ports{Inputs: c.InputNames(), Outputs: c.OutputNames()}
	for l := range c.Leads() {
		if kind := c.Kind(l); kind == circuit.Supply || kind == circuit.Clock && !slices.Contains(c.Inputs(), l) {
			ports.Unused = append(ports.Unused, c.LeadName(l))
		}
	}
	for _, bus := range c.Buses() {
		ports.Buses = append(ports.Buses, busOf(c, bus))
	}
	ports.Clocking = clocking(c)
	return ports
}

func busOf(c *circuit.Circuit, bus circuit.Bus) patterns.Bus {
	named := patterns.Bus{Name: bus.Name, Left: bus.Left, Right: bus.Right}
	for _, l := range bus.Leads {
		if l != circuit.NoLead {
			named.Bits = append(named.Bits, c.LeadName(l))
		}
	}
	return named
}

func clocking(c *circuit.Circuit) (k patterns.Clocking) {
	k.Cycles = slices.ContainsFunc(c.Stores(), func(q circuit.Lead) bool { return c.Function(q) == catalogs.DFF })
	for l := range c.Leads() {
		if c.Kind(l) == circuit.Clock {
			k.Clocks = append(k.Clocks, c.LeadName(l))
		}
	}
	return k
}

// Patterns reads the pattern file at path.
func Patterns(path string, c *circuit.Circuit) (*patterns.Set, error) {
	return textfile.Parse(path, func(name string, r io.Reader) (*patterns.Set, error) {
		return patterns.Read(name, r, Ports(c))
	})
}
