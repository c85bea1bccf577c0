package catalogs

import "example.com/faust/logic"

// MaxTableInputs is the most inputs that a LUT can have.
const MaxTableInputs = 16

// A Table is the truth table of a LUT: its output for each combination of
// inputs. The first input is the lowest bit of the index.
type Table []bool

// Forces is Function.Forces for the input at one pin of a LUT.
func (t Table) Forces(pin int, input logic.Value) (output logic.Value, forced bool) {
	var gives0, gives1 bool
	for index, one := range t {
		if logic.Value(index>>pin&1) == input {
			gives0, gives1 = gives0 || !one, gives1 || one
		}
	}
	switch {
	case gives0 == gives1:
		return logic.X, false
	case gives1:
		return logic.One, true
	}
	return logic.Zero, true
}
