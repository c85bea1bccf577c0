package verilog

import (
	"slices"

	"example.com/faust/catalogs"
	"example.com/faust/circuit/internal/netlist"
)

// An evaluator makes a gate for each bit of each operator. Lists of nets run
// from the rightmost bit on.
type evaluator struct {
	// These two are room that each statement uses again.
	expressions []expression
	nets        []netlist.Net
	// owners are the nets being computed, after which other nets are named.
	owners []netlist.Net
}

func (v *evaluator) recycle() { v.expressions, v.nets, v.owners = v.expressions[:0], v.nets[:0], nil }

func (v *evaluator) newExpression() *expression {
	if len(v.expressions) == cap(v.expressions) {
		v.expressions = make([]expression, 0, 256)
	}
	v.expressions = append(v.expressions, expression{})
	return &v.expressions[len(v.expressions)-1]
}

func (v *evaluator) newNets(n int) []netlist.Net {
	if len(v.nets)+n > cap(v.nets) {
		v.nets = make([]netlist.Net, 0, max(n, 4096))
	}
	end := len(v.nets) + n
	v.nets = v.nets[:end]
	return v.nets[end-n : end : end]
}

// resize cuts bits or extends them, with zeros or else with the top one.
func (v *evaluator) resize(bits []netlist.Net, width int, repeatTop bool) []netlist.Net {
	if width <= len(bits) {
		return bits[:width]
	}
	wide, filler := v.newNets(width), netlist.Zero
	if repeatTop && len(bits) > 0 {
		filler = bits[len(bits)-1]
	}
	for i := copy(wide, bits); i < width; i++ {
		wide[i] = filler
	}
	return wide
}

func (p *parser) temporary(bit int) netlist.Net {
	if len(p.owners) == 0 {
		return p.module.Temporary(netlist.Open)
	}
	return p.module.Temporary(p.owners[min(bit, len(p.owners)-1)])
}

// gate makes none if all its inputs are 0 or 1. The bit says whose it is.
func (p *parser) gate(f catalogs.Function, bit, offset int, inputs ...netlist.Net) netlist.Net {
	if slices.Max(inputs) <= netlist.One {
		op, inverts := f.Fold()
		value := inputs[0]
		for _, n := range inputs[1:] {
			value = [...]netlist.Net{catalogs.And: value & n, catalogs.Or: value | n, catalogs.Xor: value ^ n}[op]
		}
		if inverts {
			return value ^ netlist.One
		}
		return value
	}
	out := p.temporary(bit)
	p.module.Gate(f, offset, out, inputs...)
	return out
}

func (p *parser) mux(bit, offset int, selector, ifZero, ifOne netlist.Net) netlist.Net {
	switch {
	case selector == netlist.Zero, ifZero == ifOne:
		return ifZero
	case selector == netlist.One:
		return ifOne
	}
	return p.gate(catalogs.MUX, bit, offset, selector, ifZero, ifOne)
}

// whole evaluates an expression at its own width.
func (p *parser) whole(e *expression) []netlist.Net { return p.evaluate(e, e.width, e.signed) }

// evaluate returns a list that the caller may change. No bit of an operation
// here depends on those to its left, so bits past the width are never made.
func (p *parser) evaluate(e *expression, width int, signed bool) []netlist.Net {
	if p.err != nil || !p.spend(width) {
		return p.resize(nil, min(width, maxWidth), false)
	}
	var bits []netlist.Net
	switch e.form {
	case netsForm:
		bits = p.newNets(min(width, e.width))
		for i := range bits {
			bits[i] = e.net + netlist.Net(i)
		}
	case constantForm:
		return p.constantBits(e, width, signed)
	case concatenation:
		bits = concatenate(e, p.newNets(e.width), p.whole)
	case inversion:
		bits = p.evaluate(e.first, width, signed)
		for i, n := range bits {
			bits[i] = p.gate(catalogs.NOT, i, e.offset, n)
		}
	case chain:
		bits = p.evaluate(e.first, width, signed)
		for operand := e.first.next; operand != nil && p.err == nil; operand = operand.next {
			for i, n := range p.evaluate(operand, width, signed) {
				bits[i] = p.gate(operand.operator, i, e.offset, bits[i], n)
			}
		}
	case reduction:
		bits = p.newNets(1)
		bits[0] = p.reduced(e)
	case choice:
		selector, ifOne := p.bit(e.first), p.evaluate(e.first.next, width, signed)
		bits = p.evaluate(e.first.next.next, width, signed)
		for i, n := range ifOne {
			bits[i] = p.mux(i, e.offset, selector, bits[i], n)
		}
	case shift:
		bits = p.shifted(e, width, signed)
	}
	return p.resize(bits, width, signed)
}

// bit evaluates an expression of one bit.
func (p *parser) bit(e *expression) netlist.Net { return p.evaluate(e, 1, false)[0] }

func (p *parser) constantBits(e *expression, width int, signed bool) []netlist.Net {
	bits := p.newNets(min(width, e.width))
	if copy(bits, e.bits); e.bits == nil {
		for i := range bits {
			bits[i] = netlist.Net(e.value >> min(i, 63) & 1)
		}
	}
	fills := e.unsized && (e.width == 1 || len(bits) > 0 && bits[len(bits)-1] > netlist.One)
	return p.resize(bits, width, signed || fills)
}

// concatenate fills a list with what part gives for each member.
func concatenate[T any](e *expression, all []T, part func(*expression) []T) []T {
	if len(all) == 0 {
		return all
	}
	once := len(all) / int(e.value)
	for member, end := e.first, once; member != nil; member = member.next {
		end -= member.width
		copy(all[end:end+member.width], part(member))
	}
	for i := once; i < len(all); i++ {
		all[i] = all[i-once]
	}
	return all
}

func (p *parser) reduced(e *expression) netlist.Net {
	op, inverts := e.function.Fold()
	neutral := netlist.Zero
	if op == catalogs.And {
		neutral = netlist.One
	}
	bits := slices.DeleteFunc(p.whole(e.first), func(n netlist.Net) bool { return n == neutral })
	switch {
	case len(bits) == 0:
		return p.gate(e.function, 0, e.offset, neutral)
	case len(bits) > 1:
		return p.gate(e.function, 0, e.offset, bits...)
	case inverts:
		return p.gate(catalogs.NOT, 0, e.offset, bits[0])
	}
	return bits[0]
}

// shifted also reads a LUT as Yosys writes it: 4'h8 >> {b, a}.
func (p *parser) shifted(e *expression, width int, signed bool) []netlist.Net {
	bits, amount := p.evaluate(e.first, max(width, e.first.width), signed), e.first.next
	if !amount.isInteger() {
		if width != 1 || slices.Max(bits) > netlist.One {
			p.behavioural(e.offset, "the operator >>")
			return nil
		}
		inputs := p.whole(amount)
		if !p.spend(1 << len(inputs)) {
			return nil
		}
		out := p.temporary(0)
		p.module.Table(tableOf(p.resize(bits, 1<<len(inputs), false)), e.offset, out, inputs)
		return []netlist.Net{out}
	}
	moved := p.resize(nil, width, false)
	if by := int(min(amount.value, int64(len(bits)))); e.value > 0 {
		copy(moved, bits[by:])
	} else {
		copy(moved[min(by, width):], bits)
	}
	return moved
}

func tableOf(bits []netlist.Net) catalogs.Table {
	table := make(catalogs.Table, len(bits))
	for i, bit := range bits {
		table[i] = bit == netlist.One
	}
	return table
}

// targets returns the nets that an expression names.
func (p *parser) targets(e *expression) []netlist.Net {
	if e.form == concatenation && e.value == 1 {
		return concatenate(e, p.newNets(e.width), p.targets)
	}
	if e.form != netsForm {
		p.failf(e.offset, "expected a net here, since it is driven")
	}
	return p.whole(e)
}
