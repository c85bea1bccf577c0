package circuit

import (
	"slices"
	"strings"

	"example.com/faust/catalogs"
	"example.com/faust/internal/textfile"
	"example.com/faust/logic"
)

// A Ref is one mention of a name.
type Ref struct {
	Name   string
	Offset int // in the source text, for messages
}

// A GateDef defines a lead for a Builder.
type GateDef struct {
	Name     Ref
	Function catalogs.Function
	Inputs   []Ref
	Table    catalogs.Table // for a LUT
	Hidden   bool           // the gate is part of the model of a cell
}

// A Builder gathers definitions, in any order, and checks them. Its methods
// save their errors for Build.
type Builder struct {
	c         *Circuit
	file      *textfile.File
	offsets   []int // of each lead's definition
	reads     []Ref // parallel to c.fanin.items
	outputs   []Ref
	links     []link
	instances map[string]bool
	undriven  map[string]bool
	errs      textfile.List
}

// A link is a name to resolve once every lead is defined.
type link struct {
	ref  Ref
	lead *Lead
}

// NewBuilder starts a circuit. Messages name the file and quote its text,
// which may be empty.
func NewBuilder(file, text string, options Options) *Builder {
	options.Init = min(options.Init, logic.X)
	// Growing costs more than to guess from the text, at a lead a line.
	const shortestLine = 16
	leads := min(strings.Count(text, "\n"), len(text)/shortestLine)
	pins := min(leads+strings.Count(text, ","), 4*leads)
	return &Builder{
		file:    &textfile.File{Name: file, Text: text},
		offsets: make([]int, 0, leads), reads: make([]Ref, 0, pins),
		instances: map[string]bool{}, undriven: map[string]bool{},
		c: &Circuit{
			name: file, options: options,
			names: make([]string, 0, leads), functions: make([]catalogs.Function, 0, leads), kinds: make([]Kind, 0, leads),
			fanin:  lists[Lead]{make([]int32, 0, leads), make([]Lead, 0, pins)},
			byName: newNameIndex(leads), tables: map[Lead]catalogs.Table{}, storage: map[Lead]Storage{},
		},
	}
}

// Input adds a primary input.
func (b *Builder) Input(name Ref) { b.define(name, catalogs.INP, nil, false) }

// Output makes a lead a primary output.
func (b *Builder) Output(name Ref) { b.outputs = append(b.outputs, name) }

// Gate adds a lead and the gate that drives it.
func (b *Builder) Gate(def GateDef) {
	f := def.Function
	if !b.checkGate(def) {
		// The lead still counts as driven, which spares its readers an error each.
		b.define(def.Name, catalogs.GND, nil, def.Hidden)
		return
	}
	switch f {
	case catalogs.DFF:
		b.Storage(StorageDef{Name: def.Name, Data: def.Inputs[0], Hidden: def.Hidden})
	case catalogs.LATCH:
		b.Storage(StorageDef{Name: def.Name, Latch: true, Data: def.Inputs[0], Clock: def.Inputs[1], Hidden: def.Hidden})
	default:
		if l := b.define(def.Name, f, def.Inputs, def.Hidden); l != NoLead && f == catalogs.LUT {
			b.c.tables[l] = slices.Clone(def.Table)
		}
	}
}

func (b *Builder) checkGate(def GateDef) bool {
	f, n := def.Function, len(def.Inputs)
	least, most := f.Arity()
	switch {
	case !f.Valid():
		b.errorf(def.Name, "%s is not in the catalogue", f)
	case least == most && n != least:
		b.errorf(def.Name, "%s takes %s, but %s has %d", f, textfile.Count(least, "input"), def.Name.Name, n)
	case n < least:
		b.errorf(def.Name, "%s takes at least %s, but %s has %d", f, textfile.Count(least, "input"), def.Name.Name, n)
	case n > most:
		b.errorf(def.Name, "%s takes at most %d inputs, but %s has %d", f, most, def.Name.Name, n)
	case f == catalogs.LUT && len(def.Table) != 1<<n:
		b.errorf(def.Name, "the table of %s needs %d entries, but has %d", def.Name.Name, 1<<n, len(def.Table))
	default:
		return true
	}
	return false
}

// define returns NoLead if the name is taken.
func (b *Builder) define(name Ref, f catalogs.Function, inputs []Ref, hidden bool) Lead {
	c := b.c
	if first := c.find(name.Name); first != NoLead {
		if !b.errs.Full() {
			b.errorf(name, "%s has two drivers: it is also defined on line %d", name.Name, b.file.Line(b.offsets[first]))
		}
		return NoLead
	}
	kind := Plain
	if hidden {
		kind = Hidden
	}
	b.offsets = append(b.offsets, name.Offset)
	b.reads = append(b.reads, inputs...)
	return c.addLead(name.Name, f, kind, len(inputs))
}

// addLead leaves the new lead's pins unconnected.
func (c *Circuit) addLead(name string, f catalogs.Function, kind Kind, pins int) Lead {
	l := Lead(c.Len())
	c.names = append(c.names, name)
	c.byName.add(c.names)
	c.functions = append(c.functions, f)
	c.kinds = append(c.kinds, kind)
	for range pins {
		c.fanin.items = append(c.fanin.items, NoLead)
	}
	c.fanin.end()
	return l
}

// Build checks the netlist and returns it, or returns all that is wrong with
// it. The Builder must not be used afterwards.
func (b *Builder) Build() (*Circuit, error) {
	b.resolveNames()
	b.checkPairs()
	if len(b.errs) == 0 {
		b.c.indexReaders()
		b.checkFeedbackChains()
	}
	if len(b.errs) > 0 {
		b.errs.Sort()
		return nil, b.errs
	}
	if b.c.sortLeads(); len(b.c.order) < b.c.Len() {
		b.breakLoops()
		b.c.sortLeads()
	}
	b.c.findPorts()
	b.c.warnings.Sort()
	return b.c, nil
}

func (b *Builder) errorf(at Ref, format string, args ...any) {
	b.errs.Add(b.file.Errorf(at.Offset, format, args...))
}

func (b *Builder) definition(l Lead) Ref { return Ref{b.c.names[l], b.offsets[l]} }
