package report

import (
	"fmt"
	"io"
	"strings"

	"example.com/faust/diagnose"
	"example.com/faust/difftree"
	"example.com/faust/internal/textfile"
)

// ExportDOT writes what TREE prints as a Graphviz file, unless the path is empty.
func (p *Printer) ExportDOT(path string, r Tree) error {
	return writeIfNamed(path, func(w io.Writer) error { return p.writeDOT(w, r.Diagnosis, r.Root, "class") })
}

// Graphviz reads escapes after a backslash, and entities after an ampersand.
var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

func (p *Printer) writeDOT(w io.Writer, d *diagnose.Diagnosis, root *difftree.Node, leafWord string) error {
	page := p.newPage(w)
	page.all = false
	page.line("digraph tree {")
	page.line(`  graph [rankdir=LR, ordering=out];`)
	page.line(`  node [shape=box, fontname="monospace", fontsize=10];`)
	id := func(n *difftree.Node) string { return fmt.Sprintf("t%d_%d", n.Level, n.Number) }
	for queue := []*difftree.Node{root}; len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		lines, style := []string{textfile.Count(d.Faults.Len()+1, "machine")}, ""
		if n != root {
			lines[0] = fmt.Sprintf("t%d#%d=%s", n.Level, n.Number, n.Vector)
		}
		if len(n.Children) == 0 {
			lines, style = append(lines, page.leafLines(d, n, leafWord)...), ", style=rounded"
		}
		if n.FirstClass == 0 {
			style += ", penwidth=2" // the way of the good machine
		}
		for i, line := range lines {
			lines[i] = dotEscaper.Replace(printable(line))
		}
		page.linef(`  %s [label="%s"%s];`, id(n), strings.Join(lines, `\n`), style)
		for _, child := range n.Children {
			page.linef("  %s -> %s;", id(n), id(child))
		}
		queue = append(queue, n.Children...)
	}
	page.line("}")
	return page.out.Flush()
}

// leafLines lists the first machines under a node with no children.
func (p *page) leafLines(d *diagnose.Diagnosis, n *difftree.Node, leafWord string) (lines []string) {
	const most = 12
	if len(n.Classes) == 1 {
		lines = append(lines, fmt.Sprint(leafWord, " ", n.FirstClass))
	}
	machines := machinesOf(n)
	for i, m := range machines {
		if i == most-1 && len(machines) > most {
			return append(lines, fmt.Sprintf("and %d more", len(machines)-i))
		}
		lines = append(lines, p.machine(d.Faults, m))
	}
	return lines
}
