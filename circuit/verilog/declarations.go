package verilog

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/faust/circuit/internal/netlist"
)

type wireDetails struct {
	direction netlist.Direction
	signed    bool
}

// A wireType is all that stands before the names in a declaration.
type wireType struct {
	wireDetails
	netlist.Range
	isVariable bool
	trait      netlist.Trait
	start      string // the init attribute
}

// A listedPort stands in a module's header. One such as .p({a, b}) is read only
// once its nets are declared, from a copy of the lexer.
type listedPort struct {
	name       token
	expression *lexer
}

func (p *parser) header() {
	if p.accept('#') {
		p.expect('(')
		p.parameterList()
		p.endList(')')
	}
	if p.accept('(') && !p.accept(')') {
		var t wireType
		for more := true; more; more = p.accept(',') {
			if p.is("input") || p.is("output") || p.is("inout") || t.direction != 0 && p.kind == '[' {
				t = p.wireType(t.direction)
			}
			p.listPort(t)
		}
		p.endList(')')
	}
	p.expect(';')
}

func (p *parser) listPort(t wireType) {
	switch {
	case t.direction != 0:
		p.ports = append(p.ports, listedPort{name: p.token})
		p.declareOne(t)
	case p.accept('.'):
		name, saved := p.name("a port's name"), p.lexer
		saved.outer, saved.conditions = slices.Clone(p.outer), slices.Clone(p.conditions)
		p.ports = append(p.ports, listedPort{name, &saved})
		p.skipBrackets()
	case p.kind == '{' || p.atName() && p.peekMark() == '[':
		p.behavioural(p.offset, "a port with no name")
	case p.kind != ')':
		p.ports = append(p.ports, listedPort{name: p.name("a port's name")})
	}
}

func (p *parser) wireType(direction netlist.Direction) wireType {
	t := wireType{wireDetails: wireDetails{direction: direction}, start: attribute(p.attributes, "init")}
	for p.kind == word && t.modify(p.token.text) {
		p.next()
	}
	p.refuseStrength()
	if t.Range = p.optionalRange(); p.kind == '[' {
		p.behavioural(p.offset, "an array")
	}
	p.skipDelay()
	return t
}

func (p *parser) optionalRange() netlist.Range {
	if !p.accept('[') {
		return netlist.Range{}
	}
	left := p.integer()
	p.expect(':')
	right := p.integer()
	p.expect(']')
	return netlist.Range{Bus: true, Left: int32(left), Right: int32(right)}
}

// modify reports whether a word belongs to a type.
func (t *wireType) modify(keyword string) bool {
	switch keyword {
	case "wire", "tri", "uwire", "scalared", "vectored", "unsigned":
	case "input":
		t.direction = netlist.Input
	case "output":
		t.direction = netlist.Output
	case "inout":
		t.direction = netlist.Inout
	case "reg", "logic", "var":
		t.isVariable = true
	case "signed":
		t.signed = true
	default:
		trait := netTraits[keyword]
		t.trait |= trait
		return trait != 0
	}
	return true
}

var netTraits = map[string]netlist.Trait{
	"supply0": netlist.Ground, "supply1": netlist.Power, "tri0": netlist.PullsDown, "tri1": netlist.PullsUp, "trireg": netlist.Keeps,
	"wand": netlist.WiredAnd, "triand": netlist.WiredAnd, "wor": netlist.WiredOr, "trior": netlist.WiredOr,
}

// declarePlainWire is a short cut for "wire name;", which is half of most netlists.
func (p *parser) declarePlainWire() bool {
	name, end := p.peekName(p.at, ';')
	if p.token.text != "wire" || end == 0 || p.attributes != "" {
		return false
	}
	id := p.wire(name, netlist.Range{})
	w := &p.module.Wires[id]
	if w.Bus {
		return false
	}
	w.Implicit, p.at = false, end
	p.next()
	return true
}

func (p *parser) declaration() {
	if p.declarePlainWire() {
		return
	}
	t := p.wireType(0)
	for more := true; more; more = p.accept(',') {
		p.declareOne(t)
	}
	p.endList(';')
}

func (p *parser) declareOne(t wireType) {
	name := p.name("a name")
	if p.kind == '[' {
		p.behavioural(p.offset, "an array")
	}
	if !p.spend(t.Width()) || p.err != nil {
		return
	}
	id := p.wire(name, t.Range)
	w, details := &p.module.Wires[id], &p.details[id]
	if w.Range != t.Range || t.direction != 0 && details.direction != 0 && t.direction != details.direction {
		p.failf(name.offset, "%s has another width or direction on line %d", name.text, p.file.Line(int(w.Offset)))
		return
	}
	w.Implicit, details.direction, details.signed = false, max(details.direction, t.direction), details.signed || t.signed
	for bit := 0; t.trait != 0 && bit < w.Width(); bit++ {
		p.module.Mark(w.First+netlist.Net(bit), t.trait)
	}
	if t.start != "" {
		p.declareStart(p.wholeWire(id, name.offset), p.parseNumber(token{number, bitString(t.start), name.offset}))
	}
	if !p.accept('=') {
		return
	}
	if target, value := p.wholeWire(id, name.offset), p.expression(); t.isVariable {
		p.declareStart(target, value)
	} else {
		p.assign(target, value)
	}
}

// bitString rewrites an attribute's value such as "0101" as a number.
func bitString(value string) string {
	if bits := strings.Trim(value, `"`); bits != value && !strings.Contains(bits, "'") {
		return "'b" + bits
	}
	return strings.Trim(value, `"`)
}

// wire finds a wire, or else adds it as an implicit one.
func (p *parser) wire(name token, r netlist.Range) int {
	if id := p.wires.Add(name.text, int32(len(p.details)+1)); id != 0 {
		return int(id - 1)
	}
	p.module.Declare(netlist.Wire{Name: name.text, Offset: int32(name.offset), Range: r, Implicit: true})
	p.details = append(p.details, wireDetails{})
	return len(p.details) - 1
}

func (p *parser) declareStart(target, value *expression) {
	nets := p.targets(target)
	for i, bit := range p.evaluate(value, len(nets), value.signed) {
		if !bit.IsConstant() {
			p.behavioural(value.offset, "a start value that is not a constant")
		}
		p.module.Start(nets[i], bit)
	}
}

// parameterList reads names and their values, up to a ; or a ).
func (p *parser) parameterList() {
	if p.parameters == nil {
		p.parameters = map[string]*expression{}
	}
	var t wireType
	for more := p.kind != ')'; more; more = p.accept(',') {
		if p.module.HasParameters = p.module.HasParameters || !p.is("localparam"); p.acceptText("parameter") || p.acceptText("localparam") {
			_ = p.acceptText("integer") || p.acceptText("int") || p.acceptText("real")
			t = p.wireType(0)
		}
		name := p.name("a parameter's name")
		if p.expect('='); p.kind == other || p.kind == number && strings.Contains(p.token.text, ".") {
			p.next() // a string or a delay, which no gate can use
			continue
		}
		value := *p.expression()
		if value.form != constantForm {
			p.behavioural(value.offset, "a parameter that is not a number")
		} else if value.bits = slices.Clone(value.bits); t.Bus && p.spend(t.Width()) {
			value = *p.constantOf(slices.Clone(p.evaluate(&value, t.Width(), value.signed)), t.signed, value.offset)
		}
		p.parameters[name.text] = &value
	}
}

// integer reads an index or a count.
func (p *parser) integer() int { return p.integerOf(p.expression()) }

func (p *parser) integerOf(e *expression) int {
	if !e.isInteger() {
		p.behavioural(e.offset, "an index that is not a constant")
		return 0
	}
	if e.value > math.MaxInt32 || e.value < math.MinInt32 {
		p.failf(e.offset, "this index is over the limit of %d", math.MaxInt32)
		return 0
	}
	return int(e.value)
}

// finish runs at endmodule, when every net is declared.
func (p *parser) finish() {
	listed := map[netlist.Net]bool{}
	for i := 0; i < len(p.ports) && p.err == nil; i++ {
		port := p.port(p.ports[i])
		for _, n := range port.Nets {
			listed[n] = true
		}
		p.module.Ports = append(p.module.Ports, port)
	}
	for i, w := range p.module.Wires {
		if p.details[i].direction != 0 && !listed[w.First] && p.err == nil {
			p.failf(int(w.Offset), "%s is declared as a port, but is not in the port list of %s", w.Name, p.module.Name)
		}
	}
	p.startPins()
	p.markLookalikes()
}

func (p *parser) port(listed listedPort) netlist.Port {
	port := netlist.Port{Name: listed.name.text, Offset: listed.name.offset}
	if listed.expression == nil {
		if id := int(p.wires.Find(port.Name)) - 1; id >= 0 {
			port.Direction, port.Range = p.details[id].direction, p.module.Wires[id].Range
			port.Nets = slices.Clone(p.targets(p.wholeWire(id, port.Offset)))
		}
	} else {
		here := p.lexer
		p.lexer = *listed.expression
		p.expect('(')
		e := p.expression()
		port.Nets = slices.Clone(p.targets(e))
		for e.form == concatenation {
			e = e.first
		}
		if e.form == netsForm {
			port.Direction = p.details[e.wire].direction
		}
		port.Range = netlist.Range{Bus: len(port.Nets) > 1, Left: int32(len(port.Nets) - 1)}
		here.err = p.err
		p.lexer = here
	}
	if port.Direction == 0 {
		p.failf(port.Offset, "the port %s is not declared as an input, an output or an inout", port.Name)
	}
	return port
}

// markLookalikes keeps the backslash on a name such as \a[0], if there is also a bus a.
func (p *parser) markLookalikes() {
	var alike []int
	for i, w := range p.module.Wires {
		if !strings.HasSuffix(w.Name, "]") || w.Bus {
			continue
		}
		bracket := max(strings.LastIndexByte(w.Name, '['), 0)
		_, err := strconv.Atoi(w.Name[min(bracket+1, len(w.Name)-1) : len(w.Name)-1])
		if id := p.wires.Find(w.Name[:bracket]); id != 0 && err == nil && p.module.Wires[id-1].Bus {
			alike = append(alike, i)
		}
	}
	for _, i := range alike {
		p.module.Wires[i].Backslash = true
	}
}
