// Package netlist is the layer under the readers of hierarchical netlists. A
// reader fills a Design with modules. Build then picks the top one, finds each
// instance's module or cell, flattens them, joins the names of each net, and
// hands the result to a circuit.Builder.
package netlist

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/faust/catalogs"
	"example.com/faust/circuit/internal/cell"
	"example.com/faust/logic"
)

// A Net is one bit of a module, or after flattening of the design.
type Net int32

// The nets that every module has. The constants are numbered as in a cell's model.
const (
	Open     = Net(cell.None) // no connection
	Zero     = Net(cell.Zero)
	One      = Net(cell.One)
	Unknown  = Net(cell.Unknown)
	Floating = Unknown + 1 // z: read as Unknown, but it drives nothing
	firstNet = Floating + 1
)

// IsConstant reports whether n is one of the four constants.
func (n Net) IsConstant() bool { return n >= Zero && n < firstNet }

// A Range is the shape of a wire or a port.
type Range struct {
	Bus         bool
	Left, Right int32
}

// Width returns the number of bits.
func (r Range) Width() int { return 1 + int(max(r.Left, r.Right)) - int(min(r.Left, r.Right)) }

// Index returns the index of a bit, where the rightmost bit is number 0.
func (r Range) Index(bit int) int { return int(r.Right) + bit*cmp.Compare(r.Left, r.Right) }

// A Wire names nets in a row, from its rightmost bit on.
type Wire struct {
	Name   string
	Offset int32
	First  Net
	Range
	Backslash bool // it is printed with one, to tell it from a bit of a bus
	Implicit  bool // it was never declared, so it is an error if nothing drives it
}

// A Direction is that of a port.
type Direction uint8

// The directions. 0 is none.
const (
	Input Direction = iota + 1
	Output
	Inout
)

// A Port lists its nets from the rightmost bit on.
type Port struct {
	Name      string
	Offset    int
	Direction Direction
	Range
	Nets []Net
}

// A Trait is something declared of a net.
type Trait uint16

// The traits. The others are found while flattening.
const (
	PullsDown Trait = 1 << iota
	PullsUp
	Keeps // it holds its last value while nothing drives it
	WiredAnd
	WiredOr
	Ground
	Power
	triStated // some driver can let go of it
	leftOpen  // it is assigned z
	external  // it is an inout port of the top module
	primary   // it is an input of the top module
	isRead
	isStored // a flip-flop or latch drives it
	isUndriven
	hasLead
	isNamed
)

// A Module is a reader's account of one module or model.
type Module struct {
	Name          string
	Offset        int
	Ports         []Port
	Wires         []Wire
	Top           bool // the file marks it as the top
	HasParameters bool
	// Err is why the module could not be read, which matters only if it is used.
	// Mentions then holds the words in it that may be names of modules.
	Err      error
	Mentions []string

	design      *Design
	nets        Net // how many, after the constants
	items       []item
	inputs      []Net // of the items and connections
	tables      []catalogs.Table
	instances   []instance
	lookUps     map[int32]catalogs.Table // of the instances of $lut
	connections []connection
	wiring      []wiring
	marks       []mark
	starts      []start
	made        []madeNet
	linking
}

// An item is a gate, a flip-flop, a latch or an instance.
type item struct {
	function    catalogs.Function // 0 for an instance
	fallingEdge bool
	out         Net
	inputs      span
	offset      int32
	index       int32 // of the instance, or of a LUT's table
}

type span struct{ first, end int32 }

func (s span) len() int { return int(s.end - s.first) }

// A wiring drives one net from another, or if it is twoWay makes them one.
type wiring struct {
	to, from Net
	offset   int32
	twoWay   bool
}

type mark struct {
	net   Net
	trait Trait
}

type start struct {
	net   Net
	value logic.Value
}

// A madeNet has no name in the file, and is called after its owner.
type madeNet struct{ net, owner Net }

// A Use says what an instance is, for Instantiate.
type Use struct {
	Name, Type string // a cell with no Name is called after its output
	// Model is for a cell that the reader has made, and Table for Yosys's $lut.
	Model  *cell.Model
	Table  catalogs.Table
	Copies Range // a Bus makes an array of instances
	// SetsParameters is set by a #(...), which on a cell is only a delay.
	SetsParameters bool
}

// An instance and a connection are small, since there may be millions.
type instance struct {
	name           string
	binding        *binding
	connections    span
	nets           span  // at each pin of the model, or each bit of the module's ports
	place, copies  int32 // in its array, from the right
	setsParameters bool
	plugged        bool // it is linked, and has a part in the circuit
}

// model is nil unless the instance is a cell that has a part in the circuit.
func (i *instance) model() *cell.Model {
	if !i.plugged {
		return nil
	}
	return i.binding.model
}

type connection struct {
	nets    span
	offset  int32
	pin     int32 // a place in Design.pins; 0 if it goes by position
	unsized bool  // a constant that takes the width of the pin
}

// Reserve makes room, if the module is new. Room that is never used costs little.
func (m *Module) Reserve(wires, gates, instances, connections int) {
	m.Wires, m.items, m.instances = make([]Wire, 0, wires), make([]item, 0, gates+instances), make([]instance, 0, instances)
	m.connections, m.inputs = make([]connection, 0, connections), make([]Net, 0, 3*gates+2*connections)
}

// Declare adds a wire, and gives it its nets.
func (m *Module) Declare(w Wire) {
	w.First = firstNet + m.nets
	m.nets += Net(w.Width())
	m.Wires = push(m.Wires, w)
}

// Temporary adds a net that takes its name from another.
func (m *Module) Temporary(owner Net) Net {
	m.made = push(m.made, madeNet{firstNet + m.nets, owner})
	m.nets++
	return firstNet + m.nets - 1
}

func (m *Module) keep(nets []Net) span {
	for _, n := range nets {
		m.inputs = push(m.inputs, n)
	}
	return span{int32(len(m.inputs) - len(nets)), int32(len(m.inputs))}
}

func (m *Module) at(s span) []Net { return m.inputs[s.first:s.end] }

// Gate adds a gate other than a LUT, a flip-flop or a latch.
func (m *Module) Gate(f catalogs.Function, offset int, out Net, inputs ...Net) {
	m.items = push(m.items, item{function: f, out: out, inputs: m.keep(inputs), offset: int32(offset)})
}

// Table adds the simplest gate that has a truth table.
func (m *Module) Table(table catalogs.Table, offset int, out Net, inputs []Net) {
	m.Gate(catalogs.LUT, offset, out, inputs...)
	m.tabulate(&m.items[len(m.items)-1], table)
}

func (m *Module) tabulate(it *item, table catalogs.Table) {
	var order []int
	switch it.function, order = cell.Recognise(table); it.function {
	case catalogs.LUT:
		it.index, m.tables = int32(len(m.tables)), append(m.tables, slices.Clone(table))
	case catalogs.MUX:
		in := m.at(it.inputs)
		in[0], in[1], in[2] = in[order[0]], in[order[1]], in[order[2]]
	}
}

// A Storage is a flip-flop or a latch. Pins that it lacks are Open.
type Storage struct {
	Q, Data, Clock, Set, Reset Net
	Latch, FallingEdge         bool
}

// Store adds a flip-flop or a latch.
func (m *Module) Store(s Storage, offset int) {
	f := catalogs.DFF
	if s.Latch {
		f = catalogs.LATCH
	}
	m.Gate(f, offset, s.Q, s.Data, s.Clock, s.Set, s.Reset)
	m.items[len(m.items)-1].fallingEdge = s.FallingEdge
}

// Assign drives one net from another.
func (m *Module) Assign(to, from Net, offset int) {
	m.wiring = append(m.wiring, wiring{to: to, from: from, offset: int32(offset)})
}

// Move is Assign for a net that nothing else will read. If the last gate was
// made for it, that gate drives the target itself.
func (m *Module) Move(to, from Net, offset int) {
	last := len(m.made) - 1
	if last < 0 || m.made[last].net != from || from != firstNet+m.nets-1 || len(m.items) == 0 || m.items[len(m.items)-1].out != from {
		m.Assign(to, from, offset)
		return
	}
	m.items[len(m.items)-1].out, m.made = to, m.made[:last]
	m.nets--
}

// Join makes two nets one.
func (m *Module) Join(a, b Net, offset int) {
	m.wiring = append(m.wiring, wiring{a, b, int32(offset), true})
}

// Mark gives a net a trait.
func (m *Module) Mark(n Net, trait Trait) {
	if n >= firstNet {
		m.marks = push(m.marks, mark{n, trait})
	}
}

// Start declares the first value of the flip-flop or latch that drives a net.
// Only Zero and One count.
func (m *Module) Start(n, value Net) {
	if value == Zero || value == One {
		m.starts = append(m.starts, start{n, logic.Value(value)})
	}
}

// Connect adds a connection to the instance that Instantiate adds next. The
// nets run from the rightmost bit on; with none, the pin is open.
func (m *Module) Connect(pin string, offset int, nets []Net, unsized bool) {
	m.connections = push(m.connections, connection{m.keep(nets), int32(offset), m.design.pinNumber(pin), unsized})
}

// Instantiate adds an instance, with the connections since the last one.
func (m *Module) Instantiate(use Use, offset int) {
	added := instance{name: use.Name, binding: m.design.bindingOf(use), setsParameters: use.SetsParameters}
	if n := len(m.instances); n > 0 {
		added.connections.first = m.instances[n-1].connections.end
	}
	added.connections.end = int32(len(m.connections))
	added.copies = int32(use.Copies.Width())
	for added.place = added.copies - 1; added.place >= 0; added.place-- {
		if use.Copies.Bus {
			added.name = fmt.Sprintf("%s[%d]", use.Name, use.Copies.Index(int(added.place)))
		}
		m.items = push(m.items, item{out: Open, offset: int32(offset), index: int32(len(m.instances))})
		m.instances = push(m.instances, added)
	}
	if use.Table != nil {
		m.SetTable(use.Name, use.Table)
	}
}

// SetTable gives the last instance its table, unless that is nil. It reports
// whether that instance is a $lut of this name.
func (m *Module) SetTable(name string, table catalogs.Table) bool {
	last := len(m.instances) - 1
	if last < 0 || m.instances[last].name != name || m.instances[last].binding.name != lutCell {
		return false
	}
	if m.lookUps == nil {
		m.lookUps = map[int32]catalogs.Table{}
	}
	if table != nil {
		m.lookUps[int32(last)] = table
	}
	return true
}

func (m *Module) connectionsOf(i *instance) []connection {
	return m.connections[i.connections.first:i.connections.end]
}

// PinNets returns the net at each named pin of each instance, by "instance pin".
func (m *Module) PinNets() map[string]Net {
	nets := map[string]Net{}
	for i, instance := range m.instances {
		for _, c := range m.connectionsOf(&m.instances[i]) {
			if c.nets.len() == 1 {
				nets[instance.name+" "+m.design.pins[c.pin]] = m.at(c.nets)[0]
			}
		}
	}
	return nets
}

// push copies a long list less often than append does.
func push[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list)+1)
	}
	return append(list, item)
}
