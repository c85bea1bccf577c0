package report

import (
	"bufio"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A list of up to wholeList items is printed whole; a longer one, without
// --all, is cut to screenful.
const (
	wholeList = 64
	screenful = 16
)

// A page is the text of one report. Its writer keeps the first error for Flush.
type page struct {
	out             *bufio.Writer
	width           int
	all, equivalent bool
	colour          bool
	stop            <-chan struct{}
}

// stopped is the panic that takes line back to fill, so that no report needs checks of its own.
type stopped struct{}

// fill writes a report, and returns whether it came to its end.
func (p *page) fill(r Report) (whole bool) {
	defer func() {
		if cause := recover(); cause != nil && cause != (stopped{}) {
			panic(cause)
		}
	}()
	r.text(p)
	return true
}

func (p *page) line(parts ...string) {
	select {
	case <-p.stop:
		panic(stopped{})
	default:
	}
	_, _ = p.out.WriteString(strings.TrimRight(strings.Join(parts, ""), " "))
	_ = p.out.WriteByte('\n')
}

func (p *page) linef(format string, args ...any) { p.line(fmt.Sprintf(format, args...)) }

// field writes a label, and beside it text that is wrapped to the page.
func (p *page) field(label, text string) { p.list(label, strings.Fields(text)) }

func (p *page) list(label string, words []string) {
	const labelWidth = 12
	label = pad(label, labelWidth)
	p.wrapAfter(p.heading(label), length(label), pad("", labelWidth), words)
}

func (p *page) paragraph(text string) { p.wrap("", "", strings.Fields(text)) }

// wrap writes words after a prefix, and starts further lines with an indent.
func (p *page) wrap(prefix, indent string, words []string) {
	p.wrapAfter(prefix, length(prefix), indent, words)
}

// wrapAfter is wrap for a prefix that takes the given number of columns.
func (p *page) wrapAfter(prefix string, used int, indent string, words []string) {
	line := []string{prefix}
	for i, word := range words {
		switch {
		case i == 0:
		case used+1+length(word) > p.width:
			p.line(line...)
			line, used = append(line[:0], indent), length(indent)
		default:
			line, used = append(line, " "), used+1
		}
		line, used = append(line, word), used+length(word)
	}
	p.line(line...)
}

// table writes rows under a heading. A column whose heading starts with > is
// aligned to the right. A cell too wide for the page widens only its own row.
func (p *page) table(headings []string, rows [][]string) {
	widths, first := make([]int, len(headings)), make([]string, len(headings))
	for i, heading := range headings {
		first[i] = strings.TrimPrefix(heading, ">")
	}
	rows = append([][]string{first}, rows...)
	for _, row := range rows {
		for i, cell := range row {
			if length(cell) <= p.width*2/3 {
				widths[i] = max(widths[i], length(cell))
			}
		}
	}
	for n, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			if cells[i] = pad(cell, widths[i]); first[i] != headings[i] {
				cells[i] = cells[i][len(cell):] + cell
			}
		}
		text := strings.Join(cells, "  ")
		if n == 0 {
			text = p.heading(text)
		}
		p.line("  ", text)
	}
}

// shown returns how many items of a list to print.
func (p *page) shown(items int) int {
	if p.all || items <= wholeList {
		return items
	}
	return screenful
}

// rest says what shown left out.
func (p *page) rest(items int) {
	if left := items - p.shown(items); left > 0 {
		p.linef("  and %d more: --all shows them", left)
	}
}

// FaultNames is a fault list, or what merge has of one.
type FaultNames interface {
	Name(machine int) string
	Net(machine int) string
	Equivalents(machine int) []string
}

// machine names a machine's fault, and for a cell's pin its net.
func (p *page) machine(list FaultNames, m int) string {
	if m == 0 {
		return "good"
	}
	name := list.Name(m)
	if net := list.Net(m); net != "" {
		name += " (" + net + ")"
	}
	if p.equivalent {
		return strings.Join(append([]string{name}, list.Equivalents(m)...), " = ")
	}
	return name
}

// machines names the first few of some machines, or with --all every one.
func (p *page) machines(list FaultNames, machines []int) string {
	const few = 4
	var names []string
	for i, m := range machines {
		if i == few && len(machines) > 2*few && !p.all {
			return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(machines)-few)
		}
		names = append(names, p.machine(list, m))
	}
	return strings.Join(names, ", ")
}

// printable keeps the control characters of a user's text away from the terminal.
func printable(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != '\t' }) {
		return text
	}
	return strconv.Quote(text)
}

func length(s string) int { return utf8.RuneCountInString(s) }

func pad(s string, width int) string { return s + strings.Repeat(" ", max(width-length(s), 0)) }

// percent never rounds to 0 or to 100 what is not.
func percent(value float64) string {
	if math.IsNaN(value) {
		return "n/a"
	}
	if value > 0 && value < 100 {
		value = min(max(value, 0.01), 99.99)
	}
	return strconv.FormatFloat(value, 'f', 2, 64) + "%"
}

// number is nil, which is null in JSON, for what is not a number.
func number(value float64) *float64 {
	if math.IsNaN(value) {
		return nil
	}
	return &value
}

// orEmpty makes a list [] in JSON, and not null.
func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

func numerals(numbers []int) []string {
	texts := make([]string, len(numbers))
	for i, n := range numbers {
		texts[i] = strconv.Itoa(n)
	}
	return texts
}
