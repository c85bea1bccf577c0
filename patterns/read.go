package patterns

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"example.com/faust/internal/textfile"
	"example.com/faust/internal/vcd"
	"example.com/faust/logic"
)

// Read reads a pattern file, and tells its form from what it holds: plain rows,
// those of Atalanta, HOPE or a course, a table such as CSV, or a value change
// dump. The name is for messages.
func Read(name string, r io.Reader, ports Ports) (*Set, error) {
	head, r, err := textfile.Peek(name, r, headSize)
	if err != nil {
		return nil, err
	}
	if err := refuseForeign(name, head); err != nil {
		return nil, err
	}
	if extension(name) == ".vcd" || vcd.Starts(head) {
		return readDump(name, r, ports)
	}
	if ports.Scope != "" {
		return nil, fmt.Errorf("%s: a scope is given, but this is not a VCD file", name)
	}
	names := sync.OnceValue(func() *directory { return newDirectory(ports) })
	var set *Set
	if titleLines, isTable := findTable(head, names); isTable {
		set, err = readTable(name, r, names(), titleLines)
	} else {
		set, err = readLines(name, r, ports)
	}
	if err == nil && ports.Clocking.Cycles {
		set.warnings.Add(tickingBusClock(name, set, ports))
	}
	return set, err
}

func readLines(name string, r io.Reader, ports Ports) (*Set, error) {
	p := newReader(&textfile.File{Name: name}, ports)
	var errs textfile.List
	err := textfile.Lines(name, r, func(line *textfile.File) bool {
		p.file = line
		errs.Add(p.line(line.Text))
		return !errs.Full() && !p.hopeless
	})
	if err != nil {
		return nil, err
	}
	if len(errs) == 0 && p.set.Len() == 0 {
		return nil, noPatterns(name, ports)
	}
	return p.finish(errs)
}

func (s *Set) checkRoom() error {
	if s.Len() >= mostPatterns(s.Width()) {
		return fmt.Errorf("there are more patterns than the limit for this circuit, which is %d", s.Len())
	}
	return nil
}

func noPatterns(name string, ports Ports) error {
	return (&textfile.File{Name: name}).Errorf(0, "the file holds no patterns").
		Mend("write one row of " + textfile.Count(len(ports.Inputs), "bit") + " for each test")
}

// ReadRows reads patterns that stand inside another text, such as a script,
// each between two offsets. Messages quote the text under the given name.
func ReadRows(name, text string, spans [][2]int, ports Ports) (*Set, error) {
	p := newReader(&textfile.File{Name: name, Text: text}, ports)
	var errs textfile.List
	for _, span := range spans {
		errs.Add(p.row(text[span[0]:span[1]], span[0]))
	}
	return p.finish(errs)
}

func (p *reader) finish(errs textfile.List) (*Set, error) {
	if len(errs) > 0 {
		return nil, errs
	}
	p.set.inputs.flush()
	if p.set.expected != nil {
		p.set.expected.values.flush()
	}
	return p.set, nil
}

// A reader reads rows of bits.
type reader struct {
	file                        *textfile.File
	ports                       Ports
	set                         *Set
	header                      header
	ended                       bool
	hopeless                    bool // further errors would only repeat the last
	values                      []logic.Value
	packedInputs, packedOutputs []uint64
}

func newReader(file *textfile.File, ports Ports) *reader {
	return &reader{
		file: file, ports: ports, set: New(len(ports.Inputs)),
		header:       header{inputs: len(ports.Inputs), outputs: len(ports.Outputs)},
		packedInputs: make([]uint64, logic.Words(len(ports.Inputs))), packedOutputs: make([]uint64, logic.Words(len(ports.Outputs))),
	}
}

func (p *reader) line(text string) error {
	trimmed := strings.TrimLeft(text, " \t")
	offset := len(text) - len(trimmed)
	text = strings.TrimRight(trimmed, " \t")
	if strings.HasPrefix(text, "*") {
		p.starComment(text)
		return nil
	}
	if p.header.heading != nil && !isNumbered(text) {
		p.header.list(p.file.Keep(), offset)
		return nil
	}
	p.header.heading = nil
	text = withoutComment(text)
	switch text = strings.TrimRight(text, " \t"); {
	case text == "", p.header.atalanta && isFaultName(text):
		return nil
	case !p.header.closed && isCourseHeader(text):
		p.header.course(p.file.Keep(), offset)
		return nil
	case strings.EqualFold(text, "END"):
		p.ended = true
		return nil
	case p.ended:
		p.hopeless = true
		return p.file.Errorf(offset, "patterns follow END").Mend("remove the END line above")
	case isNumbered(text):
		skip := strings.IndexByte(text, ':') + 1
		text, offset = text[skip:], offset+skip
	case strings.HasPrefix(text, "PI:"):
		text = courseLabels.Replace(text)
	}
	if err := p.header.close(p.ports); err != nil {
		p.hopeless = true
		return err
	}
	return p.row(text, offset)
}

func withoutComment(text string) string {
	text, _, _ = strings.Cut(text, "#")
	text, _, _ = strings.Cut(text, "//")
	return text
}

// isNumbered reports whether a row starts with its number and a colon.
func isNumbered(text string) bool {
	colon := strings.IndexByte(text, ':')
	return colon > 0 && strings.Trim(text[:colon], "0123456789 \t") == ""
}

// isFaultName spots the lines that Atalanta writes above each fault's tests.
func isFaultName(text string) bool {
	return strings.HasSuffix(text, "/0") || strings.HasSuffix(text, "/1")
}

// Characters of a row that are no logic value.
const (
	separator = logic.X + 1 + iota
	blank
	foreign
)

var meanings = func() (table [256]logic.Value) {
	for i := range table {
		table[i] = foreign
	}
	for meaning, characters := range []string{logic.Zero: "0", logic.One: "1", logic.X: "xXzZ-", separator: "_", blank: " \t\n"} {
		for _, b := range []byte(characters) {
			table[b] = logic.Value(meaning)
		}
	}
	return table
}()

func (p *reader) row(text string, offset int) error {
	inputs, outputs := p.header.inputs, p.header.outputs
	if err := p.set.checkRoom(); err != nil {
		p.hopeless = true
		return p.file.Place(offset, err)
	}
	if p.plainRow(text, offset) {
		return nil
	}
	values, outputsAt := p.values[:0], 0
	for i := range len(text) {
		switch v := meanings[text[i]]; {
		case v <= logic.X:
			values = append(values, v)
		case v == foreign:
			return p.badCharacter(text, offset, i)
		case v == blank && len(values) == inputs:
			outputsAt = i + 1
		}
	}
	if p.values = values; outputsAt > 0 && len(values) != inputs+outputs && p.ports.Declared != nil && len(values) == inputs+len(p.ports.Declared) {
		p.header.expectDeclared(p.ports)
		outputs = p.header.outputs
	}
	// Without a blank before them, outputs could as well be inputs of another circuit.
	withOutputs := outputs > 0 && len(values) == inputs+outputs && (outputsAt > 0 || inputs == 0)
	if len(values) != inputs && !withOutputs {
		return p.wrongWidth(text, offset, len(values))
	}
	pattern, expected := values[:inputs], values[inputs:]
	if c := p.header.columns; c != nil {
		pattern, expected = c.arrange(p.header.slots, values)
		if err := c.checkClock(); err != nil {
			p.hopeless = true
			return p.file.Place(offset, err)
		}
	}
	if withOutputs {
		p.expect(offset + outputsAt).append(expected)
	}
	return p.set.Append(pattern)
}

// plainRow takes, eight characters at a time, the rows that programs write: only
// 0 and 1, in port order, with at most one blank before the outputs.
func (p *reader) plainRow(text string, offset int) bool {
	bits := strings.TrimLeft(text, " ")
	inputs, outputs, _ := strings.Cut(bits, " ")
	if p.header.columns != nil || !packBits(p.packedInputs, inputs, len(p.ports.Inputs)) {
		return false
	}
	if outputs != "" {
		if !packBits(p.packedOutputs, outputs, len(p.ports.Outputs)) {
			return false
		}
		p.expect(offset + len(text) - len(outputs)).appendPacked(p.packedOutputs)
	}
	p.set.inputs.appendPacked(p.packedInputs)
	return true
}

// expect returns the matrix that takes the outputs of the row being read.
func (p *reader) expect(offset int) *matrix { return p.set.expectAt(p.ports.Outputs, p.file, offset) }

func (p *reader) badCharacter(text string, offset, i int) error {
	r, _ := utf8.DecodeRuneInString(text[i:])
	return p.file.Errorf(offset+i, "%q is not a bit", r).Mend("a pattern is made of 0, 1 and X")
}

// wrongOutputs is for rows that hold no inputs.
func wrongOutputs(file *textfile.File, offset, found, outputs int) error {
	return file.Errorf(offset, "the row has %s, but the circuit has %s", textfile.Count(found, "bit"), textfile.Count(outputs, "output")).
		Mend("faust show lists the outputs in order")
}

func (p *reader) wrongWidth(text string, offset, found int) error {
	offset += len(text) - len(strings.TrimLeft(text, " \t"))
	inputs, outputs := p.header.inputs, p.header.outputs
	if inputs == 0 && outputs > 0 {
		p.hopeless = p.set.Len() == 0
		return wrongOutputs(p.file, offset, found, outputs)
	}
	err := p.file.Errorf(offset, "the pattern has %s, but the circuit has %s", textfile.Count(found, "bit"), textfile.Count(inputs, "input")).
		Mend("faust show lists the inputs in order")
	if found > inputs {
		err = err.Mend("a row may end in a blank and the expected values of all " + textfile.Count(outputs, "output"))
	}
	if clocks := p.ports.Clocking.Clocks; len(clocks) == 1 && slices.Contains(p.ports.Unused, clocks[0]) && (found == inputs+1 || found == inputs+outputs+1) {
		err = err.Mend("a pattern is a cycle, so the clock " + clocks[0] + " takes no column; with --steps it takes one")
	}
	// A file for another circuit is wrong on every line.
	p.hopeless = p.set.Len() == 0
	return err
}
