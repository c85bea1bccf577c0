package aq

import (
	"slices"
	"strconv"
	"strings"
)

// A Variable takes one of the levels 0 to Levels-1 in each event.
type Variable struct {
	Name   string
	Levels int
	// Interval variables are ordered, and a selector takes one range of their
	// levels. Of the others, the factors, it takes any set.
	Interval bool
	// Cost is for the criterion Cost.
	Cost float64
	// Labels, if given, name the levels.
	Labels []string
}

// A Selector holds for the events in which its variable has one of its levels.
type Selector struct {
	Variable int
	Levels   []int // in order
}

// A Complex is a conjunction of selectors, in the order of their variables.
// With none, it holds for every event.
type Complex []Selector

// Covers reports whether the complex holds for an event.
func (c Complex) Covers(events *Events, event int) bool {
	return !slices.ContainsFunc(c, func(s Selector) bool { return !slices.Contains(s.Levels, events.Level(event, s.Variable)) })
}

// Format writes the complex in VL1, such as [x1=0..1][x2=0,2].
func (c Complex) Format(variables []Variable) string {
	if len(c) == 0 {
		return "[]"
	}
	var b strings.Builder
	for _, s := range c {
		v, levels, separator := variables[s.Variable], s.Levels, ","
		if v.Interval && len(levels) > 1 {
			levels, separator = []int{levels[0], levels[len(levels)-1]}, ".."
		}
		labels := make([]string, len(levels))
		for i, level := range levels {
			if labels[i] = strconv.Itoa(level); level < len(v.Labels) {
				labels[i] = v.Labels[level]
			}
		}
		b.WriteString("[" + v.Name + "=" + strings.Join(labels, separator) + "]")
	}
	return b.String()
}
