package report

import (
	"example.com/faust/circuit"
	"example.com/faust/logic"
	"example.com/faust/patterns"
)

// Responses is the report of faust sim. Its text reads back as a pattern file.
type Responses struct {
	Circuit *circuit.Circuit
	Tests   *patterns.Set
	Outputs [][]logic.Word // by block of 64 tests, then output
}

// rows yields the inputs and the outputs of each test.
func (r Responses) rows(yield func(inputs, outputs string) bool) {
	var inputs []logic.Word
	for test := range r.Tests.Len() {
		block, i := test/logic.WordSize, test%logic.WordSize
		if i == 0 {
			inputs = r.Tests.Block(block, inputs)
		}
		if !yield(column(inputs, i), column(r.Outputs[block], i)) {
			return
		}
	}
}

// column returns value i of each word, as digits.
func column(words []logic.Word, i int) string {
	digits := make([]byte, len(words))
	for j, w := range words {
		digits[j] = "01X"[w.At(i)]
	}
	return string(digits)
}

func (r Responses) text(p *page) {
	for inputs, outputs := range r.rows {
		p.line(inputs, " ", outputs)
	}
}

func (r Responses) data() any {
	type rowData struct {
		Inputs  string `json:"inputs"`
		Outputs string `json:"outputs"`
	}
	var rows []rowData
	for inputs, outputs := range r.rows {
		rows = append(rows, rowData{inputs, outputs})
	}
	return struct {
		Inputs  []string  `json:"inputs"`
		Outputs []string  `json:"outputs"`
		Rows    []rowData `json:"rows"`
	}{orEmpty(r.Circuit.InputNames()), r.Circuit.OutputNames(), rows}
}
