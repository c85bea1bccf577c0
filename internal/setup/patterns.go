package setup

import (
	"io"
	"slices"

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
	return ports
}

// Patterns reads the pattern file at path.
func Patterns(path string, c *circuit.Circuit) (*patterns.Set, error) {
	return textfile.Parse(path, func(name string, r io.Reader) (*patterns.Set, error) {
		return patterns.Read(name, r, Ports(c))
	})
}
