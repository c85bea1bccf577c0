package patterns

import (
	"slices"

	"example.com/faust/internal/textfile"
)

// Ports name a circuit's columns, in order.
type Ports struct {
	Inputs, Outputs []string
	// Declared are the netlist's outputs, where Outputs are other points that were
	// chosen to observe. A file may have values for either; only Outputs are checked.
	Declared []string
	// Unused are inputs that take no column, such as the clock. A file that
	// names its columns may still have one for them.
	Unused []string
	// Buses are those that the netlist declares. Other ports with names such as
	// a[0] and a[1] make a bus too, whose highest index is on the left.
	Buses    []Bus
	Clocking Clocking
	// Scope is where a dump holds the ports, such as tb.dut. By default it is the
	// shallowest scope that has them all.
	Scope string
}

// doubtOfOutputs is for outputs with no names, at an offset. It is nil unless they
// could as well be the declared ones.
func (p Ports) doubtOfOutputs(file *textfile.File, offset int) error {
	if len(p.Declared) != len(p.Outputs) || slices.Equal(p.Declared, p.Outputs) {
		return nil
	}
	return file.Warnf(offset, "these bits are read as the observed points, though the netlist has as many outputs").
		Mend("if they are the netlist's outputs, name the columns in a header")
}

// A Bus is a range of ports, named Name[Left] to Name[Right], that one column can stand for.
type Bus struct {
	Name        string
	Left, Right int // the declared indexes
}

// Clocking says what a pattern is. The zero value suits a circuit with no clock.
type Clocking struct {
	// Cycles makes a pattern one cycle, and not one step.
	Cycles bool
	// Clocks are the inputs that reach clock pins. Cycles have one, or none
	// where the netlist leaves its clock implied.
	Clocks []string
	// Falling makes a cycle end at the clock's falling edge.
	Falling bool
	// Asynchronous are the inputs that set or reset flip-flops between edges.
	Asynchronous []string
	// Scan says that the inputs include flip-flops, which no dump can load.
	Scan bool
}
