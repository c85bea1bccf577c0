package netlist

import (
	"strconv"

	"example.com/faust/catalogs"
	"example.com/faust/circuit"
	"example.com/faust/circuit/internal/cell"
	"example.com/faust/logic"
)

// emitter is the state of handing gates to the builder, which knows each net by number.
type emitter struct {
	lastNet   Net // nets past those of the scopes are made here
	constants [firstNet]bool
	shared    map[Net]*sharedNet
	sharedIn  []*sharedNet // in the order of their first drivers
	outside   map[Net]Net  // the input that drives each inout port from outside
	enables   map[Net]Net  // what is 1 while a shared net is driven, where an assignment needs it
	refs      []circuit.Ref
	slots     []Net
	pinDefs   []circuit.CellPinDef
}

func (f *flattener) newNet() Net {
	f.lastNet++
	return f.lastNet
}

func (f *flattener) ref(n Net, offset int32) circuit.Ref {
	if n.IsConstant() {
		f.constants[n] = true
	}
	return circuit.Ref{Offset: int(offset), Number: int(n) + 1}
}

// A lead is a gate or a storage element between root nets. One with a label is hidden.
type lead struct {
	label                string
	function             catalogs.Function
	out                  Net
	offset               int32
	table                catalogs.Table
	fallingEdge, setWins bool
	start                logic.Value
	declared             bool
}

func (f *flattener) define(l *lead, inputs ...Net) {
	f.refs = f.refs[:0]
	for _, n := range inputs {
		f.refs = append(f.refs, f.ref(n, l.offset))
	}
	name, hidden := circuit.Ref{Name: l.label, Offset: int(l.offset), Number: int(l.out) + 1}, l.label != ""
	if int(l.out) < len(f.traits) {
		f.traits[l.out] |= hasLead | traitIf(l.function.Stores(), isStored)
	}
	if !l.function.Stores() {
		f.builder.Gate(circuit.GateDef{Name: name, Function: l.function, Inputs: f.refs, Table: l.table, Hidden: hidden})
		return
	}
	f.builder.Storage(circuit.StorageDef{
		Name: name, Latch: l.function == catalogs.LATCH, Data: f.refs[0], Clock: f.refs[1], Set: f.refs[2], Reset: f.refs[3],
		FallingEdge: l.fallingEdge, SetWins: l.setWins, Start: l.start, Declared: l.declared, Hidden: hidden,
	})
}

func (f *flattener) emit() {
	top := &f.scopes[0]
	f.emitter = emitter{lastNet: Net(len(f.parents)), shared: map[Net]*sharedNet{}, outside: map[Net]Net{}, enables: map[Net]Net{}}
	inputs := 0
	for _, port := range top.Ports {
		inputs += len(port.Nets)
	}
	f.builder.Reserve(top.flat.leads+inputs+len(f.assignments)+int(firstNet), top.flat.inputs, top.flat.stores, top.flat.cells)
	f.emitInputs(top)
	for i := range f.scopes {
		s := &f.scopes[i]
		f.builder.Within(s.path[:max(len(s.path)-1, 0)])
		for k := range s.items {
			if it := &s.items[k]; it.function != 0 {
				f.emitGate(s, it)
			} else if s.instances[it.index].model() != nil {
				f.emitCell(s, &s.instances[it.index], it.offset)
			}
		}
	}
	f.builder.Within("")
	f.emitAssignments()
	f.emitUndriven()
	for _, net := range f.sharedIn {
		f.resolve(net)
	}
	f.emitOutputs(top)
	for n := range Floating {
		if f.constants[n] {
			f.define(&lead{label: "1'b" + "01x"[n:n+1], function: constantFunctions[n], out: n})
		}
	}
}

var constantFunctions = [...]catalogs.Function{Zero: catalogs.GND, One: catalogs.VDD, Unknown: catalogs.UNKNOWN}

func (f *flattener) emitGate(s *scope, it *item) {
	if f.isDropped(s, it) {
		return
	}
	l := lead{function: it.function, out: f.at(s, it.out), offset: it.offset, fallingEdge: it.fallingEdge}
	switch {
	case it.function == catalogs.LUT:
		l.table = s.tables[it.index]
	case it.function.Stores():
		l.start, l.declared = f.starts[l.out]
	}
	if f.isShared(l.out) {
		own := f.newNet()
		f.drive(l.out, driver{data: own, enable: One, hold: Open}, it.offset)
		l.out, f.unnamed = own, append(f.unnamed, unnamedNet{own, s, it.out})
	}
	f.slots = f.slots[:0]
	for _, n := range s.at(it.inputs) {
		f.slots = append(f.slots, f.at(s, n))
	}
	f.define(&l, f.slots...)
}

// emitUndriven gives a lead to each net that is read, and has no driver.
func (f *flattener) emitUndriven() {
	for r := firstNet; int(r) < len(f.parents); r++ {
		if t := f.traits[r]; t&(isRead|hasLead) == isRead && f.parents[r] == r && f.drivers[r] == 0 {
			value := pulledTo(t)
			if start, declared := f.starts[r]; declared {
				value = Net(start)
			}
			f.define(&lead{function: constantFunctions[value], out: r})
			f.traits[r] |= traitIf(value == Unknown && t&(leftOpen|held|external) == 0, isUndriven)
		}
	}
}

// emitCell copies the gates of a model. All are hidden but those that drive a net.
func (f *flattener) emitCell(s *scope, instance *instance, offset int32) {
	model, name := instance.model(), f.instanceName(s, instance)
	slots := append(f.slots[:0], Zero, One, Unknown)
	for _, n := range s.at(instance.nets) {
		slots = append(slots, f.at(s, n))
	}
	for range model.Gates {
		slots = append(slots, Open)
	}
	f.slots, f.pinDefs = slots, f.pinDefs[:0]
	for p := range model.Pins {
		f.placeOutput(model, p)
	}
	firstHidden := f.lastNet + 1
	for g := model.GateSlot(0); int(g) < len(slots); g++ {
		if slots[g] == Open {
			slots[g] = f.newNet()
		}
	}
	for p := range model.Pins {
		f.connectPin(name, model, p, offset)
	}
	for g := range model.Gates {
		f.emitModelGate(name, model, g, firstHidden, offset)
	}
	f.builder.Instance(circuit.InstanceDef{Name: circuit.Ref{Name: name, Offset: int(offset)}, Cell: model.Name, Stores: model.Stores, Pins: f.pinDefs})
}

// placeOutput lets a pin's gate drive the net, if it is alone on it. A flip-flop
// does so itself unless a fault on the pin would then show at another.
func (f *flattener) placeOutput(model *cell.Model, p int) {
	pin, nets := &model.Pins[p], f.slots[cell.FirstPin:]
	if !pin.Drives || nets[p] == Open || f.isShared(nets[p]) {
		return
	}
	f.slots[pin.Gate] = nets[p]
	if pin.State == cell.None || pin.Inverted || f.slots[pin.State] != Open {
		return
	}
	for _, other := range pin.Sharers {
		if n := nets[other]; n != Open && (f.traits[n]&(isRead|external) != 0) {
			return
		}
	}
	f.slots[pin.State] = nets[p]
}

func (f *flattener) connectPin(instance string, model *cell.Model, p int, offset int32) {
	pin, net := &model.Pins[p], &f.slots[int(cell.FirstPin)+p]
	def := circuit.CellPinDef{Name: pin.Name, Output: pin.Drives, Lead: int(f.slots[pin.Gate]) + 1, Index: pin.Index, Net: int(*net) + 1}
	switch {
	case pin.Drives && *net != Open && f.isShared(*net):
		d := driver{data: f.slots[pin.Gate], enable: One, hold: *net, label: instance}
		if pin.Enable != cell.None {
			d.enable = f.slots[pin.Enable]
		}
		def.Lead = int(f.drive(*net, d, offset)) + 1
	case *net == Open && !pin.Drives && len(model.Pins) > 1:
		f.warnf(offset, "pin %s of %s is not connected, so it reads as unknown", pin.Name, instance)
	}
	if *net == Open {
		*net = Unknown
	}
	f.pinDefs = append(f.pinDefs, def)
}

func (f *flattener) emitModelGate(instance string, model *cell.Model, g int, firstHidden Net, offset int32) {
	gate, slot := &model.Gates[g], model.GateSlot(g)
	l := lead{function: gate.Function, out: f.slots[slot], offset: offset, table: gate.Table, fallingEdge: gate.FallingEdge, setWins: gate.SetWins}
	var room [8]Net
	inputs := room[:0]
	for _, s := range gate.Inputs {
		if s == cell.None {
			inputs = append(inputs, Open)
		} else {
			inputs = append(inputs, f.slots[s])
		}
	}
	if gate.Function == catalogs.BUF && inputs[0] == l.out && gate.Inputs[0] >= model.GateSlot(0) {
		return // the flip-flop drives the net itself
	}
	if l.out >= firstHidden && g == 0 && model.Stores {
		l.label = instance
	} else if l.out >= firstHidden {
		l.label = f.spell(instance, "/", strconv.Itoa(g+1))
	}
	if gate.Function.Stores() {
		f.describeState(&l, model, slot)
	}
	f.define(&l, inputs...)
}

// describeState finds a start value on the nets that show a state. If the state
// is hidden, it is to be labelled as its register's net is named.
func (f *flattener) describeState(l *lead, model *cell.Model, state cell.Slot) {
	for p, pin := range model.Pins {
		if net := f.slots[int(cell.FirstPin)+p]; pin.State == state && !net.IsConstant() {
			if start, declared := f.starts[net]; declared && pin.Inverted {
				l.start, l.declared = start^logic.One, true
			} else if declared {
				l.start, l.declared = start, true
			}
			if l.label != "" && !pin.Inverted {
				f.traits[net] |= isStored
				f.showState(net, l.out)
			}
		}
	}
}

func (f *flattener) warnf(offset int32, format string, args ...any) {
	f.builder.Warn(int(offset), format, args...)
}
