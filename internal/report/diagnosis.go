package report

import (
	"fmt"

	"example.com/faust/diagnose"
	"example.com/faust/difftree"
	"example.com/faust/faults"
	"example.com/faust/internal/setup"
	"example.com/faust/internal/textfile"
)

// Diagnosis is the report of faust diagnose. A summary has only its first two fields.
type Diagnosis struct {
	Job     setup.Job
	Summary diagnose.Summary
	Faults  *faults.List
	Tree    *difftree.Tree
	Root    *difftree.Node // of the Printer's View
	Classes []diagnose.Class
}

// View returns the part of a tree that a Diagnosis shows.
func (p *Printer) View(tree *difftree.Tree) difftree.View {
	view := difftree.View{BranchesOnly: true}
	if !p.All && tree.ClassCount() > wholeList {
		view.MostNodes = 2 * screenful
	}
	return view
}

func (p *page) figures(s diagnose.Summary) {
	p.totals("Detection", s.Totals)
	p.field("Resolution", fmt.Sprintf("%s (%s, the good machine's included)", percent(s.Resolution()), textfile.Count(s.ClassCount, "class")))
}

func (r Diagnosis) text(p *page) {
	Job(r.Job).text(p)
	p.figures(r.Summary)
	if r.Classes == nil {
		return
	}
	p.line()
	drawing{page: p, faults: r.Faults, branchesOnly: true}.draw(r.Root)
	if !p.all && r.Tree.ClassCount() > wholeList {
		p.line("This is the top of the tree: --all shows the rest.")
	}
	p.line()
	p.levels(r.Tree.Levels(), 1)
	p.line()
	r.rules().text(p)
}

func (r Diagnosis) rules() Rules { return Rules{r.Faults, r.Job.Patterns, r.Classes} }

type figuresData struct {
	totalsData
	ClassCount int      `json:"class_count"`
	Resolution *float64 `json:"resolution"`
}

func figuresOf(s diagnose.Summary) figuresData {
	return figuresData{totalsOf(s.Totals), s.ClassCount, number(s.Resolution())}
}

func (r Diagnosis) data() any {
	return struct {
		jobData
		figuresData
		Outputs []string    `json:"outputs"`
		Classes []classData `json:"classes,omitempty"`
	}{Job(r.Job).fields(), figuresOf(r.Summary), r.Job.Outputs, r.rules().classes()}
}
