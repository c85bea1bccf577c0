package learn

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/faust/aqbridge"
	"example.com/faust/difftree"
	"example.com/faust/internal/rulebook"
	"example.com/faust/internal/textfile"
	"example.com/faust/internal/vl1"
	"example.com/faust/logic"
	"example.com/faust/patterns"
)

// bitRows reads what rules about a circuit are applied to.
func bitRows(books []*rulebook.Book, file *textfile.File) (grid, error) {
	switch b := books[0]; {
	case b.Tests == 0:
		return patternRows(b, file)
	case isPassFail(b):
		return verdictRow(b, file)
	}
	return responseRow(books, file)
}

func readBits(file *textfile.File, ports patterns.Ports) (*patterns.Set, error) {
	return patterns.Read(file.Name, strings.NewReader(file.Text), ports)
}

// patternRows reads patterns, a row for each.
func patternRows(b *rulebook.Book, file *textfile.File) (grid, error) {
	set, err := readBits(file, b.Ports)
	if err != nil {
		return grid{}, err
	}
	g := grid{file.Name, set.Len(), map[string]int{}, func(row, column int) string { return [...]string{"0", "1", vl1.Missing}[set.At(row, column)] }}
	for i, input := range b.Ports.Inputs {
		g.columns[input] = i
	}
	return g, nil
}

// readResponses takes the outputs alone, or after the inputs as faust sim prints them.
func readResponses(b *rulebook.Book, file *textfile.File) (*patterns.Set, error) {
	set, err := readBits(file, patterns.Ports{Inputs: slices.Concat(b.Ports.Inputs, b.Ports.Outputs)})
	if err != nil {
		var alsoErr error
		if set, alsoErr = readBits(file, patterns.Ports{Inputs: b.Ports.Outputs}); alsoErr != nil {
			return nil, fmt.Errorf("%w\na row has the outputs of one test, with or without its inputs", err)
		}
	}
	return set, checkTests(b, file, set.Len(), "row")
}

// responseRow reads the responses of one part, as one row.
func responseRow(books []*rulebook.Book, file *textfile.File) (grid, error) {
	b := books[0]
	set, err := readResponses(b, file)
	if err != nil {
		return grid{}, err
	}
	// A response may have millions of bits, of which the rules need few.
	needed := map[string]bool{}
	for _, book := range books {
		for _, v := range book.Variables {
			test, _, _ := strings.Cut(v.Name, ".")
			needed[test], needed[v.Name] = true, true
		}
	}
	columns, outputs := map[string]int{}, b.Ports.Outputs
	var values []string
	note := func(s aqbridge.Selector) {
		if name, texts := s.Variable(outputs); needed[name] {
			columns[name] = len(values)
			values = append(values, texts[s.Value])
		}
	}
	for test := range b.Tests {
		if name, _ := (aqbridge.Selector{Test: test + 1, Output: aqbridge.Verdict}).Variable(nil); !needed[name] {
			continue
		}
		note(aqbridge.Selector{Test: test + 1, Output: difftree.Mark, Value: 1}) // it gave outputs, so it settled
		for output := range outputs {
			note(aqbridge.Selector{Test: test + 1, Output: output, Value: set.At(test, set.Width()-len(outputs)+output)})
		}
	}
	return grid{file.Name, 1, columns, func(_, column int) string { return values[column] }}, nil
}

func checkTests(b *rulebook.Book, file *textfile.File, count int, noun string) error {
	if count == b.Tests {
		return nil
	}
	return fmt.Errorf("%s: it has %s, but the rules are for %s\nrules of shortened tests need those alone, which --keep writes",
		file.Name, textfile.Count(count, noun), textfile.Count(b.Tests, "test"))
}

// isPassFail reports whether a book's variables are the verdicts of tests.
func isPassFail(b *rulebook.Book) bool {
	return b.Tests > 0 && slices.ContainsFunc(b.Variables, func(v rulebook.Variable) bool { return slices.Contains(v.Values, "fail") })
}

var wordOrComment = regexp.MustCompile(`#.*|\S+`)

// verdictRow reads the word pass or fail for each test of one part.
func verdictRow(b *rulebook.Book, file *textfile.File) (grid, error) {
	g := grid{file: file.Name, count: 1, columns: map[string]int{}}
	var values []string
	for _, at := range wordOrComment.FindAllStringIndex(file.Text, -1) {
		s := aqbridge.Selector{Test: len(values) + 1, Output: aqbridge.Verdict}
		switch word := strings.ToLower(file.Text[at[0]:at[1]]); {
		case word[0] == '#':
			continue
		case word == "fail" || word == "f":
			s.Value = logic.One
		case word != "pass" && word != "p":
			return g, file.Errorf(at[0], "expected pass or fail").Mend("these rules are for a tester that only says which tests failed")
		}
		name, texts := s.Variable(nil)
		g.columns[name] = len(values)
		values = append(values, texts[s.Value])
	}
	g.text = func(_, column int) string { return values[column] }
	return g, checkTests(b, file, len(values), "verdict")
}
