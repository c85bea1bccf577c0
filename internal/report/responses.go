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

func (r Responses) row(test int) (inputs, outputs string) {
	block, i := test/logic.WordSize, test%logic.WordSize
	return column(r.Tests.Block(block), i), column(r.Outputs[block], i)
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
	for test := range r.Tests.Len() {
		inputs, outputs := r.row(test)
		p.line(inputs, " ", outputs)
	}
}

func (r Responses) data() any {
	type rowData struct {
		Inputs  string `json:"inputs"`
		Outputs string `json:"outputs"`
	}
	rows := make([]rowData, r.Tests.Len())
	for test := range rows {
		rows[test].Inputs, rows[test].Outputs = r.row(test)
	}
	return struct {
		Inputs  []string  `json:"inputs"`
		Outputs []string  `json:"outputs"`
		Rows    []rowData `json:"rows"`
	}{orEmpty(r.Circuit.InputNames()), r.Circuit.OutputNames(), rows}
}
