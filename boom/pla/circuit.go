package pla

import (
	"io"
	"strconv"

	"example.com/faust/catalogs"
	"example.com/faust/circuit"
)

// Circuit returns the logic of f as it stands: an inverter a_n for each input a that
// needs one, an AND gate p1, p2 and so on for each row of the on-set, and an OR gate
// for each output. A don't-care is 0. Types r and dr, which give no on-set, are the
// NOR of their off-set.
func (f *File) Circuit(options circuit.Options) (*circuit.Circuit, error) {
	if err := f.Check(); err != nil {
		return nil, err
	}
	return f.build(circuit.NewBuilder(f.Name, "", options))
}

// ReadCircuit is Read and then Circuit. The circuit has the file's warnings.
func ReadCircuit(name string, r io.Reader, options circuit.Options) (*circuit.Circuit, error) {
	p, err := parse(name, r)
	if err != nil {
		return nil, err
	}
	b := circuit.NewBuilder(name, p.text.Text, options)
	for _, w := range p.warnings {
		b.Warn(w.at, "%s", w.text)
	}
	return p.build(b)
}

func (f *File) build(b *circuit.Builder) (*circuit.Circuit, error) {
	n := netlist{Builder: b, names: newNamer(unchanged), inverters: map[int]circuit.Ref{}}
	inputs, outputs := n.names.ports(f, oneWord)
	for _, name := range inputs {
		n.Input(circuit.Ref{Name: name})
	}
	sums, products := f.sums(), make([]circuit.Ref, len(f.Rows))
	used := make([]bool, len(f.Rows))
	for _, s := range sums {
		for _, row := range s.rows {
			used[row] = true
		}
	}
	for i, row := range f.Rows {
		if used[i] {
			products[i] = n.gate(n.names.unique("p"+strconv.Itoa(i+1)), andGates, n.literals(row.Inputs, inputs))
		}
	}
	for i, s := range sums {
		terms, gates := make([]circuit.Ref, len(s.rows)), orGates
		for j, row := range s.rows {
			terms[j] = products[row]
		}
		if s.inverted {
			gates = norGates
		}
		n.Output(n.gate(outputs[i], gates, terms))
	}
	return n.Build()
}

// The gates of each kind, for no input, for one, and for more.
var (
	andGates = [3]catalogs.Function{catalogs.VDD, catalogs.BUF, catalogs.AND}
	orGates  = [3]catalogs.Function{catalogs.GND, catalogs.BUF, catalogs.OR}
	norGates = [3]catalogs.Function{catalogs.VDD, catalogs.NOT, catalogs.NOR}
)

type netlist struct {
	*circuit.Builder
	names     *namer
	inverters map[int]circuit.Ref // by input
}

func (n netlist) gate(name string, gates [3]catalogs.Function, inputs []circuit.Ref) circuit.Ref {
	n.Gate(circuit.GateDef{Name: circuit.Ref{Name: name}, Function: gates[min(len(inputs), 2)], Inputs: inputs})
	return circuit.Ref{Name: name}
}

func (n netlist) literals(cube string, inputs []string) (literals []circuit.Ref) {
	for i, name := range inputs {
		switch cube[i] {
		case '1':
			literals = append(literals, circuit.Ref{Name: name})
		case '0':
			if _, made := n.inverters[i]; !made {
				n.inverters[i] = n.gate(n.names.unique(name+"_n"), norGates, []circuit.Ref{{Name: name}})
			}
			literals = append(literals, n.inverters[i])
		}
	}
	return literals
}
