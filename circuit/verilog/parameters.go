package verilog

import (
	"slices"
	"strings"

	"example.com/faust/circuit/internal/netlist"
)

// parameterList reads names and their values, up to a ; or a ).
func (p *parser) parameterList() {
	if p.parameters == nil {
		p.parameters = map[string]*expression{}
	}
	var t wireType
	isInteger, isLocal := false, false
	for more := p.kind != ')'; more; more = p.accept(',') {
		if p.is("parameter") || p.is("localparam") {
			isLocal = p.is("localparam")
			p.next()
			isInteger = p.acceptText("integer") || p.acceptText("int")
			p.acceptText("real")
			t = p.wireType(0)
		}
		if isInteger {
			t.Range, t.signed = netlist.Range{Bus: true, Left: integerWidth - 1}, true
		}
		p.module.HasParameters = p.module.HasParameters || !isLocal
		name := p.name("a parameter's name")
		p.expect('=')
		if p.kind == other || p.kind == number && strings.Contains(p.token.text, ".") {
			p.next() // a string or a delay, which no gate can use
			continue
		}
		value := p.parameterValue(t)
		value.unsized = value.unsized || isInteger
		p.parameters[name.text] = value
	}
}

// parameterValue returns a constant that outlasts its statement, and has a width of its own.
func (p *parser) parameterValue(t wireType) *expression {
	e := p.expression()
	if e.form != constantForm {
		p.behavioural(e.offset, "a parameter that is not a number")
	}
	width := e.width
	if t.Bus {
		width = t.Width()
	}
	if p.err != nil || !p.fits(width) {
		return e
	}
	value := *p.constantOf(slices.Clone(p.evaluate(e, width, e.signed)), t.signed || e.signed && !t.Bus, e.offset)
	value.unsized = e.unsized && !t.Bus && width > 1
	return &value
}
