package catalogs

import "example.com/faust/logic"

// HasInputDiodes reports whether each input of f passes a diode that can be
// open, in the DIALATOR fault model.
func (f Function) HasInputDiodes() bool { return f != INP && f != FBK && f != WOR }

// HasFeedbackDiode reports whether f has a cross-coupled input, whose diode
// can be open.
func (f Function) HasFeedbackDiode() bool { return f == FF1 || f == FF0 }

// Forces reports whether one input at the given value fixes the output of a
// simple gate with that many inputs, and at what. The input stuck at that
// value is then equivalent to the output stuck at the result.
func (f Function) Forces(inputs int, input logic.Value) (output logic.Value, forced bool) {
	op, inverts := f.Fold()
	controls := inputs == 1 || op == And && input == logic.Zero || op == Or && input == logic.One
	if op == Special || input == logic.X || !controls {
		return logic.X, false
	}
	if inverts {
		return input ^ logic.One, true
	}
	return input, true
}
