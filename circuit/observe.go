package circuit

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/faust/internal/textfile"
)

// everyOutput, as a name to observe, stands for the declared outputs.
const everyOutput = "OUTPUTS"

// DeclaredOutputs returns the outputs that the netlist and scan give a circuit,
// whatever it is Observing.
func (c *Circuit) DeclaredOutputs() []Output { return c.declared }

// Observing returns the same circuit with other Outputs. A name is that of an
// output, a bus or an inner net, or is OUTPUTS for all the declared ones.
func (c *Circuit) Observing(names []string) (*Circuit, error) {
	observing, chosen := *c, map[string]bool{}
	observing.outputs = nil
	var errs []error
	for _, name := range names {
		outputs, err := c.pointsNamed(name)
		errs = append(errs, err)
		for _, o := range outputs {
			if !chosen[o.Name] {
				chosen[o.Name], observing.outputs = true, append(observing.outputs, o)
			}
		}
	}
	if len(names) == 0 {
		return nil, errors.New("nothing is named to observe")
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	observing.unknown = observing.unknownShows()
	return &observing, nil
}

func (c *Circuit) pointsNamed(name string) (points []Output, err error) {
	named := func(match func(output string) bool) []Output {
		return slices.DeleteFunc(slices.Clone(c.declared), func(o Output) bool { return !match(o.Name) })
	}
	if points = named(func(output string) bool { return output == name }); len(points) > 0 {
		return points, nil
	}
	if points = named(func(output string) bool { return isBitOf(name, output) }); len(points) > 0 {
		return points, nil
	}
	if points = c.probesNamed(name); len(points) == 0 && name == everyOutput {
		return c.declared, nil
	}
	if len(points) == 0 {
		known := slices.Collect(c.LeadNames())
		for _, o := range c.declared {
			bus, _, _ := strings.Cut(o.Name, "[")
			known = append(known, o.Name, bus)
		}
		return nil, errors.New(strings.TrimSpace(fmt.Sprintf("%s has no output, bus or net named %s to observe\n    %s",
			c.name, name, textfile.DidYouMean(name, slices.Values(known)))))
	}
	for _, p := range points {
		if c.OnClock(p.Lead) {
			return nil, fmt.Errorf("%s is a clock, so only steps can observe it", p.Name)
		}
	}
	return points, nil
}

// probesNamed finds an inner net, or the bits of an inner bus.
func (c *Circuit) probesNamed(name string) (probes []Output) {
	if l, ok := c.Lookup(name); ok {
		return []Output{{Name: name, Lead: l, Probe: true}}
	}
	if i := slices.IndexFunc(c.buses, func(b Bus) bool { return b.Name == name }); i >= 0 {
		bus, step := c.buses[i], 1
		if bus.Left > bus.Right {
			step = -1
		}
		for bit, l := range bus.Leads {
			if l != NoLead {
				probes = append(probes, Output{Name: fmt.Sprintf("%s[%d]", name, bus.Left+bit*step), Lead: l, Probe: true})
			}
		}
		return probes
	}
	for l := range c.Leads() {
		if c.kinds[l] != Hidden && isBitOf(name, c.names[l]) {
			probes = append(probes, Output{Name: c.names[l], Lead: l, Probe: true})
		}
	}
	return probes
}

func isBitOf(bus, name string) bool {
	index, ok := strings.CutPrefix(name, bus+"[")
	return ok && strings.TrimLeft(index, "-0123456789") == "]"
}
