package report

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/faust/internal/textfile"
	"example.com/faust/internal/webpage"
)

// count returns the number of faults whose status is of some kind.
func (p *surveyPage) count(is func(status) bool) (faults int) {
	for s, n := range p.counts {
		if is(status(s)) {
			faults += n
		}
	}
	return faults
}

func (p *surveyPage) quality() webpage.Section {
	s := webpage.Section{Title: "How good is my test?"}
	if err := UnstableGood(p.GoodUnstable); err != nil {
		s.Add(webpage.Warning("W" + err.Error()[1:] + "."))
	}
	if p.Faults.Len() == 0 || p.tests() == 0 {
		s.Add(webpage.Paragraph(fmt.Sprintf("There is nothing to measure, with %s and %s.", textfile.Count(p.Faults.Len(), "fault"), textfile.Count(p.tests(), "test"))))
		return s
	}
	chart := p.chart()
	s.Add(p.figures(chart), webpage.Columns{{chart}, {milestones(chart)}})
	if p.root != nil {
		s.Add(webpage.Note("Detection is the share of the faults that some test shows. Resolution is how far the tests tell them apart: " +
			"(classes − 1) / faults, where a class is machines with the same responses, and the good machine is in one."))
	}
	if n := p.counts[statusUnstable]; n > 0 {
		s.Add(webpage.Note(fmt.Sprintf("%d of the detected faults first showed by not settling where the good machine does.", n)))
	}
	return s
}

func (p *surveyPage) figures(chart webpage.Chart) webpage.Figures {
	total, detected, untestable := p.Faults.Len(), p.count(status.detected), p.count(status.untestable)
	figures := webpage.Figures{{Label: "Detection", Value: percent(share(detected, total)), Detail: fmt.Sprintf("%d of %s", detected, textfile.Count(total, "fault"))}}
	add := func(label, value, detail string) {
		figures = append(figures, webpage.Figure{Label: label, Value: value, Detail: detail})
	}
	if p.Generated != nil {
		add("Test coverage", percent(share(detected, total-untestable)), fmt.Sprintf("%d of the %d not proved redundant", detected, total-untestable))
	} else if untestable > 0 {
		add("Test coverage", percent(share(detected, total-untestable)), fmt.Sprintf("%d of the %d not unused or tied", detected, total-untestable))
	}
	if p.root != nil {
		classes := len(p.root.Classes)
		add("Resolution", percent(share(classes-1, total)), textfile.Count(classes, "class")+", with the good one")
	}
	if p.Generated != nil {
		add("Redundant", strconv.Itoa(untestable), "no pattern detects them")
		add("Aborted", strconv.Itoa(p.counts[statusAborted]), "with no test and no proof")
		return figures
	}
	add("Undetected", strconv.Itoa(total-detected), percent(share(total-detected, total))+" of the faults")
	if last := lastGain(chart); last > 0 {
		add("Last useful test", strconv.Itoa(last), "of "+textfile.Count(chart.Tests, "test"))
	}
	return figures
}

// lastGain returns the last test that raises a curve, or 0.
func lastGain(chart webpage.Chart) (last int) {
	for _, curve := range chart.Curves {
		if final := curve.Percents[chart.Tests-1]; final > 0 {
			last = max(last, slices.Index(curve.Percents, final)+1)
		}
	}
	return last
}

func (p *surveyPage) chart() webpage.Chart {
	tests, total := p.tests(), p.Faults.Len()
	firsts := make([]int, tests+1)
	for m := 1; m <= total; m++ {
		firsts[p.Record(m).FirstTest]++
	}
	detection, detected := make([]float64, tests), 0
	for test := range tests {
		detected += firsts[test+1]
		detection[test] = share(detected, total)
	}
	chart := webpage.Chart{Title: "Percent of the faults", Tests: tests, Curves: []webpage.Curve{{Name: "Detection", Percents: detection}}}
	if p.root != nil {
		// The tree has no more levels once every machine is alone.
		resolution, levels := make([]float64, tests), p.Described.Tree.Levels()
		for test := range tests {
			resolution[test] = share(levels[min(test, len(levels)-1)].Nodes-1, total)
		}
		chart.Curves = append(chart.Curves, webpage.Curve{Name: "Resolution", Percents: resolution})
	}
	return chart
}

// milestones is the chart in numbers.
func milestones(chart webpage.Chart) webpage.Table {
	table := webpage.Table{Headings: []string{">After test"}}
	for _, curve := range chart.Curves {
		table.Headings = append(table.Headings, ">"+curve.Name)
	}
	for _, test := range chart.Milestones() {
		row := numberCells(test)
		for _, curve := range chart.Curves {
			row = append(row, textCell(percent(curve.Percents[test-1])))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}
