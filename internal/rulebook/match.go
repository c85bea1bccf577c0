package rulebook

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/faust/aq"
	"example.com/faust/internal/vl1"
)

// How much of a rule's strength is left by a selector that does not hold.
const (
	nearMiss = 0.5  // where the value is missing, or just outside a range
	farMiss  = 0.01 // at the least
	// halfway is the distance from a range, as a share of its scale, that halves nearMiss.
	halfway = 0.05
)

// A test is a selector on its variable's scale. A missing value is NaN there.
type test struct {
	variable int
	ranges   [][2]float64
	missing  bool
	span     float64 // of the scale; 0 if it has no order
}

type matchRule struct {
	tests    []test
	strength float64
}

// span returns the length of an ordered variable's scale.
func (v *Variable) span() (float64, error) {
	switch {
	case v.Kind == Interval:
		return float64(len(v.Values)), nil
	case v.Kind != Number:
		return 0, nil
	case len(v.Values) == 2:
		least, ok := v.position(v.Values[0])
		if most, also := v.position(v.Values[1]); ok && also && least <= most {
			return most - least, nil
		}
	}
	return 0, fmt.Errorf("%s is a number, so it needs its least and its greatest value", v.Name)
}

func (b *Book) compile(r Rule, variables map[string]int) (m matchRule, err error) {
	purity := float64(r.Right+1) / float64(r.Right+r.Wrong+2)
	m.strength = math.Sqrt(float64(r.Right)) * purity
	for _, s := range r.Selectors {
		i, known := variables[s.Name]
		if !known {
			return m, fmt.Errorf("there is no variable %s", s.Name)
		}
		v, t := &b.Variables[i], test{variable: i}
		if t.span, err = v.span(); err != nil {
			return m, err
		}
		for _, values := range s.Ranges {
			from, ok := v.position(values.From)
			switch to, also := v.position(values.To); {
			case values.From == vl1.Missing && values.To == vl1.Missing:
				t.missing = true
			case ok && also && (from == to || from < to && (v.Kind == Number || v.Kind == Interval)):
				t.ranges = append(t.ranges, [2]float64{from, to})
			default:
				return m, fmt.Errorf("%s is not within the values of %s", s, v.Name)
			}
		}
		m.tests = append(m.tests, t)
	}
	return m, nil
}

// closeness is 1 if the selector holds, and less the further it is from that.
func (t *test) closeness(value float64) float64 {
	if math.IsNaN(value) {
		if t.missing {
			return 1
		}
		return nearMiss
	}
	closeness := farMiss
	for _, r := range t.ranges {
		if value >= r[0] && value <= r[1] {
			return 1
		}
		if t.span > 0 {
			closeness = max(closeness, nearMiss/(1+max(r[0]-value, value-r[1])/t.span/halfway))
		}
	}
	return closeness
}

// holds needs any selector of a clause to hold, and every selector of a rule.
func (r *matchRule) holds(row []float64, clause bool) bool {
	if clause {
		return slices.ContainsFunc(r.tests, func(t test) bool { return t.closeness(row[t.variable]) == 1 })
	}
	return !slices.ContainsFunc(r.tests, func(t test) bool { return t.closeness(row[t.variable]) < 1 })
}

// closeness returns 1 only if the rule holds.
func (r *matchRule) closeness(row []float64, clause bool) float64 {
	product, best := 1.0, 0.0
	for i := range r.tests {
		c := r.tests[i].closeness(row[r.tests[i].variable])
		product, best = product*c, max(best, c)
	}
	if clause {
		return best
	}
	return product
}

// A Verdict is what the rules say of one row.
type Verdict struct {
	Fits []int // the classes whose rules hold
	// Nearest is the one class that fits, or else the likeliest.
	Nearest int
}

// A matcher is a book made ready to apply.
type matcher struct {
	*Book
	rules [][]matchRule // by class
}

func (b *Book) matcher() (*matcher, error) {
	m, variables := &matcher{b, make([][]matchRule, len(b.Classes))}, map[string]int{}
	for i, v := range b.Variables {
		variables[v.Name] = i
	}
	for i, c := range b.Classes {
		for _, r := range c.Rules {
			rule, err := b.compile(r, variables)
			if err != nil {
				return nil, err
			}
			m.rules[i] = append(m.rules[i], rule)
		}
	}
	if len(b.Classes) == 0 {
		return nil, errors.New("the rules have no class")
	}
	return m, nil
}

func (m *matcher) fits(class int, row []float64) bool {
	if m.Conjunctive {
		return !slices.ContainsFunc(m.rules[class], func(clause matchRule) bool { return !clause.holds(row, true) })
	}
	return slices.ContainsFunc(m.rules[class], func(rule matchRule) bool { return rule.holds(row, false) })
}

// evidence sums the strength of a class's rules, each by how nearly it holds.
func (m *matcher) evidence(class int, row []float64) float64 {
	sum, product := 0.0, float64(m.Classes[class].Events)
	for i := range m.rules[class] {
		closeness := m.rules[class][i].closeness(row, m.Conjunctive)
		// The conversion keeps a compiler from fusing this, which would round otherwise.
		sum, product = sum+float64(closeness*m.rules[class][i].strength), product*closeness
	}
	if m.Conjunctive {
		return product
	}
	return sum
}

func (m *matcher) match(row []float64) (v Verdict) {
	for class := 0; class < len(m.rules) && (m.Mode != aq.Ordered || len(v.Fits) == 0); class++ {
		if m.fits(class, row) || m.Classes[class].Otherwise && len(v.Fits) == 0 {
			v.Fits = append(v.Fits, class)
			v.Nearest = class
		}
	}
	most := -1.0
	for class := 0; class < len(m.rules) && len(v.Fits) != 1; class++ {
		if len(v.Fits) > 0 && !slices.Contains(v.Fits, class) {
			continue
		}
		if evidence := m.evidence(class, row); evidence > most || evidence == most && m.Classes[class].Events > m.Classes[v.Nearest].Events {
			v.Nearest, most = class, evidence
		}
	}
	return v
}
