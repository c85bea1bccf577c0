package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/faust/internal/learn"
	"example.com/faust/internal/rulebook"
	"example.com/faust/internal/textfile"
)

func sum(counts []int) (total int) {
	for _, n := range counts {
		total += n
	}
	return total
}

// confusion has a column for each class given, and under strict matching two more.
func confusion(s *rulebook.Score) (columns []string, rows [][]int) {
	columns = s.Classes
	if s.Strict {
		columns = append(slices.Clone(columns), "(none)", "(several)")
	}
	for actual := range s.Classes {
		row := make([]int, len(s.Classes))
		for given := range row {
			row[given] = s.Confusion[[2]int{actual, given}]
		}
		if s.Strict {
			row = append(row, s.None[actual], s.Several[actual])
		}
		rows = append(rows, row)
	}
	return columns, rows
}

func (p *page) score(on string, s *rulebook.Score) {
	p.list("Accuracy", []string{percent(s.Accuracy()), fmt.Sprintf("(%d of %s),", s.Right, textfile.Count(s.Rows, "row")), "on " + on})
	fate := "go to the nearest"
	if s.Strict {
		fate = "count as wrong"
	}
	p.field("Matching", fmt.Sprintf("%s: %d of the rows fit no class, and %d several; they %s", rulebook.MatchName(s.Strict), sum(s.None), sum(s.Several), fate))
	if p.shown(len(s.Classes)) < len(s.Classes) {
		p.linef("The confusion matrix has %d classes: --all shows it.", len(s.Classes))
		return
	}
	columns, counts := confusion(s)
	headings := []string{"is \\ given"}
	numbered := length(strings.Join(columns, "  ")) > p.width*2/3
	for i, name := range columns {
		if numbered && i < len(s.Classes) {
			name = "#" + strconv.Itoa(i+1)
		}
		headings = append(headings, ">"+printable(name))
	}
	var rows [][]string
	for i, name := range s.Classes {
		if numbered {
			name = fmt.Sprintf("#%d %s", i+1, name)
		}
		rows = append(rows, append([]string{printable(name)}, numerals(counts[i])...))
	}
	p.table(headings, rows)
}

type scoreData struct {
	Accuracy  *float64 `json:"accuracy"`
	Match     string   `json:"match"`
	Scored    int      `json:"scored"`
	Right     int      `json:"right"`
	None      int      `json:"fit_none"`
	Several   int      `json:"fit_several"`
	Labels    []string `json:"confusion_labels"`
	Confusion [][]int  `json:"confusion"`
}

func scoreDataOf(s *rulebook.Score) *scoreData {
	if s == nil {
		return nil
	}
	columns, rows := confusion(s)
	return &scoreData{number(s.Accuracy()), rulebook.MatchName(s.Strict), s.Rows, s.Right, sum(s.None), sum(s.Several), columns, rows}
}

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
