package report

import (
	"fmt"
	"strings"

	"example.com/faust/faults"
	"example.com/faust/internal/textfile"
	"example.com/faust/response"
)

// A Job says what was simulated. It heads a report, or a session.
type Job struct {
	Faults    *faults.List
	Selection string // the file or the set that chose the faults, if any did
	Patterns  int
	Origin    string // of the patterns, such as "from a.pat"
}

func (j Job) text(p *page) {
	p.circuit(j.Faults.Circuit())
	p.field("Faults", j.describeFaults())
	if j.Patterns > 0 {
		p.field("Patterns", fmt.Sprint(j.Patterns, " ", j.Origin))
	}
}

func (j Job) describeFaults() string {
	n := j.Faults.Len()
	switch {
	case n == 0:
		return "none"
	case j.Selection != "":
		return fmt.Sprintf("%d, selected by %s", n, j.Selection)
	case j.Faults.Model() == faults.Dialator:
		return fmt.Sprintf("%d of the dialator model", n)
	case j.Faults.Collapsed():
		return fmt.Sprintf("%d stuck-at, collapsed", n)
	}
	return fmt.Sprintf("%d stuck-at, not collapsed", n)
}

type jobData struct {
	Circuit   string `json:"circuit"`
	Scan      bool   `json:"scan"`
	Init      string `json:"init"`
	Model     string `json:"model"`
	Collapsed bool   `json:"collapsed"`
	Patterns  int    `json:"patterns"`
	Faults    int    `json:"faults"`
}

func (j Job) data() any { return j.fields() }

func (j Job) fields() jobData {
	c := j.Faults.Circuit()
	return jobData{
		c.Name(), c.Options().Scan, strings.ToLower(c.Options().Init.String()),
		j.Faults.Model().String(), j.Faults.Collapsed(), j.Patterns, j.Faults.Len(),
	}
}

type totalsData struct {
	Detected  int      `json:"detected"`
	Detection *float64 `json:"detection"`
	Unstable  int      `json:"unstable"`
	Possibly  int      `json:"possibly_detected"`
}

func totalsOf(t response.Totals) totalsData {
	return totalsData{t.Detected, number(t.Detection()), t.Unstable, t.Possibly}
}

func (p *page) totals(label string, t response.Totals) {
	p.field(label, fmt.Sprintf("%s (%d of %s detected)", percent(t.Detection()), t.Detected, textfile.Count(t.Faults, "fault")))
	if t.Unstable > 0 {
		p.field("Unstable", fmt.Sprintf("%d of those were first detected by not settling where the good machine does", t.Unstable))
	}
	if t.Possibly > 0 {
		p.field("Possibly", fmt.Sprintf("%d more possibly detected: an output is X where the good machine's is known", t.Possibly))
	}
}
