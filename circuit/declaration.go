package circuit

// A Declaration is the outside of a Verilog netlist's top module.
type Declaration struct {
	Module string
	Ports  []Port
}

// A Port is one name in a module's port list.
type Port struct {
	Name string
	// Bits, from the left, are named as the circuit's inputs and outputs are.
	Bits    []string
	In, Out bool // both for an inout
}

// Declare keeps the top module's outside.
func (b *Builder) Declare(d *Declaration) { b.c.declaration = d }

// Declaration returns nil for a circuit that was not read from Verilog.
func (c *Circuit) Declaration() *Declaration { return c.declaration }
