package aq_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/faust/aq"
	"example.com/faust/internal/testkit"
)

// A table is random distinct events, each in one of a few classes.
type table struct {
	variables []aq.Variable
	rows      [][]int
	classes   [][]int
	events    *aq.Events
}

func randomTable(t *testing.T, r *rand.Rand, variables, events int) table {
	p := table{classes: make([][]int, 2+r.IntN(3))}
	for v := range variables {
		p.variables = append(p.variables, aq.Variable{Name: fmt.Sprint("x", v), Levels: 1 + r.IntN(5), Interval: r.IntN(2) == 0, Cost: r.Float64()})
	}
	for range events {
		var row []int
		for _, v := range p.variables {
			row = append(row, r.IntN(v.Levels))
		}
		if !slices.ContainsFunc(p.rows, func(other []int) bool { return slices.Equal(row, other) }) {
			class := r.IntN(len(p.classes))
			p.classes[class], p.rows = append(p.classes[class], len(p.rows)), append(p.rows, row)
		}
	}
	p.events = testkit.Must(aq.NewEvents(p.variables, len(p.rows)))(t)
	for event, row := range p.rows {
		for v, level := range row {
			testkit.Check(t, p.events.Set(event, v, level))
		}
	}
	return p
}

func holds(rule aq.Complex, row []int) bool {
	return !slices.ContainsFunc(rule, func(s aq.Selector) bool { return !slices.Contains(s.Levels, row[s.Variable]) })
}

func TestCoversAreCompleteAndConsistent(t *testing.T) {
	testkit.Seeds(t, 200, func(t *testing.T, r *rand.Rand) {
		p := randomTable(t, r, testkit.Pick(r, 1, 3, 6, 70), testkit.Pick(r, 2, 20, 65, 130))
		options := aq.Options{CutStar: 1 + r.IntN(6), NoLQST: r.IntN(2) == 0, Jobs: 1}
		options.MaxStar = options.CutStar + r.IntN(6)
		for range r.IntN(4) {
			options.Criteria = append(options.Criteria, aq.Criterion{Attribute: aq.Attribute(1 + r.IntN(7)), Tolerance: testkit.Pick(r, 0, .3, 1)})
		}
		covers := testkit.Must(aq.Learn(t.Context(), p.events, p.classes, options))(t)
		for class, cover := range covers {
			for event, row := range p.rows {
				if slices.ContainsFunc(cover.Rules, func(rule aq.Complex) bool { return holds(rule, row) }) != slices.Contains(p.classes[class], event) {
					t.Fatalf("the rules of class %d are wrong for event %v: %v", class, row, cover.Rules)
				}
			}
		}
		options.Jobs = 0
		if again := testkit.Must(aq.Learn(t.Context(), p.events, p.classes, options))(t); !reflect.DeepEqual(again, covers) {
			t.Error("Jobs changed the rules")
		}
	})
}

// With no star cut, the rule of a lone event has the fewest selectors possible.
func TestLoneEventGetsShortestRule(t *testing.T) {
	testkit.Seeds(t, 100, func(t *testing.T, r *rand.Rand) {
		p := randomTable(t, r, 6, 25)
		others := make([]int, len(p.rows)-1)
		for i := range others {
			others[i] = i + 1
		}
		fewest := len(p.variables)
		for subset := range 1 << len(p.variables) {
			var rule aq.Complex
			for v, level := range p.rows[0] {
				if subset>>v&1 == 1 {
					rule = append(rule, aq.Selector{Variable: v, Levels: []int{level}})
				}
			}
			if !slices.ContainsFunc(p.rows[1:], func(row []int) bool { return holds(rule, row) }) {
				fewest = min(fewest, len(rule))
			}
		}
		rules := testkit.Must(aq.Learn(t.Context(), p.events, [][]int{{0}, others}, aq.Options{MaxStar: 2000, CutStar: 2000}))(t)[0].Rules
		if len(rules) != 1 || len(rules[0]) != fewest {
			t.Errorf("got %v, but %d selectors would do", rules, fewest)
		}
	})
}

func TestLearnRefuses(t *testing.T) {
	events := testkit.Must(aq.NewEvents([]aq.Variable{{Name: "x", Levels: 2}}, 3))(t)
	testkit.Check(t, events.Set(2, 0, 1))
	for what, c := range map[string]struct {
		classes [][]int
		options aq.Options
	}{
		"equal events in two classes": {classes: [][]int{{0}, {1}}},
		"an event in two classes":     {classes: [][]int{{0}, {0}}},
		"an event that is not there":  {classes: [][]int{{0}, {3}}},
		"CutStar above MaxStar":       {[][]int{{0}, {2}}, aq.Options{MaxStar: 2, CutStar: 3}},
		"too few weights":             {[][]int{{0}, {2}}, aq.Options{Weights: []float64{1}}},
		"an eighth criterion":         {[][]int{{0}, {2}}, aq.Options{Criteria: []aq.Criterion{{Attribute: 8}}}},
	} {
		if _, err := aq.Learn(t.Context(), events, c.classes, c.options); err == nil {
			t.Errorf("%s was accepted", what)
		}
	}
	if events.Set(0, 0, 2) == nil {
		t.Error("a level past the last was accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := aq.Learn(ctx, events, [][]int{{0}, {2}}, aq.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gave %v", err)
	}
}
