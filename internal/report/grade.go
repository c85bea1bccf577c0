package report

import (
	"strconv"

	"example.com/faust/response"
)

// Grade is the report of faust grade.
type Grade struct {
	Job
	Tally   *response.Tally
	Counted bool // the tally has every test that detects each fault
}

func (r Grade) split() (detected, undetected []int) {
	for m := 1; m <= r.Faults.Len(); m++ {
		if r.Tally.Undetected(m) {
			undetected = append(undetected, m)
		} else {
			detected = append(detected, m)
		}
	}
	return detected, undetected
}

func (r Grade) text(p *page) {
	r.Job.text(p)
	p.totals("Coverage", r.Tally.Totals())
	detected, undetected := r.split()
	if len(undetected) > 0 {
		p.linef("\nUndetected: %d", len(undetected))
		for _, m := range undetected[:p.shown(len(undetected))] {
			if r.Tally.Record(m).Possibly {
				p.line("  ", p.machine(r.Faults, m), "  // possibly detected")
			} else {
				p.line("  ", p.machine(r.Faults, m))
			}
		}
		p.rest(len(undetected))
	}
	if len(detected) > 0 {
		p.linef("\nDetected: %d", len(detected))
		r.detections(p, detected[:p.shown(len(detected))])
		p.rest(len(detected))
	}
}

func (r Grade) detections(p *page, machines []int) {
	headings := []string{"fault", ">first test"}
	if r.Counted {
		headings = append(headings, ">tests")
	}
	var rows [][]string
	for _, m := range machines {
		record := r.Tally.Record(m)
		row := []string{p.machine(r.Faults, m), strconv.Itoa(record.FirstTest), strconv.Itoa(record.Tests)}[:len(headings)]
		if row = append(row, ""); record.Unstable {
			row[len(headings)] = "unstable"
		}
		rows = append(rows, row)
	}
	p.table(append(headings, ""), rows)
}

type detectionData struct {
	Fault     string `json:"fault"`
	FirstTest int    `json:"first_test"`
	Tests     int    `json:"tests,omitempty"`
	Unstable  bool   `json:"unstable,omitempty"`
}

func (r Grade) data() any {
	detected, undetected := r.split()
	names, possibly, detections := make([]string, len(undetected)), []string{}, make([]detectionData, len(detected))
	for i, m := range undetected {
		if names[i] = r.Faults.Name(m); r.Tally.Record(m).Possibly {
			possibly = append(possibly, names[i])
		}
	}
	for i, m := range detected {
		record := r.Tally.Record(m)
		if detections[i] = (detectionData{r.Faults.Name(m), record.FirstTest, 0, record.Unstable}); r.Counted {
			detections[i].Tests = record.Tests
		}
	}
	return struct {
		jobData
		totalsData
		Undetected []string        `json:"undetected"`
		Possibly   []string        `json:"possibly_detected_faults"`
		Detections []detectionData `json:"detections"`
	}{r.fields(), totalsOf(r.Tally.Totals()), names, possibly, detections}
}
