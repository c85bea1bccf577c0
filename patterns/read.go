package patterns

import (
	"io"
	"strings"
	"unicode/utf8"

	"example.com/faust/internal/textfile"
	"example.com/faust/logic"
)

// Ports name a circuit's columns, in order.
type Ports struct {
	Inputs, Outputs []string
	// Unused are inputs that take no column, such as the clock. A file that
	// names its columns may still have one for them.
	Unused []string
}

// Read reads a file of plain rows, or one written for or by Atalanta or HOPE.
// The name is for messages.
func Read(name string, r io.Reader, ports Ports) (*Set, error) {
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
		return nil, (&textfile.File{Name: name}).Errorf(0, "the file holds no patterns").
			Mend("write one row of " + textfile.Count(len(ports.Inputs), "bit") + " for each test")
	}
	return p.finish(errs)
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

type reader struct {
	file                        *textfile.File
	set                         *Set
	inputs, outputs             columns
	naming                      *columns // those whose names are being listed
	atalanta                    bool     // the file has Atalanta's header
	ended                       bool
	hopeless                    bool // further errors would only repeat the last
	values                      []logic.Value
	packedInputs, packedOutputs []uint64
}

func newReader(file *textfile.File, ports Ports) *reader {
	return &reader{
		file: file, set: New(len(ports.Inputs)),
		inputs:       newColumns("input", ports.Inputs, ports.Unused),
		outputs:      newColumns("output", ports.Outputs, nil),
		packedInputs: make([]uint64, logic.Words(len(ports.Inputs))), packedOutputs: make([]uint64, logic.Words(len(ports.Outputs))),
	}
}

func (p *reader) line(text string) error {
	trimmed := strings.TrimLeft(text, " \t")
	offset := len(text) - len(trimmed)
	text = strings.TrimRight(trimmed, " \t")
	if strings.HasPrefix(text, "*") {
		return p.starComment(text)
	}
	if p.naming != nil && !isNumbered(text) {
		p.naming.list(p.file.Keep(), offset)
		return nil
	}
	if err := p.endNames(); err != nil {
		return err
	}
	text, _, _ = strings.Cut(text, "#")
	text, _, _ = strings.Cut(text, "//")
	switch text = strings.TrimRight(text, " \t"); {
	case text == "", p.atalanta && isFaultName(text):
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
	}
	return p.row(text, offset)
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
	inputs, outputs := p.inputs.count(), p.outputs.count()
	if p.set.Len() >= mostPatterns(inputs) {
		p.hopeless = true
		return p.file.Errorf(offset, "there are more patterns than the limit for this circuit, which is %d", p.set.Len())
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
	p.values = values
	// Without a blank before them, outputs could as well be inputs of another circuit.
	withOutputs := outputs > 0 && len(values) == inputs+outputs && (outputsAt > 0 || inputs == 0)
	if len(values) != inputs && !withOutputs {
		return p.wrongWidth(text, offset, len(values))
	}
	if withOutputs {
		p.expect(offset + outputsAt).append(p.outputs.arrange(values[inputs:]))
	}
	return p.set.Append(p.inputs.arrange(values[:inputs]))
}

// plainRow takes, eight characters at a time, the rows that programs write: only
// 0 and 1, in port order, with at most one blank before the outputs.
func (p *reader) plainRow(text string, offset int) bool {
	bits := strings.TrimLeft(text, " ")
	inputs, outputs, _ := strings.Cut(bits, " ")
	if p.inputs.order != nil || !packBits(p.packedInputs, inputs, len(p.inputs.ports)) {
		return false
	}
	if outputs != "" {
		if p.outputs.order != nil || !packBits(p.packedOutputs, outputs, len(p.outputs.ports)) {
			return false
		}
		p.expect(offset + len(text) - len(outputs)).appendPacked(p.packedOutputs)
	}
	p.set.inputs.appendPacked(p.packedInputs)
	return true
}

// expect returns the matrix that takes the outputs of the row being read.
func (p *reader) expect(offset int) *matrix {
	if p.set.expected == nil {
		p.set.expected = &expectations{values: matrix{columns: len(p.outputs.ports)}, names: p.outputs.ports}
	}
	p.set.expected.skipTo(p.set.Len())
	p.set.expected.place(p.file, offset)
	return &p.set.expected.values
}

func (p *reader) badCharacter(text string, offset, i int) error {
	r, _ := utf8.DecodeRuneInString(text[i:])
	err := p.file.Errorf(offset+i, "%q is not a bit", r).Mend("a pattern is made of 0, 1 and X")
	if p.hopeless = strings.ContainsAny(text, ",;"); p.hopeless {
		err = err.Mend("CSV is not read: write each pattern as one row of bits, with no header and no commas")
	}
	return err
}

func (p *reader) wrongWidth(text string, offset, found int) error {
	offset += len(text) - len(strings.TrimLeft(text, " \t"))
	inputs, outputs := p.inputs.count(), p.outputs.count()
	err := p.file.Errorf(offset, "the pattern has %s, but the circuit has %s", textfile.Count(found, "bit"), textfile.Count(inputs, "input")).
		Mend("faust show lists the inputs in order")
	if found > inputs {
		err = err.Mend("a row may end in a blank and the expected values of all " + textfile.Count(outputs, "output"))
	}
	// A file for another circuit is wrong on every line.
	p.hopeless = p.set.Len() == 0
	return err
}
