package report

import (
	"fmt"

	"example.com/faust/diagnose"
	"example.com/faust/difftree"
	"example.com/faust/internal/textfile"
)

// Diagnosis is the report of faust diagnose. A summary has no Root or Classes.
type Diagnosis struct {
	Job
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

func (p *page) figures(tree *difftree.Tree) {
	p.totals("Detection", tree.Totals())
	p.field("Resolution", fmt.Sprintf("%s (%s, the good machine's included)", percent(tree.Resolution()), textfile.Count(tree.ClassCount(), "class")))
}

func (r Diagnosis) text(p *page) {
	r.Job.text(p)
	p.figures(r.Tree)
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

func (r Diagnosis) rules() Rules { return Rules{r.Faults, r.Patterns, r.Classes} }

type figuresData struct {
	totalsData
	ClassCount int      `json:"class_count"`
	Resolution *float64 `json:"resolution"`
}

func figuresOf(tree *difftree.Tree) figuresData {
	return figuresData{totalsOf(tree.Totals()), tree.ClassCount(), number(tree.Resolution())}
}

func (r Diagnosis) data() any {
	return struct {
		jobData
		figuresData
		Outputs []string    `json:"outputs"`
		Classes []classData `json:"classes,omitempty"`
	}{r.fields(), figuresOf(r.Tree), r.Faults.Circuit().OutputNames(), r.rules().classes()}
}
