package pla

import (
	"io"
	"strings"
)

// A notation is how a language spells a sum of products.
type notation struct {
	not, and, or, zero, one string
	open, close             string // around a product in a sum
}

// expression starts each further term on a line of its own.
func (n notation) expression(f *File, s sum, inputs []string) string {
	terms := make([]string, len(s.rows))
	for i, row := range s.rows {
		var literals []string
		for input, mark := range []byte(f.Rows[row].Inputs) {
			switch mark {
			case '1':
				literals = append(literals, inputs[input])
			case '0':
				literals = append(literals, n.not+inputs[input])
			}
		}
		terms[i] = strings.Join(literals, n.and)
		switch {
		case len(literals) == 0:
			return n.constant(!s.inverted)
		case len(literals) > 1 && len(s.rows) > 1:
			terms[i] = n.open + terms[i] + n.close
		}
	}
	switch text := strings.Join(terms, n.or); {
	case len(terms) == 0:
		return n.constant(s.inverted)
	case s.inverted:
		return n.not + "(" + text + ")"
	default:
		return text
	}
}

func (n notation) constant(value bool) string {
	if value {
		return n.one
	}
	return n.zero
}

// WriteEquations writes an equation for each output, in the eqn format of SIS and
// ABC. What in a name is not a letter or a digit becomes _.
func WriteEquations(w io.Writer, f *File) error {
	eqn := notation{not: "!", and: " * ", or: "\n    + ", zero: "0", one: "1"}
	return f.print(w, func(p printer) {
		inputs, outputs := newNamer(unchanged, "INORDER", "OUTORDER").ports(f, identifier)
		p.linef("INORDER = %s;\nOUTORDER = %s;", strings.Join(inputs, " "), strings.Join(outputs, " "))
		for i, s := range f.sums() {
			p.linef("%s = %s;", outputs[i], eqn.expression(f, s, inputs))
		}
	})
}
