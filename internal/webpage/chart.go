package webpage

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Chart draws percentages over the tests.
type Chart struct {
	Title  string // of the vertical axis
	Tests  int
	Curves []Curve
}

// A Curve has a percentage after each test, from the first.
type Curve struct {
	Name     string
	Percents []float64
}

// A Tick is a label on an axis, At a percentage of the chart's width or height.
type Tick struct {
	Label string
	At    float64
}

// mostLinear is the most tests on a linear axis. With more, the first few would
// do most of the rising, against the edge.
const mostLinear = 100

// Logarithmic reports the scale of the tests.
func (c Chart) Logarithmic() bool { return c.Tests > mostLinear }

func (c Chart) x(test int) float64 {
	share := float64(test) / float64(c.Tests)
	if c.Logarithmic() {
		share = math.Log(float64(test)) / math.Log(float64(c.Tests))
	}
	return math.Round(1000*share) / 10
}

// Milestones returns a few round numbers of tests, and then the last.
func (c Chart) Milestones() (tests []int) {
	const most = 8
	if c.Logarithmic() {
		for power := 1; power < c.Tests; power *= 10 {
			if tests = append(tests, power); 3*power < c.Tests && c.Tests <= 3000 {
				tests = append(tests, 3*power)
			}
		}
		return append(tests, c.Tests)
	}
	steps := []int{1, 2, 5, 10, 20}
	step := steps[slices.IndexFunc(steps, func(step int) bool { return c.Tests <= most*step })]
	for test := step; test < c.Tests; test += step {
		tests = append(tests, test)
	}
	return append(tests, c.Tests)
}

// Across returns the ticks of the tests, without one that would crowd the last.
func (c Chart) Across() (ticks []Tick) {
	if !c.Logarithmic() {
		ticks = append(ticks, Tick{"0", 0})
	}
	for _, test := range c.Milestones() {
		label := strconv.Itoa(test)
		if room := float64(3 + 2*len(label)); test == c.Tests || c.x(test) <= 100-room {
			ticks = append(ticks, Tick{label, c.x(test)})
		}
	}
	return ticks
}

// Down returns the ticks of the percentages.
func (Chart) Down() (ticks []Tick) {
	for at := 0; at <= 100; at += 25 {
		ticks = append(ticks, Tick{strconv.Itoa(100 - at), float64(at)})
	}
	return ticks
}

// Path draws a curve as steps in a square of 100, with at most 1000 of them.
func (c Chart) Path(curve Curve) string {
	var path strings.Builder
	path.WriteString("M0 100")
	height := 0.0
	for i, percent := range curve.Percents {
		if last := i+1 == len(curve.Percents); percent != height && (last || c.x(i+2) > c.x(i+1)) {
			height = percent
			_, _ = fmt.Fprintf(&path, "H%vV%.2f", c.x(i+1), 100-percent)
		}
	}
	return path.String() + "H100"
}
