package aiger

import (
	"slices"
	"strconv"
	"strings"

	"example.com/faust/catalogs"
	"example.com/faust/circuit"
	"example.com/faust/internal/textfile"
	"example.com/faust/logic"
)

// gates are the functions of an AND with its first, its second, or both inputs
// negated, so that each AND is one gate and no inverter carries faults.
var gates = [4]circuit.GateDef{
	{Function: catalogs.AND},
	{Function: catalogs.LUT, Table: catalogs.Table{false, false, true, false}},
	{Function: catalogs.LUT, Table: catalogs.Table{false, true, false, false}},
	{Function: catalogs.NOR},
}

// A netlist gives a graph's nodes their names, and hands them to the Builder.
type netlist struct {
	*circuit.Builder
	file  *textfile.File
	names map[literal]string
	uses  map[string]int // of each name that was asked for
	errs  textfile.List
}

func (p *parser) build(options circuit.Options) (*circuit.Circuit, error) {
	text := p.file.Text
	if p.binary { // which has lines only before its gates, and no name has a place after them
		text = text[:p.gatesAt]
	}
	n := &netlist{
		Builder: circuit.NewBuilder(p.file.Name, text, options), file: p.file,
		names: make(map[literal]string, len(p.inputs)+len(p.latches)+len(p.ands)), uses: map[string]int{},
	}
	outputs := slices.Concat(p.outputs, p.bad)
	outputNames := n.name(&p.graph)
	for _, input := range p.inputs {
		n.Input(circuit.Ref{Name: n.names[input.self], Offset: input.offset})
	}
	for _, latch := range p.latches {
		start := latch.reads[1]
		n.Storage(circuit.StorageDef{
			Name: n.ref(latch.self, latch), Data: n.ref(latch.reads[0], latch), Start: logic.Value(start & 1), Declared: start != latch.self,
		})
	}
	for _, and := range p.ands {
		def := gates[and.reads[0]&1|and.reads[1]&1<<1]
		def.Name, def.Inputs = n.ref(and.self, and), []circuit.Ref{n.ref(and.reads[0].positive(), and), n.ref(and.reads[1].positive(), and)}
		n.Gate(def)
	}
	for i, output := range outputs {
		n.output(output, outputNames[i])
	}
	if len(n.errs) > 0 {
		return nil, n.errs
	}
	return n.Build()
}

// name names every variable, and returns the names of the outputs. Ports choose
// first. A latch or a gate with no symbol takes that of an output that it is.
func (n *netlist) name(g *graph) (outputs []string) {
	symbols, asOutput := map[literal]string{}, map[literal]string{}
	for i, input := range g.inputs {
		n.define(input, n.unique(orNumbered(input.symbol, "i", i)))
		asOutput[input.self] = n.names[input.self]
	}
	for _, latch := range g.latches {
		symbols[latch.self] = latch.symbol
	}
	for i, output := range slices.Concat(g.outputs, g.bad) {
		name, l := orNumbered(output.symbol, "o", i), output.reads[0]
		if i >= len(g.outputs) {
			name = orNumbered(output.symbol, "b", i-len(g.outputs))
		}
		if asOutput[l] != name {
			name = n.unique(name)
		}
		if asOutput[l] == "" && !l.negated() && l > 0 && (symbols[l] == "" || slices.Contains(strings.Fields(symbols[l]), name)) {
			asOutput[l] = name
		}
		outputs = append(outputs, name)
	}
	for i, node := range slices.Concat(g.latches, g.ands) {
		switch {
		case asOutput[node.self] != "":
			n.define(node, asOutput[node.self])
		case i < len(g.latches):
			// Yosys lists every name that the net has.
			first, _, _ := strings.Cut(node.symbol, " ")
			n.define(node, n.unique(orNumbered(first, "l", i)))
		default:
			n.define(node, n.unique("n"+strconv.Itoa(int(node.self))))
		}
	}
	return outputs
}

func orNumbered(symbol, kind string, place int) string {
	if symbol == "" {
		return kind + strconv.Itoa(place)
	}
	return symbol
}

// unique puts a number after a name that is taken: symbols need not differ.
func (n *netlist) unique(name string) string {
	free := name
	for n.uses[free] > 0 {
		n.uses[name]++
		free = name + "_" + strconv.Itoa(n.uses[name])
	}
	n.uses[free]++
	return free
}

func (n *netlist) define(at node, name string) {
	if n.names[at.self] != "" {
		n.errorf(at, "literal %d is defined twice", at.self)
	}
	n.names[at.self] = name
}

func (n *netlist) errorf(at node, format string, l literal) {
	if !n.errs.Full() {
		n.errs.Add(n.file.Errorf(at.offset, format, l))
	}
}

// ref returns the lead of a literal. A constant or a negation is made when it is
// first read, and is hidden: in AIGER it is no gate.
func (n *netlist) ref(l literal, reader node) circuit.Ref {
	ref := circuit.Ref{Name: n.names[l], Offset: reader.offset}
	if ref.Name != "" {
		return ref
	}
	if l > 1 && !l.negated() {
		n.errorf(reader, "nothing defines literal %d", l)
	}
	ref.Name = n.unique("n" + strconv.Itoa(int(l)))
	n.names[l] = ref.Name
	n.Gate(n.copyOf(l, reader, circuit.GateDef{Name: ref, Hidden: true}))
	return ref
}

// copyOf completes a gate that has the value of a literal.
func (n *netlist) copyOf(l literal, reader node, def circuit.GateDef) circuit.GateDef {
	if l <= 1 {
		def.Function = [...]catalogs.Function{catalogs.GND, catalogs.VDD}[l]
	} else {
		def.Function, def.Inputs = [...]catalogs.Function{catalogs.BUF, catalogs.NOT}[l&1], []circuit.Ref{n.ref(l.positive(), reader)}
	}
	return def
}

func (n *netlist) output(output node, name string) {
	ref := circuit.Ref{Name: name, Offset: output.offset}
	if l := output.reads[0]; n.names[l] != name {
		n.Gate(n.copyOf(l, output, circuit.GateDef{Name: ref}))
	}
	n.Output(ref)
}
