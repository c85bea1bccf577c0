package patterns

// Ports name a circuit's columns, in order.
type Ports struct {
	Inputs, Outputs []string
	// Unused are inputs that take no column, such as the clock. A file that
	// names its columns may still have one for them.
	Unused []string
	// Buses are those that the netlist declares. Other ports with names such as
	// a[0] and a[1] make a bus too, whose highest index is on the left.
	Buses    []Bus
	Clocking Clocking
}

// A Bus is a range of ports that one column can stand for.
type Bus struct {
	Name        string
	Left, Right int      // the declared indexes
	Bits        []string // the ports, from Left to Right
}

// Clocking says what a pattern is. The zero value suits a circuit with no clock.
type Clocking struct {
	// Cycles makes a pattern one cycle, and not one step.
	Cycles bool
	// Clocks are the inputs that reach clock pins. Cycles have one, or none
	// where the netlist leaves its clock implied.
	Clocks []string
}
