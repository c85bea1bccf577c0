package verilog

import (
	"strings"

	"example.com/faust/catalogs"
	"example.com/faust/circuit/internal/netlist"
)

// A drive is data that counts only while enable is 1: what a tri-state
// expression gives a net, or an always block a latch.
type drive struct{ data, enable netlist.Net }

func (p *parser) continuousAssignments() {
	p.next()
	p.refuseStrength()
	p.skipDelay()
	for more := true; more; more = p.accept(',') {
		target := p.primary()
		p.expect('=')
		p.assign(target, p.expression())
	}
	p.endList(';')
}

// refuseStrength looks past a bracket without moving.
func (p *parser) refuseStrength() {
	if p.kind != '(' {
		return
	}
	start := skipClass(p.source.text, p.at, isBlank)
	first := p.source.text[start:skipClass(p.source.text, start, inName)]
	if stem := strings.TrimRight(first, "01"); len(stem) == len(first)-1 {
		switch stem {
		case "strong":
			if rest, _, _ := strings.Cut(p.source.text[start:], ")"); strings.Count(rest, stem) == 2 {
				p.skipBrackets()
				return
			}
			fallthrough
		case "supply", "pull", "weak", "highz":
			p.fail(p.file.Errorf(p.offset, "drive strengths cannot be simulated").Mend("use pullup, pulldown and tri-state drivers"))
		}
	}
}

func (p *parser) assign(target, value *expression) {
	nets := p.targets(target)
	p.owners = nets
	if value.floats {
		for i, d := range p.drives(value, len(nets), value.signed) {
			p.driveNet(nets[i], d, target.offset)
		}
		return
	}
	switch bits := p.evaluate(value, len(nets), value.signed); {
	case p.err != nil:
	case len(nets) == 1:
		p.module.Move(nets[0], bits[0], target.offset)
	default:
		for i, n := range bits {
			p.module.Assign(nets[i], n, target.offset)
		}
	}
}

func (p *parser) driveNet(n netlist.Net, d drive, offset int) {
	switch d.enable {
	case netlist.Zero:
		p.module.Assign(n, netlist.Floating, offset)
	case netlist.One:
		p.module.Assign(n, d.data, offset)
	default:
		p.triState("bufif1", "", offset, n, d.data, d.enable)
	}
}

// drives is evaluate for an expression that can be z.
func (p *parser) drives(e *expression, width int, signed bool) []drive {
	drives := make([]drive, width)
	switch {
	case !p.spend(width):
	case e.floats && e.form == choice:
		selector, ifOne := p.bit(e.first), p.drives(e.first.next, width, signed)
		for i, ifZero := range p.drives(e.first.next.next, width, signed) {
			drives[i] = p.choose(i, e.offset, selector, ifZero, ifOne[i])
		}
	case e.floats && e.form == concatenation:
		all := concatenate(e, make([]drive, e.width), func(part *expression) []drive { return p.drives(part, part.width, false) })
		for i := copy(drives, all); i < width; i++ {
			drives[i] = drive{netlist.Zero, netlist.One}
		}
	default:
		for i, n := range p.evaluate(e, width, signed) {
			if n != netlist.Floating {
				drives[i] = drive{n, netlist.One}
			}
		}
	}
	return drives
}

func (p *parser) choose(bit, offset int, selector netlist.Net, ifZero, ifOne drive) drive {
	d := drive{enable: p.chooseEnable(bit, offset, selector, ifZero.enable, ifOne.enable)}
	switch netlist.Zero {
	case ifZero.enable:
		d.data = ifOne.data
	case ifOne.enable:
		d.data = ifZero.data
	default:
		d.data = p.mux(bit, offset, selector, ifZero.data, ifOne.data)
	}
	return d
}

// chooseEnable is mux for a control, where a choice of constants needs no MUX.
func (p *parser) chooseEnable(bit, offset int, selector, ifZero, ifOne netlist.Net) netlist.Net {
	switch {
	case ifZero == netlist.Zero && ifOne == netlist.One:
		return selector
	case ifZero == netlist.One && ifOne == netlist.Zero:
		return p.gate(catalogs.NOT, bit, offset, selector)
	}
	return p.mux(bit, offset, selector, ifZero, ifOne)
}
