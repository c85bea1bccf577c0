// Package table reads CSV and ARFF files, and makes problems for aq of them.
package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/faust/internal/sheet"
	"example.com/faust/internal/textfile"
	"example.com/faust/internal/vl1"
)

// ReadOptions settle what a file may leave open. The zero value is ready to use.
type ReadOptions struct {
	// TitleLines is how many lines stand above the header. Nil finds that out.
	TitleLines *int
	// Decimal is '.' or ','. Zero finds it out, and refuses to guess.
	Decimal byte
}

// A Table is rows of values under named columns, both counted from 0.
type Table struct {
	file     *textfile.File
	columns  []*column
	rows     int
	warnings textfile.List
}

// A column keeps each of its values once, and a code for each row.
type column struct {
	name     string
	offset   int
	values   []sheet.Cell // where each first stands
	index    map[string]int32
	codes    []int32
	declared bool // its values were listed, and there can be no others
	numbers
}

func newColumn(name sheet.Cell) *column {
	return &column{name: name.Text, offset: name.Offset, index: map[string]int32{}}
}

// code returns the code of a value, which it may have to add.
func (c *column) code(value sheet.Cell) int32 {
	if value.Text == "" {
		value.Text = vl1.Missing
	}
	code, known := c.index[value.Text]
	if !known {
		code = int32(len(c.values))
		c.index[value.Text] = code
		c.values = append(c.values, value)
	}
	return code
}

// Read reads ARFF if the text starts as that does, and otherwise CSV.
func Read(name string, r io.Reader, options ReadOptions) (*Table, error) {
	file, err := textfile.Read(name, r)
	if err != nil {
		return nil, err
	}
	t := &Table{file: file}
	if isARFF(file) {
		err = t.readARFF()
	} else {
		err = t.readCSV(options)
	}
	if err != nil {
		return nil, err
	}
	if t.rows == 0 {
		return nil, file.Errorf(len(strings.TrimRight(file.Text, " \t\n")), "the table has no rows")
	}
	return t, t.checkNames()
}

func (t *Table) checkNames() error {
	seen := map[string]bool{}
	for _, c := range t.columns {
		if seen[c.name] {
			return t.file.Errorf(c.offset, "there are two columns named %s", c.name)
		}
		seen[c.name] = true
	}
	return nil
}

// Warnings returns what was odd about the file but could be accepted, or nil.
func (t *Table) Warnings() error { return t.warnings.Err() }

// Len returns the number of rows.
func (t *Table) Len() int { return t.rows }

// Names returns the names of the columns.
func (t *Table) Names() []string {
	names := make([]string, len(t.columns))
	for i, c := range t.columns {
		names[i] = c.name
	}
	return names
}

// Find returns the column with a name, in any letter case if that is enough.
func (t *Table) Find(name string) (int, error) {
	names := t.Names()
	if i := slices.Index(names, name); i >= 0 {
		return i, nil
	}
	if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) }); i >= 0 &&
		!slices.ContainsFunc(names[i+1:], func(n string) bool { return strings.EqualFold(n, name) }) {
		return i, nil
	}
	const few = 12
	list := strings.Join(names[:min(len(names), few)], ", ")
	if len(names) > few {
		list += " and more"
	}
	return 0, t.file.Errorf(t.columns[0].offset, "there is no column %s", name).
		Mend("the columns are " + list).Mend(textfile.DidYouMean(name, slices.Values(names)))
}

// choose is Find for an option, which may also give a column's number, from 1.
func (t *Table) choose(name string) (*column, error) {
	i, err := t.Find(name)
	if n, notNumber := strconv.Atoi(name); err != nil && notNumber == nil && n >= 1 && n <= len(t.columns) {
		i, err = n-1, nil
	}
	return t.columns[i], err
}

// Text returns a value as it is written. A missing one is "?".
func (t *Table) Text(row, column int) string {
	c := t.columns[column]
	return c.values[c.codes[row]].Text
}

// Number returns a value as a number. A missing one is NaN.
func (t *Table) Number(row, column int) (float64, error) {
	c := t.columns[column]
	if c.notNumbers != nil {
		return 0, c.notNumbers
	}
	return c.number[c.codes[row]], nil
}

// Complain returns an error at the first place where the column has that row's value.
func (t *Table) Complain(row, column int, message string) error {
	c := t.columns[column]
	return t.file.Place(c.values[c.codes[row]].Offset, errors.New(message))
}

func defaultName(column int) string { return fmt.Sprint("x", column+1) }
