package circuit

import (
	"slices"
	"strings"

	"example.com/faust/catalogs"
	"example.com/faust/logic"
)

// supplyNames are the names, in lower case, that make an unread input a supply.
var supplyNames = []string{"vdd", "vcc", "vss", "gnd", "vpwr", "vgnd"}

// Supply adds an input that reaches only power pins, whatever its name.
func (b *Builder) Supply(name Ref) {
	if l := b.define(name, catalogs.INP, nil, false); l != NoLead {
		b.c.kinds[l] = Supply
	}
}

// Hierarchical notes that the dots in names come from the user's own modules,
// which a reader has flattened.
func (b *Builder) Hierarchical() { b.c.hierarchical = true }

// Hierarchical reports whether the netlist had modules within modules.
func (c *Circuit) Hierarchical() bool { return c.hierarchical }

// findPorts settles which inputs take a column, and adds the scan ports.
func (c *Circuit) findPorts() {
	observed := make([]bool, c.Len())
	for _, o := range c.outputs {
		observed[o.Lead] = true
	}
	impliedClock := c.findClocks(observed)
	for l := range c.Leads() {
		if c.functions[l] != catalogs.INP || c.kinds[l] == Supply || c.kinds[l] == Clock && !c.isBitOfPort(l) {
			continue
		}
		unread := len(c.Readers(l)) == 0 && !observed[l]
		switch name := strings.ToLower(c.names[l]); {
		case unread && impliedClock && name == "clk":
			if c.kinds[l], c.onClock[l] = Clock, true; c.clock == NoLead && c.timing == Cycles {
				c.clock = l
			}
		case unread && slices.Contains(supplyNames, name):
			c.kinds[l] = Supply
		default:
			c.inputs = append(c.inputs, l)
		}
	}
	if c.options.Scan {
		for _, q := range c.stores {
			c.inputs = append(c.inputs, q)
			c.outputs = append(c.outputs, Output{Name: c.names[q] + "/D", Lead: q, Captured: true})
		}
	}
	c.declared, c.unknown = c.outputs, c.unknownShows()
}

// isBitOfPort is false for an input that only some inner bus holds.
func (c *Circuit) isBitOfPort(input Lead) bool {
	return slices.ContainsFunc(c.buses, func(b Bus) bool {
		return strings.HasPrefix(c.names[input], b.Name+"[") && slices.Contains(b.Leads, input)
	})
}

// MakesUnknowns reports whether a response can be X although every input is
// known: some state starts as X, or the constant X is put to use.
func (c *Circuit) MakesUnknowns() bool { return c.unknown }

// unknownShows overlooks an UNKNOWN that reaches no output and no state. Synthesis
// leaves many, and three values cost twice as much as two.
func (c *Circuit) unknownShows() bool {
	if !c.options.Scan && slices.ContainsFunc(c.stores, func(q Lead) bool { return c.storage[q].Start == logic.X }) {
		return true
	}
	if !slices.Contains(c.functions, catalogs.UNKNOWN) {
		return false
	}
	unknown := make([]bool, c.Len())
	reads := func(l Lead) bool { return slices.ContainsFunc(c.Fanin(l), func(in Lead) bool { return unknown[in] }) }
	for _, l := range c.order {
		unknown[l] = c.functions[l] == catalogs.UNKNOWN || reads(l)
		if f := c.functions[l]; unknown[l] && (f == catalogs.FBK || f.HasFeedbackDiode()) {
			return true
		}
	}
	return slices.ContainsFunc(c.stores, reads) || slices.ContainsFunc(c.outputs, func(o Output) bool { return unknown[o.Lead] })
}
