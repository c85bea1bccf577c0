package learn

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"example.com/faust/aqbridge"
	"example.com/faust/difftree"
	"example.com/faust/internal/rulebook"
	"example.com/faust/internal/textfile"
	"example.com/faust/logic"
	"example.com/faust/patterns"
)

// A Trial is a book applied to the rows of a file.
type Trial struct {
	*rulebook.Classification
	File   string
	Strict bool
	Score  *rulebook.Score // nil if no row gives its class
}

// Classify applies each book to a table or a deck. Rules about a circuit also
// take its patterns, or a part's responses.
func (j *Job) Classify(books []*rulebook.Book, name string, r io.Reader) (trials []Trial, err error) {
	rows, err := j.rowsFor(books[0], name, r)
	if err != nil {
		return nil, err
	}
	if len(rows) > 1 && len(rows) != len(books) {
		return nil, fmt.Errorf("%s: the deck has %d problems, and the rules are of %d", name, len(rows), len(books))
	}
	for i, b := range books {
		if b.Target != j.Table.Class && j.Table.Class != "" {
			renamed := *b
			renamed.Target = j.Table.Class
			b = &renamed
			if _, err := rows[i%len(rows)].Find(b.Target); err != nil {
				return nil, err
			}
		}
		c, err := b.Classify(rows[i%len(rows)], nil)
		if err != nil {
			return nil, err
		}
		j.Warn(c.Warnings)
		t := Trial{Classification: c, File: name, Strict: *cmp.Or(j.Strict, &b.Strict)}
		t.Score = &rulebook.Score{Strict: t.Strict}
		t.Score.Add(c)
		if t.Score.Rows == 0 {
			t.Score = nil
		}
		trials = append(trials, t)
	}
	return trials, nil
}

func (j *Job) rowsFor(b *rulebook.Book, name string, r io.Reader) (rows []rulebook.Rows, err error) {
	file, err := textfile.Read(name, r)
	if err != nil {
		return nil, err
	}
	if len(b.Ports.Outputs) > 0 && !namesVariable(file, b) {
		read := bitRows
		if isPassFail(b) {
			read = verdictRow
		}
		g, err := read(b, file)
		return []rulebook.Rows{g}, err
	}
	sources, err := j.read(name, strings.NewReader(file.Text))
	for _, s := range sources {
		rows = append(rows, s.rows)
	}
	return rows, err
}

// namesVariable tells a table from rows of bits, whose comments may name anything.
func namesVariable(file *textfile.File, b *rulebook.Book) bool {
	for line := range strings.Lines(file.Text) {
		line, _, _ = strings.Cut(strings.TrimSpace(line), "#")
		switch {
		case line == "" || line[0] == '*' || line[0] == '/':
		case line[0] == '@' || line[0] == '%' || strings.ContainsAny(line, ",;"):
			return true
		case strings.Trim(line, "0123456789xXzZ-_: \t") == "":
			return false
		default:
			return slices.ContainsFunc(b.Variables, func(v rulebook.Variable) bool { return strings.Contains(line, v.Name) })
		}
	}
	return false
}

// bitRows reads patterns, a row for each; or the responses of one part, as one row.
func bitRows(b *rulebook.Book, file *textfile.File) (grid, error) {
	g, ports := grid{file: file.Name, columns: map[string]int{}}, b.Ports
	read := func(ports patterns.Ports) (*patterns.Set, error) {
		return patterns.Read(file.Name, strings.NewReader(file.Text), ports)
	}
	if b.Tests == 0 {
		set, err := read(ports)
		if err != nil {
			return g, err
		}
		for i, input := range ports.Inputs {
			g.columns[input] = i
		}
		g.count, g.text = set.Len(), func(row, column int) string { return [...]string{"0", "1", "?"}[set.At(row, column)] }
		return g, nil
	}
	// The rows of faust sim have the inputs too.
	set, err := read(patterns.Ports{Inputs: slices.Concat(ports.Inputs, ports.Outputs)})
	if alone, alsoErr := read(patterns.Ports{Inputs: ports.Outputs}); err != nil && alsoErr == nil {
		set, err = alone, nil
	}
	if err != nil {
		return g, fmt.Errorf("%w\na row has the outputs of one test, with or without its inputs", err)
	}
	if err := checkTests(b, file, set.Len(), "row"); err != nil {
		return g, err
	}
	var values []string
	note := func(s aqbridge.Selector) {
		name, texts := s.Variable(ports.Outputs)
		g.columns[name] = len(values)
		values = append(values, texts[s.Value])
	}
	for test := range b.Tests {
		note(aqbridge.Selector{Test: test + 1, Output: difftree.Mark, Value: 1}) // it gave outputs, so it settled
		for output := range ports.Outputs {
			note(aqbridge.Selector{Test: test + 1, Output: output, Value: set.At(test, set.Width()-len(ports.Outputs)+output)})
		}
	}
	g.count, g.text = 1, func(_, column int) string { return values[column] }
	return g, nil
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
