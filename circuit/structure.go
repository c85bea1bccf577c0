package circuit

// A Bus is a named range of leads.
type Bus struct {
	Name        string
	Left, Right int    // the declared indexes
	Leads       []Lead // from Left to Right
}

// An Instance is one use of a library cell. Hidden gates model what it does.
type Instance struct {
	Name string // hierarchical, joined with dots
	Cell string
	Pins []CellPin
}

// A CellPin is a signal pin of an Instance.
type CellPin struct {
	Name   string
	Output bool
	// Lead carries the pin's value and no other's, so that forcing it is a
	// fault on the pin: an output's net, or a hidden buffer behind an input.
	Lead Lead
}

// A CellPinDef defines a CellPin for a Builder.
type CellPinDef struct {
	Name   string
	Output bool
	Lead   Ref
}

// Buses returns the buses, in order of definition.
func (c *Circuit) Buses() []Bus { return c.buses }

// Instances returns the cell instances, in order of definition.
func (c *Circuit) Instances() []Instance { return c.instances }

// Bus groups leads, given from the left index to the right.
func (b *Builder) Bus(name Ref, left, right int, bits []Ref) {
	if width := max(left, right) - min(left, right) + 1; width != len(bits) {
		b.errorf(name, "bus %s[%d:%d] is %d wide, but has %d bits", name.Name, left, right, width, len(bits))
	}
	bus := Bus{Name: name.Name, Left: left, Right: right, Leads: make([]Lead, len(bits))}
	for i, bit := range bits {
		b.links = append(b.links, link{bit, &bus.Leads[i]})
	}
	b.c.buses = append(b.c.buses, bus)
}

// Instance records a cell instance, whose gates are added separately.
func (b *Builder) Instance(name Ref, cell string, pins []CellPinDef) {
	if b.instances[name.Name] {
		b.errorf(name, "there are two instances named %s", name.Name)
	}
	b.instances[name.Name] = true
	instance := Instance{Name: name.Name, Cell: cell, Pins: make([]CellPin, len(pins))}
	for i, pin := range pins {
		instance.Pins[i] = CellPin{Name: pin.Name, Output: pin.Output}
		b.links = append(b.links, link{pin.Lead, &instance.Pins[i].Lead})
	}
	b.c.instances = append(b.c.instances, instance)
}
