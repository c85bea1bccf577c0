package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/faust/aqbridge"
	"example.com/faust/diagnose"
	"example.com/faust/difftree"
	"example.com/faust/faults"
	"example.com/faust/internal/textfile"
	"example.com/faust/logic"
)

// Rules is the report of LEARN, and the last part of a Diagnosis.
type Rules struct {
	Faults  *faults.List
	Tests   int
	Classes []diagnose.Class
}

func (r Rules) text(p *page) {
	outputs := r.Faults.Circuit().OutputNames()
	rules, selectors := make([][]aqbridge.Rule, len(r.Classes)), 0
	for i, class := range r.Classes {
		rules[i] = class.Rules
		for _, rule := range class.Rules {
			selectors += len(rule)
		}
	}
	neededTests, neededOutputs := aqbridge.Needs(rules)
	p.paragraph(fmt.Sprintf("Rules, of %.2f selectors on average. They need %d of %s and %d of %s.",
		float64(selectors)/float64(len(rules)), neededTests, textfile.Count(r.Tests, "test"), neededOutputs, textfile.Count(len(outputs), "output")))
	p.line("[t3.y=1] reads: in test 3, output y is 1.")
	p.line("The rules presume one of the modelled faults: a part with another defect may fit one by chance.")
	var rows [][]string
	confusable := 0
	for i, class := range r.Classes {
		number := strconv.Itoa(i)
		if class.Confusable {
			number, confusable = "*"+number, confusable+1
		}
		if i < p.shown(len(r.Classes)) {
			rows = append(rows, []string{number, r.rules(p, i, outputs), p.machines(r.Faults, class.Machines)})
		}
	}
	p.table([]string{">class", "rule", "faults"}, rows)
	p.rest(len(r.Classes))
	if confusable > 0 {
		p.linef("* marks the %d classes that differ from another only by X, which a tester cannot tell apart.", confusable)
	}
}

// rules cuts a long rule in a long list. The good machine's can have thousands
// of selectors, since it must rule out every fault.
func (r Rules) rules(p *page, class int, outputs []string) string {
	const longest, few = 8, 2
	var texts []string
	for _, rule := range r.Classes[class].Rules {
		if len(rule) > longest && p.shown(len(r.Classes)) < len(r.Classes) {
			texts = append(texts, fmt.Sprintf("%s and %d more selectors", rule[:few].Format(outputs), len(rule)-few))
		} else {
			texts = append(texts, rule.Format(outputs))
		}
	}
	return strings.Join(texts, " or ")
}

type classData struct {
	Good       bool             `json:"good"`
	Faults     []string         `json:"faults"`
	Equivalent []string         `json:"equivalent,omitempty"`
	Rules      [][]selectorData `json:"rules"`
	Confusable bool             `json:"differs_only_by_x,omitempty"`
}

type selectorData struct {
	Test   int    `json:"test"`
	Output string `json:"output,omitempty"`
	Value  any    `json:"value,omitempty"`
	Stable any    `json:"stable,omitempty"`
}

func (r Rules) classes() []classData {
	if len(r.Classes) == 0 {
		return nil
	}
	outputs := r.Faults.Circuit().OutputNames()
	classes := make([]classData, len(r.Classes))
	for i, class := range r.Classes {
		c := classData{Good: slices.Contains(class.Machines, 0), Faults: []string{}, Confusable: class.Confusable}
		for _, m := range class.Machines {
			if m != 0 {
				c.Faults, c.Equivalent = append(c.Faults, r.Faults.Name(m)), append(c.Equivalent, r.Faults.Equivalents(m)...)
			}
		}
		for _, rule := range class.Rules {
			c.Rules = append(c.Rules, selectorsOf(rule, outputs))
		}
		classes[i] = c
	}
	return classes
}

func selectorsOf(rule aqbridge.Rule, outputs []string) []selectorData {
	selectors := make([]selectorData, len(rule))
	for i, s := range rule {
		if s.Output == difftree.Mark {
			selectors[i] = selectorData{Test: s.Test, Stable: s.Value == logic.One}
		} else {
			selectors[i] = selectorData{Test: s.Test, Output: outputs[s.Output], Value: [...]any{0, 1, "x"}[s.Value]}
		}
	}
	return selectors
}

func (r Rules) data() any {
	return struct {
		Classes []classData `json:"classes"`
	}{r.classes()}
}
