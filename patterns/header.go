package patterns

import (
	"slices"
	"strings"

	"example.com/faust/internal/textfile"
)

// A header holds the names that stand above rows of bits. Atalanta lists them
// under two headings, and courses write a line such as PI G1 PI G2.
type header struct {
	inputs, outputs int // the bits that a row has
	atalanta        bool
	heading         *side // of the names that are being listed
	first           *textfile.File
	names           map[side][]columnName
	closed          bool
	columns         *columns // nil if the bits are the ports in order
	slots           []int    // by bit
}

type columnName struct {
	text   string
	line   *textfile.File
	offset int
}

// wordsAt cuts text that stands at an offset of the line.
func wordsAt(line *textfile.File, offset int, text string) (words []columnName) {
	rest := text
	for word := range strings.FieldsSeq(text) {
		rest = rest[strings.Index(rest, word):]
		words = append(words, columnName{word, line, offset + len(text) - len(rest)})
		rest = rest[len(word):]
	}
	return words
}

func (h *header) add(s side, line *textfile.File, names ...columnName) {
	if h.names == nil {
		h.first, h.names = line, map[side][]columnName{}
	}
	h.names[s] = append(h.names[s], names...)
}

func (h *header) list(line *textfile.File, offset int) {
	h.add(*h.heading, line, wordsAt(line, offset, line.Text[offset:])...)
}

// atalantaHeading returns the side whose names follow a line that starts with *.
func atalantaHeading(text string) (s side, ok bool) {
	heading, rest, found := strings.Cut(text[1:], ":")
	s, ok = map[string]side{"primary inputs": inputSide, "primary outputs": outputSide}[strings.ToLower(strings.TrimSpace(heading))]
	return s, ok && found && strings.TrimSpace(rest) == ""
}

func (p *reader) starComment(text string) {
	h := &p.header
	if h.heading = nil; h.closed {
		return
	}
	if s, ok := atalantaHeading(text); ok {
		h.add(s, p.file.Keep())
		h.atalanta, h.heading, h.names[s] = true, &s, nil
	}
}

var courseSides = map[string]side{"PI": inputSide, "PPI": inputSide, "PO": outputSide}

// courseLabels blanks the labels in the rows that those courses' simulators print.
var courseLabels = strings.NewReplacer("PI:", "   ", "PO:", "   ")

func isCourseHeader(text string) bool {
	words := strings.Fields(text)
	for pair := range slices.Chunk(words, 2) {
		if _, known := courseSides[strings.ToUpper(pair[0])]; !known || len(pair) < 2 {
			return false
		}
	}
	return len(words) > 0
}

func (h *header) course(line *textfile.File, offset int) {
	for pair := range slices.Chunk(wordsAt(line, offset, withoutComment(line.Text[offset:])), 2) {
		h.add(courseSides[strings.ToUpper(pair[0].text)], line, pair[1])
	}
}

// close binds the names, when the first row comes.
func (h *header) close(ports Ports) error {
	if h.closed || h.names == nil {
		h.closed = true
		return nil
	}
	h.closed = true
	c := newColumns(newDirectory(ports))
	inputs, err := h.bind(c, inputSide, 0, len(ports.Inputs))
	if err != nil {
		return err
	}
	if err := c.checkInputs(); err != nil {
		return h.first.Place(0, err)
	}
	outputs, err := h.bind(c, outputSide, len(ports.Inputs), len(ports.Outputs))
	h.inputs, h.outputs, h.slots = len(inputs), len(outputs), slices.Concat(inputs, outputs)
	if !slices.Equal(h.slots, countFrom(0, len(ports.Inputs)+len(ports.Outputs))) {
		h.columns = c
	}
	return err
}

// expectDeclared is for rows that have all the netlist's outputs, though others are observed.
func (h *header) expectDeclared(ports Ports) {
	if _, named := h.names[outputSide]; named {
		return
	}
	if h.columns == nil {
		h.columns, h.slots = newColumns(newDirectory(ports)), countFrom(0, h.inputs)
	}
	h.outputs, h.slots = len(ports.Declared), append(h.slots[:h.inputs], h.columns.observedOfDeclared()...)
}

// bind returns the slots of one side. Where it has no names, they are in order.
func (h *header) bind(c *columns, s side, first, count int) (slots []int, err error) {
	names, named := h.names[s]
	if !named {
		slots = countFrom(first, count)
		for _, slot := range slots {
			c.taken[slot] = true
		}
	}
	for _, name := range names {
		bound, err := c.bind(name.text, s)
		if err != nil {
			return nil, name.line.Place(name.offset, err)
		}
		slots = append(slots, bound...)
	}
	return slots, nil
}

func countFrom(first, count int) []int {
	numbers := make([]int, count)
	for i := range numbers {
		numbers[i] = first + i
	}
	return numbers
}
