package locate

import (
	"iter"
	"slices"
	"strings"

	"example.com/faust/internal/sheet"
	"example.com/faust/internal/textfile"
	"example.com/faust/logic"
)

// A role is what a column of a fail log holds. They are in the order of a log with no header.
type role int

const (
	testRole role = iota
	outputRole
	expectedRole
	observedRole
	verdictRole // only a header can give it
	roles
	noRole role = -1
)

var roleNames = [roles][]string{
	{"test", "pattern", "vector", "cycle", "step"},
	{"output", "pin", "port", "signal", "net"},
	{"expected", "expect", "exp", "good"},
	{"observed", "obs", "actual", "got", "measured"},
	{"result", "status", "verdict", "outcome", "pass/fail", "p/f"},
}

func roleOf(heading string) role {
	word, _, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(heading), "_", " "), " ")
	return role(slices.IndexFunc(roleNames[:], func(names []string) bool { return slices.Contains(names, word) }))
}

// A logReader reads a fail log: a line for each failing bit.
type logReader struct {
	Reader
	file          *textfile.File
	exact, folded map[string][]int // the outputs with each name; none, if it is not observed
	columns       [roles]int       // -1 for one that is absent
	start         int              // what comes before this offset is a title or a header
	headed        bool
	rows          iter.Seq[[]sheet.Cell] // the cells of each line that may be an entry
}

func newLogReader(r Reader, file *textfile.File) *logReader {
	l := &logReader{Reader: r, file: file, exact: map[string][]int{}, folded: map[string][]int{}, columns: [roles]int{0, 1, 2, 3, -1}}
	l.rows = r.lines(file)
	for _, name := range r.Ports.Declared {
		l.exact[name] = nil
	}
	for o, name := range r.Ports.Outputs {
		lower := strings.ToLower(name)
		l.exact[name] = append(l.exact[name], o)
		l.folded[lower] = append(l.folded[lower], o)
	}
	return l
}

// outputs finds a name as it is, or in any case if that leaves one choice. Under
// scan, a flip-flop's name stands for what it captures.
func (l *logReader) outputs(name string) (outputs []int, known bool) {
	for _, spelling := range []string{name, strings.TrimPrefix(name, `\`), name + "/D"} {
		if outputs, known = l.exact[spelling]; known {
			return outputs, true
		}
	}
	outputs = l.folded[strings.ToLower(name)]
	return outputs, len(outputs) == 1
}

type likelihood int

const (
	noLog likelihood = iota
	perhapsLog
	surelyLog
)

// look judges the file by its first lines, and finds where the log's entries start. A
// line above them that names no output is a title.
func (l *logReader) look() likelihood {
	const sample = 50
	seen, entries, others := 0, 0, 0
	for cells := range l.rows {
		switch {
		case entries == 0 && l.takeHeader(cells):
			return surelyLog
		case l.isEntry(cells):
			entries++
		case entries+others > 0 || isBits(cells[0].Text) || isNumber(cells[0].Text) || slices.ContainsFunc(cells, l.namesOutput):
			others++
		default:
			l.start = cells[len(cells)-1].Offset + 1
		}
		seen++
		if seen == sample {
			break
		}
	}
	switch {
	case seen == 0:
		return surelyLog
	case entries >= max(others, 1):
		return perhapsLog
	}
	return noLog
}

func (l *logReader) isEntry(cells []sheet.Cell) bool {
	if len(cells) < 2 || !isNumber(cells[0].Text) {
		return false
	}
	return l.namesOutput(cells[1]) || !isBits(cells[1].Text) && !strings.HasPrefix(cells[1].Text, "0")
}

func (l *logReader) namesOutput(cell sheet.Cell) bool {
	_, known := l.outputs(cell.Text)
	return known
}

func (l *logReader) takeHeader(cells []sheet.Cell) bool {
	columns := [roles]int{-1, -1, -1, -1, -1}
	// A heading of two words, such as "test number", is one column.
	cells = slices.DeleteFunc(slices.Clone(cells), func(c sheet.Cell) bool {
		return slices.Contains([]string{"number", "no", "no.", "name", "value"}, strings.ToLower(c.Text)) && strings.HasSuffix(l.file.Text[:c.Offset], " ")
	})
	for i, cell := range slices.Backward(cells) {
		if _, isOutput := l.exact[cell.Text]; roleOf(cell.Text) != noRole && !isOutput {
			columns[roleOf(cell.Text)] = i
		}
	}
	if columns[testRole] < 0 || columns[outputRole] < 0 {
		return false
	}
	last := cells[len(cells)-1].Offset
	rest, _, _ := strings.Cut(l.file.Text[last:], "\n")
	l.columns, l.start, l.headed = columns, last+len(rest), true
	return true
}

// An entry is one line of a log.
type entry struct {
	cells              [roles]sheet.Cell
	test               int // from 0, and perhaps out of range
	outputs            []int
	expected, observed logic.Value // X if not given
	unseen             bool        // it gives X as what was observed
	passed             bool        // its verdict says so, though an observed value counts for more
}

func (l *logReader) parse(cells []sheet.Cell) (e entry, err error) {
	if !l.headed && len(cells) > int(verdictRole) {
		return e, l.file.Errorf(cells[verdictRole].Offset, "this line has too much in it").
			Mend("a line of a fail log is: test, output, and perhaps the expected and the observed value; a header may name other columns")
	}
	for r, column := range l.columns {
		e.cells[r] = sheet.Cell{Offset: cells[len(cells)-1].Offset}
		if column >= 0 && column < len(cells) {
			e.cells[r] = cells[column]
		}
	}
	test, name := e.cells[testRole], e.cells[outputRole]
	var known bool
	if e.test, known = wholeNumber(test.Text); !known {
		return e, l.file.Errorf(test.Offset, "%q is not the number of a test", test.Text).Mend("a line of a fail log has a test's number and an output's name")
	}
	e.test -= l.number(0)
	if name.Text == "" {
		return e, l.file.Errorf(name.Offset, "the name of the output that failed is missing")
	}
	if e.outputs, known = l.outputs(name.Text); !known {
		return e, l.file.Errorf(name.Offset, "the circuit has no output named %s", name.Text).
			Mend("faust show lists the outputs").Mend(textfile.DidYouMean(name.Text, slices.Values(slices.Concat(l.Ports.Outputs, l.Ports.Declared))))
	}
	if e.expected, err = l.bit(e.cells[expectedRole]); err == nil {
		e.observed, err = l.bit(e.cells[observedRole])
	}
	// A log may have two columns with a verdict's heading.
	e.passed = says("pass", "passed", "p", "ok")(e.cells[verdictRole]) && !slices.ContainsFunc(cells, says("fail", "failed"))
	e.unseen = e.observed == logic.X && e.cells[observedRole].Text != ""
	return e, err
}

func (l *logReader) bit(cell sheet.Cell) (logic.Value, error) {
	if n, ok := wholeNumber(cell.Text); ok && (n == 0 || n == 1) {
		return logic.Value(n), nil
	}
	switch strings.ToUpper(cell.Text) {
	case "L":
		return logic.Zero, nil
	case "H":
		return logic.One, nil
	case "", "X", "Z", "-":
		return logic.X, nil
	}
	return logic.X, l.file.Errorf(cell.Offset, "%s is not a bit", cell.Text).Mend("a value is 0, 1, L, H or X")
}

// entries parses the log anew each time: held together, they would take thirty times its size.
func (l *logReader) entries() iter.Seq2[entry, error] {
	return func(yield func(entry, error) bool) {
		for cells := range l.rows {
			if cells[0].Offset >= l.start && !l.repeatsHeader(cells) && !yield(l.parse(cells)) {
				return
			}
		}
	}
}

// says returns a test for a cell that holds one of some words.
func says(words ...string) func(sheet.Cell) bool {
	return func(cell sheet.Cell) bool { return slices.Contains(words, strings.ToLower(cell.Text)) }
}

// repeatsHeader is for logs that were joined.
func (l *logReader) repeatsHeader(cells []sheet.Cell) bool {
	column := l.columns[testRole]
	return l.headed && column < len(cells) && !isNumber(cells[column].Text) && roleOf(cells[column].Text) == testRole
}
