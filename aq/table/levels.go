package table

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"example.com/faust/aq"
	"example.com/faust/internal/limit"
	"example.com/faust/internal/vl1"
)

// mostIntervals bounds those that a column is cut into by default.
const mostIntervals = 64

// An encoding is a column as a variable.
type encoding struct {
	aq.Variable
	codes  []int32 // by row
	levels []int   // by code
}

func (m *maker) encode(c *column, p *plan) (e encoding, err error) {
	e = encoding{aq.Variable{Name: c.name, Cost: 1}, c.codes, make([]int, len(c.values))}
	if p.cuts != nil || !p.factor && p.levels == nil && c.isNumeric() {
		err = m.cut(&e, c, p.cuts)
	} else {
		err = m.list(&e, c, p)
	}
	e.Levels = len(e.Labels)
	if over := limit.Levels.Check(e.Levels); over != nil && err == nil {
		err = m.file.Errorf(c.offset, "the column %s is %v", c.name, over).Mend("--ignore leaves it out")
	}
	return e, err
}

// list gives each value a level. A missing value is the last.
func (m *maker) list(e *encoding, c *column, p *plan) error {
	m.checkSpellings(c)
	e.Labels = c.texts()
	switch {
	case p.levels != nil:
		e.Labels = slices.Clone(p.levels)
	case c.declared:
	case p.interval:
		return m.file.Errorf(c.offset, "the values of %s have no known order", c.name).Mend("give it with --levels " + c.name + "=first,second,...")
	case c.textRows == 0:
		slices.SortStableFunc(e.Labels, func(a, b string) int { return cmp.Compare(c.number[c.index[a]], c.number[c.index[b]]) })
	case !p.factor && !c.text && c.numberRows > c.textRows:
		text := c.values[slices.IndexFunc(c.number, math.IsNaN)]
		m.warnings.Add(m.file.Warnf(text.Offset, "not all of the column %s is numbers, so its values are taken as names", c.name))
	}
	if p.interval || p.levels != nil && !p.factor {
		e.Kind = aq.Interval
	}
	levels := map[string]int{vl1.Missing: len(e.Labels)}
	for level, label := range e.Labels {
		if _, taken := levels[label]; taken {
			return m.file.Errorf(c.offset, "the levels of %s cannot have %s twice, nor ?", c.name, label)
		}
		levels[label] = level
	}
	for code, value := range c.values {
		level, known := levels[value.Text]
		e.levels[code] = level
		if !known {
			return m.outsideLevels(value, c.name, e.Labels)
		}
	}
	if _, some := c.index[vl1.Missing]; some {
		e.Labels = append(e.Labels, vl1.Missing)
	}
	return nil
}

// A span is the numbers that the rows of one interval have.
type span struct {
	low, top float64
	rows     int
	class    int // mixed if the rows do not agree
}

const mixed = -1

// cut gives each interval a level, and names it by the numbers that were seen in it.
func (m *maker) cut(e *encoding, c *column, cuts []float64) error {
	if !c.typed && c.numberRows == 0 && c.textRows > 0 {
		return m.file.Errorf(c.offset, "the column %s holds no numbers, so it cannot be cut", c.name).Mend("--levels gives names an order")
	}
	if c.notNumbers != nil {
		return c.notNumbers
	}
	spans, missing := m.spans(c)
	if cuts == nil {
		spans = thin(join(spans, func(a, b span) bool { return a.class == b.class && a.class != mixed }))
	} else {
		interval := func(s span) int { return sort.Search(len(cuts), func(i int) bool { return cuts[i] > s.low }) }
		spans = join(spans, func(a, b span) bool { return interval(a) == interval(b) })
	}
	for _, s := range spans {
		e.Labels = append(e.Labels, formatNumber(s.low))
		e.Tops = append(e.Tops, formatNumber(s.top))
	}
	e.Kind = aq.Interval
	if missing {
		e.Labels = append(e.Labels, vl1.Missing)
	}
	// The level of a value that only a held-out row has does not matter.
	for code, n := range c.number {
		e.levels[code] = min(sort.Search(len(spans), func(i int) bool { return spans[i].top >= n }), max(len(e.Labels)-1, 0))
	}
	return nil
}

// spans returns one for each number of the rows that are learned from.
func (m *maker) spans(c *column) (spans []span, missing bool) {
	for row, code := range c.codes {
		switch n := c.number[code]; {
		case m.classOf[row] < 0:
		case math.IsNaN(n):
			missing = true
		default:
			spans = append(spans, span{n, n, 1, m.classOf[row]})
		}
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.low, b.low) })
	return join(spans, func(a, b span) bool { return a.top == b.low }), missing || len(spans) == 0
}

func join(spans []span, together func(a, b span) bool) (joined []span) {
	for _, s := range spans {
		if len(joined) == 0 || !together(joined[len(joined)-1], s) {
			joined = append(joined, s)
			continue
		}
		last := &joined[len(joined)-1]
		last.top = s.top
		last.rows += s.rows
		if last.class != s.class {
			last.class = mixed
		}
	}
	return joined
}

// thin joins the intervals with few rows, until there are few enough.
func thin(spans []span) []span {
	for most := 2; len(spans) > mostIntervals; most += 1 + most/8 {
		spans = join(spans, func(a, b span) bool { return a.rows+b.rows <= most })
	}
	return spans
}
