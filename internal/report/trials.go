package report

import (
	"slices"
	"strconv"
	"strings"

	"example.com/faust/internal/learn"
)

// Trials is the report of faust classify.
type Trials []learn.Trial

type verdictData struct {
	Class  *string  `json:"class"`
	Fits   []string `json:"fits"`
	Actual string   `json:"actual,omitempty"`
}

func verdictOf(t learn.Trial, row int) verdictData {
	v, d := t.Verdicts[row], verdictData{Fits: []string{}}
	for _, class := range v.Fits {
		d.Fits = append(d.Fits, t.Book.Classes[class].Name)
	}
	if len(v.Fits) == 1 || !t.Strict {
		d.Class = &t.Book.Classes[v.Nearest].Name
	}
	if t.Score != nil {
		d.Actual = t.Actual[row]
	}
	return d
}

func (r Trials) text(p *page) {
	for i, t := range r {
		if i > 0 {
			p.line()
		}
		for _, line := range t.Book.Title {
			p.line(printable(line))
		}
		headings, rows := []string{">row", "class", "actual", "note"}, make([][]string, len(t.Verdicts))
		for row := range rows {
			v, class, note := verdictOf(t, row), "?", ""
			if v.Class != nil {
				class = *v.Class
			}
			if len(v.Fits) == 0 {
				note = "fits no class"
			} else if len(v.Fits) > 1 {
				note = "fits several: " + strings.Join(v.Fits, ", ")
			}
			rows[row] = []string{strconv.Itoa(row + 1), printable(class), printable(v.Actual), printable(note)}
			if t.Score == nil {
				rows[row] = slices.Delete(rows[row], 2, 3)
			}
		}
		if t.Score == nil {
			p.table(slices.Delete(headings, 2, 3), rows)
			continue
		}
		p.table(headings, rows)
		p.line()
		p.score(t.File, t.Score)
	}
}

type trialData struct {
	Title []string      `json:"title,omitempty"`
	Rows  []verdictData `json:"rows"`
	*scoreData
}

func (r Trials) data() any {
	problems := make([]trialData, len(r))
	for i, t := range r {
		problems[i] = trialData{t.Book.Title, make([]verdictData, len(t.Verdicts)), scoreDataOf(t.Score)}
		for row := range t.Verdicts {
			problems[i].Rows[row] = verdictOf(t, row)
		}
	}
	return struct {
		trialData
		Others []trialData `json:"further_problems,omitempty"`
	}{problems[0], problems[1:]}
}
