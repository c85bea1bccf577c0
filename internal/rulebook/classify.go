package rulebook

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/faust/internal/textfile"
	"example.com/faust/internal/vl1"
)

// Rows is what rules are applied to, such as a table.Table.
type Rows interface {
	Len() int
	Find(name string) (column int, err error)
	Text(row, column int) string
	Number(row, column int) (float64, error)
	Complain(row, column int, message string) error
}

// A Classification is a book applied to some rows.
type Classification struct {
	Book     *Book
	Verdicts []Verdict
	// Actual is each row's class, if the rows give it; vl1.Missing where one does not.
	Actual   []string
	Warnings error
}

// Classify applies the rules to the chosen rows; nil chooses all.
func (b *Book) Classify(rows Rows, chosen func(row int) bool) (*Classification, error) {
	m, err := b.matcher()
	if err != nil {
		return nil, err
	}
	r := &rowReader{Rows: rows, known: make([]map[string]float64, len(b.Variables))}
	for _, v := range b.Variables {
		column, err := rows.Find(v.Name)
		r.columns = append(r.columns, column)
		if err != nil {
			return nil, err
		}
	}
	target, noTarget := rows.Find(b.Target)
	c, values := &Classification{Book: b}, make([]float64, len(b.Variables))
	for row := 0; row < rows.Len() && !r.errs.Full(); row++ {
		if chosen != nil && !chosen(row) {
			continue
		}
		for i := range values {
			if values[i], err = r.value(row, i, &b.Variables[i]); err != nil {
				return nil, err
			}
		}
		c.Verdicts = append(c.Verdicts, m.match(values))
		if noTarget == nil {
			c.Actual = append(c.Actual, rows.Text(row, target))
		}
	}
	c.Warnings = r.warnings.Err()
	return c, r.errs.Err()
}

type rowReader struct {
	Rows
	columns        []int                // by variable
	known          []map[string]float64 // by variable: the texts met so far
	errs, warnings textfile.List
}

func (r *rowReader) value(row, variable int, v *Variable) (float64, error) {
	column := r.columns[variable]
	if v.Kind == Number {
		return r.Number(row, column)
	}
	if r.known[variable] == nil {
		r.known[variable] = map[string]float64{vl1.Missing: math.NaN()}
	}
	text := r.Text(row, column)
	position, met := r.known[variable][text]
	if met {
		return position, nil
	}
	position, listed := v.position(text)
	r.known[variable][text] = position
	if listed {
		return position, nil
	}
	mend := textfile.DidYouMean(text, slices.Values(v.Values))
	if v.Kind == Names {
		r.warnings.Add(r.Complain(row, column, fmt.Sprintf("warning: the rules never saw %s as a value of %s, so no selector holds for it\n%s", text, v.Name, mend)))
	} else {
		r.errs.Add(r.Complain(row, column, fmt.Sprintf("%s is not one of the values of %s\n%s", text, v.Name, cmp.Or(mend, "they are "+strings.Join(v.Values, ", ")))))
	}
	return position, nil
}

// A Score counts verdicts against the classes that rows really have.
type Score struct {
	Strict bool
	// Classes name the rows and the columns of Confusion: the actual class, and
	// the one given. Strict matching gives no class to a row that fits none or several.
	Classes   []string
	Confusion map[[2]int]int
	// Of the rows, by actual class, those that fit no class, and several.
	None, Several []int
	Rows, Right   int
	index         map[string]int
}

func (s *Score) class(name string) int {
	if s.index == nil {
		s.index, s.Confusion = map[string]int{}, map[[2]int]int{}
	}
	if _, known := s.index[name]; !known {
		s.index[name] = len(s.Classes)
		s.Classes = append(s.Classes, name)
		s.None = append(s.None, 0)
		s.Several = append(s.Several, 0)
	}
	return s.index[name]
}

// Add counts the rows that have a class.
func (s *Score) Add(c *Classification) {
	for _, class := range c.Book.Classes {
		s.class(class.Name)
	}
	for row, name := range c.Actual {
		if name == vl1.Missing {
			continue
		}
		v, actual := c.Verdicts[row], s.class(name)
		s.Rows++
		switch {
		case len(v.Fits) == 0:
			s.None[actual]++
		case len(v.Fits) > 1:
			s.Several[actual]++
		}
		if given := s.class(c.Book.Classes[v.Nearest].Name); len(v.Fits) == 1 || !s.Strict {
			s.Confusion[[2]int{actual, given}]++
			if given == actual {
				s.Right++
			}
		}
	}
}

// Accuracy is in percent, and not a number if there are no rows.
func (s *Score) Accuracy() float64 { return 100 * float64(s.Right) / float64(s.Rows) }
