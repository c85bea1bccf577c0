package patterns

import (
	"slices"
	"strings"

	"example.com/faust/internal/textfile"
	"example.com/faust/logic"
)

// columns match a file's columns to the inputs, or to the outputs.
type columns struct {
	noun          string
	ports, unused []string
	names         []columnName   // as the file lists them
	heading       *textfile.File // the line above them
	order         []int          // each column's port, or -1; nil if they are the ports in order
	arranged      []logic.Value
}

type columnName struct {
	text   string
	line   *textfile.File
	offset int
}

func newColumns(noun string, ports, unused []string) columns {
	return columns{noun: noun, ports: ports, unused: unused, arranged: make([]logic.Value, len(ports))}
}

// count returns the number of columns that the file has.
func (c *columns) count() int {
	if c.order != nil {
		return len(c.order)
	}
	return len(c.ports)
}

// arrange puts a row's values in port order. A port with no column is X.
func (c *columns) arrange(values []logic.Value) []logic.Value {
	if c.order == nil {
		return values
	}
	for i := range c.arranged {
		c.arranged[i] = logic.X
	}
	for i, port := range c.order {
		if port >= 0 {
			c.arranged[port] = values[i]
		}
	}
	return c.arranged
}

func (c *columns) list(line *textfile.File, offset int) {
	text := line.Text[offset:]
	rest := text
	for name := range strings.FieldsSeq(text) {
		rest = rest[strings.Index(rest, name):]
		c.names = append(c.names, columnName{name, line, offset + len(text) - len(rest)})
		rest = rest[len(name):]
	}
}

// bind finds each name's port: by its exact name if it can, else in any case.
func (c *columns) bind() error {
	exact, folded := map[string][]int{}, map[string][]int{}
	for i, port := range c.ports {
		exact[port] = append(exact[port], i)
		folded[strings.ToLower(port)] = append(folded[strings.ToLower(port)], i)
	}
	taken := make([]bool, len(c.ports))
	c.order = nil
	for _, name := range c.names {
		candidates := exact[name.text]
		if inAnyCase := folded[strings.ToLower(name.text)]; candidates == nil && len(inAnyCase) == 1 {
			candidates = inAnyCase
		}
		switch free := slices.IndexFunc(candidates, func(i int) bool { return !taken[i] }); {
		case free >= 0:
			taken[candidates[free]] = true
			c.order = append(c.order, candidates[free])
		case candidates != nil:
			return name.line.Errorf(name.offset, "%s %s has two columns", c.noun, name.text)
		case slices.Contains(c.unused, name.text):
			c.order = append(c.order, -1)
		default:
			return name.line.Errorf(name.offset, "the circuit has no %s named %s", c.noun, name.text).
				Mend(textfile.DidYouMean(name.text, slices.Values(c.ports)))
		}
	}
	if len(c.order) == len(c.ports) && slices.IsSorted(c.order) && !slices.Contains(c.order, -1) {
		c.order = nil
	}
	return nil
}

// starComment reads a line that starts with *. Atalanta names the columns
// under two such headings.
func (p *reader) starComment(text string) error {
	if err := p.endNames(); err != nil {
		return err
	}
	heading, _, found := strings.Cut(text[1:], ":")
	if !found || strings.TrimSpace(text[len(heading)+2:]) != "" || p.set.Len() > 0 {
		return nil
	}
	switch strings.ToLower(strings.TrimSpace(heading)) {
	case "primary inputs":
		p.naming = &p.inputs
	case "primary outputs":
		p.naming = &p.outputs
	default:
		return nil
	}
	p.atalanta, p.naming.names, p.naming.heading = true, nil, p.file.Keep()
	return nil
}

func (p *reader) endNames() error {
	c := p.naming
	if c == nil {
		return nil
	}
	p.naming = nil
	err := c.bind()
	if err == nil && c == &p.inputs && c.order != nil {
		named := make([]bool, len(c.ports)+1)
		for _, port := range c.order {
			named[port+1] = true
		}
		if missing := slices.Index(named[1:], false); missing >= 0 {
			err = c.heading.Errorf(0, "input %s has no column", c.ports[missing])
		}
	}
	p.hopeless = err != nil
	return err
}
