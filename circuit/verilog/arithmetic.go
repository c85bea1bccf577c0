package verilog

import "math"

// A proviso says where a constant's value holds. Verilog decides by the whole
// expression whether a negative operand is extended with ones or with zeros, and a
// constant is worked out before the rest has been read.
type proviso uint8

const (
	anywhere      proviso = iota
	unlessWidened         // where it is signed, or keeps its width
	onlyIfSigned
)

// provisoAt returns that of a constant which is used at some width.
func (e *expression) provisoAt(width int) proviso {
	own := e.proviso
	if e.value < 0 && !e.computed {
		own = unlessWidened
	}
	if own != anywhere && width > e.width {
		return onlyIfSigned
	}
	return own
}

// holdsIn reports whether a result has the value that was worked out.
func (e *expression) holdsIn(c context) bool {
	return !e.computed || c.signed || e.provisoAt(c.width) != onlyIfSigned
}

// fold works out the arithmetic of indexes, such as WIDTH-1. It returns nil for all else.
// An unsigned result may be negative: its bits are still right, at any width.
func (p *parser) fold(operator token, left, right *expression) *expression {
	if !left.isInteger() || !right.isInteger() || !left.unsized && !right.unsized {
		return nil
	}
	width, signed, holds := left.width, left.signed, left.provisoAt(left.width)
	if operator.text != "<<" {
		width, signed = max(width, right.width), signed && right.signed
		holds = max(left.provisoAt(width), right.provisoAt(width))
	} else if !left.unsized {
		return nil
	}
	if (operator.text == "/" || operator.text == "%") && (holds != anywhere || min(left.value, right.value) < 0) {
		holds = onlyIfSigned
	}
	value, known := calculate(left.value, operator.text, right.value)
	if !known || width < integerWidth || !signed && holds == onlyIfSigned {
		return nil
	}
	e := p.integerConstant(value, left.offset)
	e.width, e.signed, e.computed, e.proviso = width, signed, true, holds
	return e
}

// calculate knows a result only if it and the operands fit an integer.
func calculate(a int64, operator string, b int64) (result int64, known bool) {
	if max(a, b, -a, -b) > math.MaxInt32 {
		return 0, false
	}
	switch {
	case operator == "+":
		a += b
	case operator == "-":
		a -= b
	case operator == "*":
		a *= b
	case operator == "/" && b != 0:
		a /= b
	case operator == "%" && b != 0:
		a %= b
	case operator == "<<" && b >= 0 && b < integerWidth:
		a <<= b
	default:
		return 0, false
	}
	return a, max(a, -a) <= math.MaxInt32
}

// negate changes a signed constant, and reports whether it could.
func (e *expression) negate() bool {
	holds := e.provisoAt(e.width)
	if !e.isInteger() || !e.signed || holds != anywhere && e.width < integerWidth {
		return false
	}
	e.value, e.computed, e.proviso = -e.value, true, holds
	return true
}
