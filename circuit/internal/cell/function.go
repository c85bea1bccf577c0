package cell

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/faust/catalogs"
)

// maxNesting bounds the brackets in a function, and pins defined by other pins.
const maxNesting = 100

// A function is a truth table over some slots.
type function struct {
	inputs []Slot
	table  catalogs.Table
}

func constant(one bool) function { return function{nil, catalogs.Table{one}} }
func variable(s Slot) function   { return function{[]Slot{s}, catalogs.Table{false, true}} }

// isLiteral reports whether f is one input, or with inverted its inverse.
func (f function) isLiteral(inverted bool) bool { return len(f.inputs) == 1 && f.table[0] == inverted }

// mapped returns a function of the same inputs, less those that it ignores.
func (f function) mapped(value func(row int) bool) function {
	g := function{slices.Clone(f.inputs), make(catalogs.Table, len(f.table))}
	for row := range g.table {
		g.table[row] = value(row)
	}
	for i := len(g.inputs) - 1; i >= 0; i-- {
		var halves [2]catalogs.Table
		for row, one := range g.table {
			halves[row>>i&1] = append(halves[row>>i&1], one)
		}
		if slices.Equal(halves[0], halves[1]) {
			g = function{slices.Delete(g.inputs, i, i+1), halves[0]}
		}
	}
	return g
}

func (f function) not() function { return f.mapped(func(row int) bool { return !f.table[row] }) }

// combine applies one of the operators ^ & |.
func combine(op byte, f, g function) (function, error) {
	both := function{inputs: slices.Clone(f.inputs)}
	places := make([]int, len(g.inputs))
	for i, s := range g.inputs {
		if places[i] = slices.Index(both.inputs, s); places[i] < 0 {
			places[i], both.inputs = len(both.inputs), append(both.inputs, s)
		}
	}
	if len(both.inputs) > catalogs.MaxTableInputs {
		return f, fmt.Errorf("has more than %d inputs", catalogs.MaxTableInputs)
	}
	both.table = make(catalogs.Table, 1<<len(both.inputs))
	return both.mapped(func(row int) bool {
		rowOfG := 0
		for i, place := range places {
			rowOfG |= row >> place & 1 << i
		}
		a, b := f.table[row%len(f.table)], g.table[rowOfG]
		return op == '^' && a != b || op == '&' && a && b || op == '|' && (a || b)
	}), nil
}

// A functionParser reads a function in Liberty's notation.
type functionParser struct {
	rest    string
	depth   int
	meaning func(name string, depth int) (function, error)
}

const operators = "|&^" // the loosest first

func (p *functionParser) whole() (function, error) {
	f, err := p.operation(0)
	if err == nil && p.rest != "" {
		err = fmt.Errorf("has a stray %c", p.rest[0])
	}
	return f, err
}

func (p *functionParser) operation(level int) (function, error) {
	if level == len(operators) {
		return p.operand()
	}
	f, err := p.operation(level + 1)
	for err == nil && p.operator(operators[level]) {
		var g function
		if g, err = p.operation(level + 1); err == nil {
			f, err = combine(operators[level], f, g)
		}
	}
	return f, err
}

func (p *functionParser) operator(op byte) bool {
	switch op {
	case '|':
		return p.accept("+|")
	case '&':
		return p.accept("*&") || p.rest != "" && !strings.ContainsRune("+|)", rune(p.rest[0]))
	}
	return p.accept("^")
}

func (p *functionParser) accept(marks string) bool {
	p.rest = strings.TrimLeft(p.rest, " \t")
	found := p.rest != "" && strings.IndexByte(marks, p.rest[0]) >= 0
	if found {
		p.rest = p.rest[1:]
	}
	return found
}

func (p *functionParser) operand() (function, error) {
	inverted := false
	for p.accept("!~") {
		inverted = !inverted
	}
	f, err := p.primary()
	for p.accept("'") {
		inverted = !inverted
	}
	if inverted && err == nil {
		f = f.not()
	}
	return f, err
}

func (p *functionParser) primary() (function, error) {
	if p.depth > maxNesting {
		return function{}, errors.New("is nested too deeply, or defined by itself")
	}
	if p.accept("(") {
		p.depth++
		f, err := p.operation(0)
		if p.depth--; err == nil && !p.accept(")") {
			err = errors.New("lacks a )")
		}
		return f, err
	}
	name := p.rest
	if end := strings.IndexAny(name, " \t!~'^*&+|()"); end >= 0 {
		name = name[:end]
	}
	switch p.rest = p.rest[len(name):]; name {
	case "":
		return function{}, errors.New("lacks an operand")
	case "0", "1":
		return constant(name == "1"), nil
	}
	return p.meaning(name, p.depth+1)
}
