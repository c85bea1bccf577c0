package verilog

import (
	"example.com/faust/catalogs"
	"example.com/faust/circuit/internal/netlist"
)

const (
	maxWidth   = 1 << 20
	maxNesting = 1000 // of expressions, and of statements
)

// A form is the kind of an expression.
type form uint8

const (
	netsForm      form = iota // a wire, or a part of one
	constantForm              // bits, or if there are none the value
	concatenation             // of first and those that follow it, value times over
	inversion                 // of first
	chain                     // first, and each that follows it joined by its operator
	reduction                 // of first, by the function
	choice                    // first ? the next : the last
	shift                     // of first, right by the next; or left by it, if value is -1
)

// An expression is a node of a tree whose children are a list.
type expression struct {
	form               form
	function, operator catalogs.Function
	signed, unsized    bool
	floats             bool // some bit of it can be z
	width, depth       int
	offset             int
	net                netlist.Net // the rightmost
	wire               int
	value              int64
	bits               []netlist.Net
	first, next        *expression
}

func (e *expression) isInteger() bool { return e.form == constantForm && e.bits == nil }

// precedence returns how tightly the token binds as a binary operator, or 0.
func (p *parser) precedence() int {
	if p.kind < other || p.kind == ')' || p.kind == ',' || p.kind == ';' {
		return 0
	}
	switch p.token.text {
	case "||":
		return 1
	case "&&":
		return 2
	case "|":
		return 3
	case "^", "~^", "^~":
		return 4
	case "&":
		return 5
	case "==", "!=", "===", "!==":
		return 6
	case "<", "<=", ">", ">=":
		return 7
	case "<<", ">>", "<<<", ">>>":
		return 8
	case "+", "-":
		return 9
	case "*", "/", "%":
		return 10
	case "**":
		return 11
	}
	return 0
}

// over makes a node, as wide as its widest child.
func (p *parser) over(f form, offset int, children ...*expression) *expression {
	e := p.newExpression()
	e.form, e.offset, e.signed, e.first = f, offset, true, children[0]
	for i, child := range children {
		if p.adopt(e, child); i > 0 {
			children[i-1].next = child
		}
	}
	return e
}

func (p *parser) adopt(e, child *expression) {
	e.width, e.depth, e.signed = max(e.width, child.width), max(e.depth, child.depth+1), e.signed && child.signed
	if e.depth > maxNesting {
		p.tooDeep()
	}
}

func (p *parser) tooDeep() { p.failf(p.offset, "this is nested more than %d deep", maxNesting) }

// descend reports whether the parser may go a level deeper. If so, it must come up again.
func (p *parser) descend() bool {
	if p.depth == maxNesting {
		p.tooDeep()
		return false
	}
	p.depth++
	return true
}

func (p *parser) expression() *expression {
	if mark := p.peekMark(); p.kind < other && (mark == ',' || mark == ')' || mark == ']' || mark == ';') {
		return p.primary() // as most are
	}
	if !p.descend() {
		return p.integerConstant(0, p.offset)
	}
	e := p.binary(1)
	if offset := p.offset; p.accept('?') {
		ifOne := p.expression()
		p.expect(':')
		ifZero := p.expression()
		e = p.over(choice, offset, p.truth(e), ifOne, ifZero)
		e.signed, e.floats = ifOne.signed && ifZero.signed, ifOne.floats || ifZero.floats
	}
	p.depth--
	return e
}

func (p *parser) binary(least int) *expression {
	left := p.unary()
	var last *expression // of left, if that is a chain that was made here
	for level := p.precedence(); level >= least; level = p.precedence() {
		operator := p.token
		p.next()
		right := p.binary(level + 1)
		function, logical := bitwiseOperator(operator.text)
		switch folded := p.fold(operator, left, right); {
		case folded != nil:
			left, last = folded, nil
		case function == 0:
			left, last = p.otherOperation(operator, left, right), nil
		case logical && last != nil && left.form == concatenation:
			right = p.truth(right)
			p.adopt(left.first, right)
			right.operator, last.next, last = function, right, right
		case logical:
			last = p.truth(right)
			left, last.operator = p.alone(p.over(chain, operator.offset, p.truth(left), last)), function
		case last != nil && left.form == chain:
			p.adopt(left, right)
			right.operator, last.next, last = function, right, right
		default:
			left, last, right.operator = p.over(chain, operator.offset, left, right), right, function
		}
	}
	return left
}

func bitwiseOperator(text string) (f catalogs.Function, logical bool) {
	switch text {
	case "&", "&&":
		return catalogs.AND, text == "&&"
	case "|", "||":
		return catalogs.OR, text == "||"
	case "^":
		return catalogs.XOR, false
	case "~^", "^~":
		return catalogs.XNOR, false
	}
	return 0, false
}

// alone keeps an expression from taking the width of what is around it.
func (p *parser) alone(e *expression) *expression {
	e = p.over(concatenation, e.offset, e)
	e.value, e.signed = 1, false
	return e
}

func (p *parser) reduce(f catalogs.Function, e *expression) *expression {
	e = p.over(reduction, e.offset, e)
	e.function, e.width, e.signed = f, 1, false
	return e
}

// truth is one bit, which is 1 unless all of e is 0.
func (p *parser) truth(e *expression) *expression {
	if e.width == 1 && !e.signed {
		return e
	}
	return p.reduce(catalogs.OR, e)
}

func (p *parser) otherOperation(operator token, left, right *expression) *expression {
	switch text := operator.text; text {
	case "==", "!=":
		if left.width == 1 && !left.signed && right.isInteger() && right.value&^1 == 0 {
			if (right.value == 1) == (text == "==") {
				return p.reduce(catalogs.OR, left)
			}
			return p.reduce(catalogs.NOR, left)
		}
		right.operator = catalogs.XOR
		differences := p.over(chain, operator.offset, left, right)
		if text == "==" {
			return p.reduce(catalogs.NOR, differences)
		}
		return p.reduce(catalogs.OR, differences)
	case ">>", "<<":
		isTable := text == ">>" && left.form == constantForm && right.width <= catalogs.MaxTableInputs
		if right.isInteger() && right.value >= 0 || isTable && right.form != constantForm {
			e := p.over(shift, operator.offset, left, right)
			if e.width, e.signed, e.value = left.width, left.signed, 1; text == "<<" {
				e.value = -1
			}
			return e
		}
	}
	p.behavioural(operator.offset, "the operator "+operator.text)
	return left
}

var reductions = map[string]catalogs.Function{
	"&": catalogs.AND, "|": catalogs.OR, "^": catalogs.XOR, "!": catalogs.NOR,
	"~&": catalogs.NAND, "~|": catalogs.NOR, "~^": catalogs.XNOR, "^~": catalogs.XNOR,
}

func (p *parser) unary() *expression {
	operator := p.token
	if p.kind < other || p.kind == '(' || p.kind == '{' {
		return p.primary()
	}
	if p.kind != '~' && p.kind != '-' && p.kind != '+' && reductions[operator.text] == 0 || !p.descend() {
		return p.primary()
	}
	p.next()
	e := p.unary()
	switch p.depth--; {
	case operator.kind == '~':
		return p.over(inversion, operator.offset, e)
	case operator.kind == '+':
	case operator.kind != '-':
		return p.reduce(reductions[operator.text], e)
	case e.isInteger() && e.signed:
		e.value = -e.value
	default:
		p.behavioural(operator.offset, "the operator -")
	}
	return e
}

func (p *parser) primary() *expression {
	t := p.token
	switch {
	case p.atName():
		p.next()
		return p.named(t)
	case p.accept(number):
		return p.parseNumber(t)
	case p.accept('('):
		e := p.expression()
		p.expect(')')
		return e
	case p.accept('{'):
		return p.concatenation(t.offset)
	case p.kind == other && (t.text[0] == '$' || t.text[0] == '"'):
		p.behavioural(t.offset, t.text)
	default:
		p.expected("a net or a constant")
	}
	return p.integerConstant(0, t.offset)
}

func (p *parser) concatenation(offset int) *expression {
	last := p.expression()
	e := p.alone(last)
	if e.offset, e.floats = offset, last.floats; p.kind == '{' && p.descend() {
		times := p.integerOf(last)
		last = p.primary()
		p.depth--
		e = p.alone(last)
		e.value, e.width, e.floats = int64(max(times, 0)), max(times, 0)*last.width, last.floats
	}
	for e.value == 1 && p.accept(',') {
		last.next = p.expression()
		last = last.next
		e.width, e.depth, e.floats = e.width+last.width, max(e.depth, last.depth+1), e.floats || last.floats
	}
	if p.endList('}'); !p.spend(e.width) {
		return p.integerConstant(0, offset)
	}
	return e
}

func (p *parser) wholeWire(id, offset int) *expression {
	e, w := p.newExpression(), &p.module.Wires[id]
	e.offset, e.wire, e.net, e.width, e.signed = offset, id, w.First, w.Width(), p.details[id].signed
	return e
}

// named reads what follows a name that has just been read.
func (p *parser) named(name token) *expression {
	if len(p.parameters) > 0 && p.parameters[name.text] != nil {
		e := p.newExpression()
		if *e = *p.parameters[name.text]; p.kind == '[' {
			p.behavioural(p.offset, "a part of a parameter")
		}
		e.offset = name.offset
		return e
	}
	e := p.wholeWire(p.wire(name, netlist.Range{}), name.offset)
	switch p.kind {
	case '[':
		p.selectBits(e, name)
	case '(':
		p.behavioural(name.offset, "the call of "+name.text)
	}
	p.checkRead(e)
	return e
}

func (p *parser) selectBits(e *expression, name token) {
	r := p.module.Wires[e.wire].Range
	p.next()
	left := p.integer()
	right := left
	switch up := p.is("+:"); {
	case p.accept(':'):
		right = p.integer()
	case p.acceptText("+:"), p.acceptText("-:"):
		if more := p.integer() - 1; up {
			right += more
		} else {
			right -= more
		}
		if left < right == (r.Left > r.Right) {
			left, right = right, left
		}
	}
	p.expect(']')
	low, high := right-int(r.Right), left-int(r.Right)
	if r.Left < r.Right {
		low, high = -low, -high
	}
	switch {
	case p.err != nil:
	case !r.Bus:
		p.failf(name.offset, "%s is not declared as a bus before this", name.text)
	case min(low, high) < 0 || max(low, high) >= r.Width():
		outside := left
		if high >= 0 && high < r.Width() {
			outside = right
		}
		p.failf(name.offset, "%s[%d] is outside the bus %s[%d:%d]", name.text, outside, name.text, r.Left, r.Right)
	case low > high:
		p.failf(name.offset, "%s[%d:%d] runs the other way from the bus %s[%d:%d]", name.text, left, right, name.text, r.Left, r.Right)
	default:
		e.net, e.width, e.signed = e.net+netlist.Net(low), high-low+1, false
	}
}
