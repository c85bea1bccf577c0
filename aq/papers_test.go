package aq

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bits-and-blooms/bitset"

	"example.com/faust/internal/testkit"
)

// problem builds events from classes written as "0123 2101". The variables are
// x1 and on; kinds has an i for each interval variable, and an f for a factor.
func problem(t *testing.T, levels, kinds string, classes ...string) ([]Variable, *Events, [][]int) {
	t.Helper()
	var variables []Variable
	for i := range levels {
		variables = append(variables, Variable{Name: "x" + strconv.Itoa(i+1), Levels: int(levels[i] - '0'), Interval: kinds[i] == 'i', Cost: 1})
	}
	events := testkit.Must(NewEvents(variables, len(strings.Fields(strings.Join(classes, " ")))))(t)
	members, event := make([][]int, len(classes)), 0
	for class, rows := range classes {
		for row := range strings.FieldsSeq(rows) {
			for v := range row {
				testkit.Check(t, events.Set(event, v, int(row[v]-'0')))
			}
			members[class] = append(members[class], event)
			event++
		}
	}
	return variables, events, members
}

func format(variables []Variable, rules []Complex) (texts []string) {
	for _, rule := range rules {
		texts = append(texts, rule.Format(variables))
	}
	return texts
}

type wantedCover struct {
	rules       string
	largestStar int
}

func checkCovers(t *testing.T, variables []Variable, covers []Cover, want []wantedCover) {
	t.Helper()
	for class, cover := range covers {
		if got := (wantedCover{strings.Join(format(variables, cover.Rules), " "), cover.LargestStar}); got != want[class] {
			t.Errorf("class %d: got %v, want %v", class, got, want[class])
		}
	}
}

// Larson and Michalski, AQ7 (1975), example 1, in the mode IC.
func TestAQ7Example1(t *testing.T) {
	variables, events, classes := problem(t, "4344", "ifii",
		"0000 0202 0103 1101", "0112 1011 1113 1210", "2102 3100 2123 3120 3123", "2012 2210 2023 2220 2223", "0030 0231 0233 1033 1230")
	covers := testkit.Must(Learn(t.Context(), events, classes, Options{MaxStar: 100, CutStar: 90}))(t)
	checkCovers(t, variables, covers, []wantedCover{
		{"[x1=0..1][x3=0]", 7}, {"[x1=0..1][x3=1]", 14}, {"[x1=2..3][x2=1]", 7}, {"[x1=2][x2=0,2]", 11}, {"[x3=3]", 8},
	})
	if slices.ContainsFunc(covers, func(c Cover) bool { return c.Delta != 0 }) {
		t.Errorf("some Delta is not 0: %v", covers)
	}
}

// Example 2 of the same, which uses all seven criteria.
func TestAQ7Example2(t *testing.T) {
	variables, _, _ := problem(t, "5354", "ffif")
	_, events, classes := problem(t, "5354", "ffif", "1111 2222 2121 1010", "0000", "4243 2122")
	events.variables[1].Cost, events.variables[2].Cost = 5, 2.1
	covers := testkit.Must(Learn(t.Context(), events, classes, Options{
		Criteria: []Criterion{{Terms, 0}, {Selectors, 0}, {Cost, .1}, {Weight, .1}, {Generalization, .5}, {Scope, .3}, {Length, .75}},
		Weights:  []float64{1.44, 1, 1, 1.2, 2.53, 1, 1},
	}))(t)
	checkCovers(t, variables, covers, []wantedCover{{"[x1=1,2][x4=0,1] [x2=2][x4=2]", 36}, {"[x1=0]", 14}, {"[x4=3] [x2=1][x4=2]", 20}})
}

// Michalski, interval covers (1971), example 1: the star of event 39 against
// events 21, 37, 44, 67 and 75, which are written here in base 3.
func TestStarOfIntervalCoversExample1(t *testing.T) {
	variables, events, _ := problem(t, "3333", "iiii", "1110", "0210 1101 1122 2111 2210")
	s := newSearch(events, Options{MaxStar: 100, CutStar: 100})
	s.negatives = setOf(bitset.From([]uint64{0b111110}))
	var star []Complex
	for _, p := range testkit.Must(s.star(t.Context(), 0, setOf(bitset.From([]uint64{1}))))(t) {
		star = append(star, events.complex(p.literals))
	}
	want := []string{
		"[x1=1][x3=1]", "[x1=1][x4=0]", "[x2=0..1][x4=0]", "[x1=1][x3=1..2][x4=0..1]", "[x1=0..1][x2=0..1][x3=1]", "[x1=0..1][x2=0..1][x3=1..2][x4=0..1]",
	}
	slices.Sort(want)
	if got := slices.Sorted(slices.Values(format(variables, star))); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestIntervalCoversExample3(t *testing.T) {
	variables, events, classes := problem(t, "4444", "iiii",
		"0330 0321 1230 1331 0231 1321 1220 1231 3003 2103 2012 3112 2112 3103 2002 3012",
		"0010 1212 0201 1110 3332 2332 2330 3323 3030 2131 0313 0203 3330 2032 0111 1101")
	cover := testkit.Must(Learn(t.Context(), events, classes, Options{NoLQST: true}))(t)[0]
	if got, want := format(variables, cover.Rules), []string{"[x1=0..1][x3=2..3]", "[x1=2..3][x3=0..1]"}; !slices.Equal(got, want) || cover.Delta != 0 {
		t.Errorf("got %v with Delta %d, want %v with 0", got, cover.Delta, want)
	}
}
