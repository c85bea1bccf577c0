package report

import (
	"fmt"
	"strconv"
	"strings"

	"example.com/faust/catalogs"
	"example.com/faust/circuit"
	"example.com/faust/faults"
	"example.com/faust/internal/setup"
	"example.com/faust/internal/textfile"
	"example.com/faust/lang"
)

// A census counts a circuit's leads by what drives them.
type census struct {
	functions                 map[string]int
	gates, flipFlops, latches int
}

func takeCensus(c *circuit.Circuit) census {
	var counts [256]int
	for l := range c.Leads() {
		if c.Kind(l) != circuit.Implied {
			counts[c.Function(l)]++
		}
	}
	n := census{functions: map[string]int{}, flipFlops: counts[catalogs.DFF], latches: counts[catalogs.LATCH]}
	for f := range catalogs.All() {
		if counts[f] > 0 && f != catalogs.INP && !f.Stores() {
			n.functions[f.String()] = counts[f]
			n.gates += counts[f]
		}
	}
	return n
}

// circuit writes the size of a circuit, and what is assumed of its state.
func (p *page) circuit(c *circuit.Circuit) {
	n := takeCensus(c)
	sizes := []string{textfile.Count(len(c.Inputs()), "input"), textfile.Count(len(c.Outputs()), "output"), textfile.Count(n.gates, "gate")}
	if n.flipFlops > 0 {
		sizes = append(sizes, textfile.Count(n.flipFlops, "flip-flop"))
	}
	if n.latches > 0 {
		sizes = append(sizes, textfile.Count(n.latches, "latch"))
	}
	p.list("Circuit", append([]string{c.Name() + ":"}, strings.Fields(strings.Join(sizes, ", "))...))
	declared := 0
	for _, q := range c.Stores() {
		if c.Storage(q).Declared {
			declared++
		}
	}
	switch {
	case len(c.Stores()) == 0:
	case c.Options().Scan:
		p.field("State", "assumes a scan chain: each flip-flop or latch is counted as an input and an output")
	case declared == 0:
		p.field("State", fmt.Sprintf("starts at %s; each pattern is one clock cycle", c.Options().Init))
	default:
		p.field("State", fmt.Sprintf("starts as the netlist declares, else at %s; each pattern is one clock cycle", c.Options().Init))
	}
}

// Circuit is the report of faust show.
type Circuit struct{ *circuit.Circuit }

func (r Circuit) text(p *page) {
	p.circuit(r.Circuit)
	p.field("Depth", textfile.Count(r.Depth(), "gate"))
	functions := takeCensus(r.Circuit).functions
	var counts []string
	for f := range catalogs.All() {
		if n := functions[f.String()]; n > 0 {
			counts = append(counts, fmt.Sprintf("%d %s,", n, f))
		}
	}
	if len(counts) > 0 {
		counts[len(counts)-1] = strings.TrimSuffix(counts[len(counts)-1], ",")
		p.list("Gates", counts)
	}
	p.list("Inputs", r.InputNames())
	p.list("Outputs", r.OutputNames())
	if unused := r.unused(); len(unused) > 0 {
		p.list("No column", unused)
	}
}

func (r Circuit) unused() []string { return setup.Ports(r.Circuit).Unused }

func (r Circuit) data() any {
	n := takeCensus(r.Circuit)
	return struct {
		Circuit   string         `json:"circuit"`
		Inputs    []string       `json:"inputs"`
		Outputs   []string       `json:"outputs"`
		NoColumn  []string       `json:"no_column"`
		FlipFlops int            `json:"flip_flops"`
		Latches   int            `json:"latches"`
		Gates     int            `json:"gates"`
		Functions map[string]int `json:"functions"`
		Depth     int            `json:"depth"`
	}{r.Name(), orEmpty(r.InputNames()), r.OutputNames(), orEmpty(r.unused()), n.flipFlops, n.latches, n.gates, n.functions, r.Depth()}
}

// Listing is what LIST=YES prints: the numbered leads and machines.
type Listing struct {
	Faults *faults.List
	Leads  []circuit.Lead // in the order of their numbers
}

type leadData struct {
	Name     string   `json:"name"`
	Function string   `json:"function"`
	Inputs   []string `json:"inputs"`
}

func (r Listing) leads() (leads []leadData) {
	c := r.Faults.Circuit()
	for _, l := range r.Leads {
		lead := leadData{c.LeadName(l), c.Function(l).String(), []string{}}
		for _, input := range c.Fanin(l) {
			lead.Inputs = append(lead.Inputs, c.LeadName(input))
		}
		leads = append(leads, lead)
	}
	return leads
}

func (r Listing) text(p *page) {
	var rows [][]string
	for i, l := range r.leads() {
		rows = append(rows, []string{"#" + strconv.Itoa(i+1), lang.Quote(l.Name), l.Function, strings.Join(l.Inputs, ", ")})
	}
	p.table([]string{">lead", "name", "function", "inputs"}, rows)
	rows = nil
	for m := range r.Faults.Len() + 1 {
		rows = append(rows, []string{strconv.Itoa(m), p.machine(r.Faults, m)})
	}
	p.line()
	p.table([]string{">machine", "fault"}, rows)
}

func (r Listing) data() any {
	return struct {
		Leads  []leadData `json:"leads"`
		Faults []string   `json:"faults"`
	}{r.leads(), Faults{r.Faults}.names()}
}

// Faults is the report of faust faults. Its text reads back as a fault file.
type Faults struct{ *faults.List }

func (r Faults) names() []string {
	names := make([]string, r.Len())
	for i := range names {
		names[i] = r.Name(i + 1)
	}
	return names
}

func (r Faults) text(p *page) {
	for m := 1; m <= r.Len(); m++ {
		if !p.equivalent || len(r.Equivalents(m)) == 0 {
			p.line(r.Name(m))
		} else {
			p.line(r.Name(m), "  // = ", strings.Join(r.Equivalents(m), " = "))
		}
	}
}

func (r Faults) data() any {
	equivalent := map[string][]string{}
	for m := 1; m <= r.Len(); m++ {
		if hidden := r.Equivalents(m); len(hidden) > 0 {
			equivalent[r.Name(m)] = hidden
		}
	}
	return struct {
		Faults     int                 `json:"faults"`
		Names      []string            `json:"names"`
		Equivalent map[string][]string `json:"equivalent"`
	}{r.Len(), r.names(), equivalent}
}
