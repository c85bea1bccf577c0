package locate

import (
	"iter"
	"maps"
	"math"
	"slices"
	"strconv"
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
	roles
	noRole role = -1
)

var roleNames = [roles][]string{
	{"test", "pattern", "vector", "cycle", "step"},
	{"output", "pin", "port", "signal", "net"},
	{"expected", "expect", "exp", "good"},
	{"observed", "obs", "actual", "got", "measured"},
}

func roleOf(heading string) role {
	word, _, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(heading), "_", " "), " ")
	return role(slices.IndexFunc(roleNames[:], func(names []string) bool { return slices.Contains(names, word) }))
}

// separators part the cells of a line, as blanks also do.
const separators = ",;|"

// lines yields the cells of each line that has some, and is no comment.
func lines(file *textfile.File) iter.Seq[[]sheet.Cell] {
	return func(yield func([]sheet.Cell) bool) {
		var cells []sheet.Cell
		for s := (sheet.Scanner{File: file}); s.More(); s.SkipLine() {
			if cells = cut(&s, cells[:0]); len(cells) > 0 && !yield(cells) {
				return
			}
		}
	}
}

// cut stops at the end of the line, or at a comment.
func cut(s *sheet.Scanner, cells []sheet.Cell) []sheet.Cell {
	text := s.File.Text
	for s.More() && text[s.Pos] != '\n' {
		cell, err := s.Cell(" " + separators)
		if err != nil { // the quote is not closed, so it is part of the cell
			rest, _, _ := strings.Cut(text[s.Pos:], "\n")
			return append(cells, sheet.Cell{Text: rest, Offset: s.Pos})
		}
		rest, separated := text[cell.Offset:], s.More() && strings.IndexByte(separators, text[s.Pos]) >= 0
		if strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "#") && !isErrorCell(cell, rest) {
			break
		}
		if cells = append(cells, cell); separated {
			s.Pos++
		}
	}
	for len(cells) > 0 && cells[len(cells)-1].Text == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// isErrorCell tells #N/A in a row of a table from a comment such as #NOTE.
func isErrorCell(cell sheet.Cell, rest string) bool {
	return sheet.IsError(cell.Text) && strings.IndexAny(rest, separators+"\t") == len(cell.Text)
}

// A logReader reads a fail log: a line for each failing bit.
type logReader struct {
	Reader
	file          *textfile.File
	exact, folded map[string][]int // the outputs with each name; none, if it is not observed
	columns       [roles]int       // -1 for one that is absent
	start         int              // what comes before this offset is a title or a header
	headed        bool
}

func newLogReader(r Reader, file *textfile.File) *logReader {
	l := &logReader{Reader: r, file: file, exact: map[string][]int{}, folded: map[string][]int{}, columns: [roles]int{0, 1, 2, 3}}
	for _, name := range r.Ports.Declared {
		l.exact[name] = nil
	}
	for o, name := range r.Ports.Outputs {
		l.exact[name], l.folded[strings.ToLower(name)] = append(l.exact[name], o), append(l.folded[strings.ToLower(name)], o)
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
	for cells := range lines(l.file) {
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
		if seen++; seen == sample {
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

// wholeNumber also takes 3.0, as data frames write it, and a colon after it.
func wholeNumber(text string) (n int, ok bool) {
	x, err := strconv.ParseFloat(strings.TrimSuffix(text, ":"), 64)
	return int(x), err == nil && x == math.Trunc(x) && math.Abs(x) <= math.MaxInt32
}

func isNumber(text string) bool {
	_, ok := wholeNumber(text)
	return ok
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
	columns := [roles]int{-1, -1, -1, -1}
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
}

func (l *logReader) parse(cells []sheet.Cell) (e entry, err error) {
	if !l.headed && len(cells) > int(roles) {
		return e, l.file.Errorf(cells[roles].Offset, "this line has too much in it").
			Mend("a line of a fail log is: test, output, and perhaps the expected and the observed value; a header may name other columns")
	}
	for r, column := range l.columns {
		if e.cells[r] = (sheet.Cell{Offset: cells[len(cells)-1].Offset}); column >= 0 && column < len(cells) {
			e.cells[r] = cells[column]
		}
	}
	test, name := e.cells[testRole], e.cells[outputRole]
	var known bool
	if e.test, known = wholeNumber(test.Text); !known {
		return e, l.file.Errorf(test.Offset, "%q is not the number of a test", test.Text).Mend("a line of a fail log has a test's number and an output's name")
	}
	e.test -= l.number(0)
	if e.outputs, known = l.outputs(name.Text); name.Text == "" {
		return e, l.file.Errorf(name.Offset, "the name of the output that failed is missing")
	} else if !known {
		return e, l.file.Errorf(name.Offset, "the circuit has no output named %s", name.Text).
			Mend("faust show lists the outputs").Mend(textfile.DidYouMean(name.Text, slices.Values(slices.Sorted(maps.Keys(l.exact)))))
	}
	if e.expected, err = l.bit(e.cells[expectedRole]); err == nil {
		e.observed, err = l.bit(e.cells[observedRole])
	}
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

func (l *logReader) entries() (entries []entry, err error) {
	var errs textfile.List
	for cells := range lines(l.file) {
		// Logs that were joined repeat their header.
		if cells[0].Offset < l.start || l.headed && l.columns[testRole] < len(cells) && roleOf(cells[l.columns[testRole]].Text) == testRole {
			continue
		}
		e, err := l.parse(cells)
		if errs.Add(err); errs.Full() {
			break
		}
		entries = append(entries, e)
	}
	return entries, errs.Err()
}
