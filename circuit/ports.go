package circuit

import (
	"slices"
	"strings"

	"example.com/faust/catalogs"
)

// supplyNames are the names, in lower case, that make an unread input a supply.
var supplyNames = []string{"vdd", "vcc", "vss", "gnd", "vpwr", "vgnd"}

// IrregularClock returns a lead that keeps the flip-flops from all taking one
// edge of one input that does nothing else, or NoLead if a pattern can be one
// clock cycle.
func (c *Circuit) IrregularClock() Lead { return c.irregular }

// findPorts settles which inputs take a column, and adds the scan ports.
func (c *Circuit) findPorts() {
	observed := make([]bool, c.Len())
	for _, o := range c.outputs {
		observed[o.Lead] = true
	}
	impliedClock := c.findClock(observed)
	for l := range c.Leads() {
		if c.functions[l] != catalogs.INP || c.kinds[l] == Clock {
			continue
		}
		unread := len(c.Readers(l)) == 0 && !observed[l]
		switch name := strings.ToLower(c.names[l]); {
		case unread && impliedClock && name == "clk":
			c.kinds[l] = Clock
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
}

// findClock marks the one clock that the flip-flops name, or notes why there
// is none. It reports whether some flip-flop has no clock pin.
func (c *Circuit) findClock(observed []bool) (implied bool) {
	clock, falling, pins := NoLead, false, 0
	for _, q := range c.stores {
		s := c.storage[q]
		switch {
		case c.functions[q] != catalogs.DFF:
		case s.Clock == NoPin:
			implied = true
		default:
			l := c.Fanin(q)[s.Clock]
			if pins > 0 && (l != clock || s.FallingEdge != falling) {
				c.irregular = l
			}
			clock, falling = l, s.FallingEdge
			pins++
		}
	}
	switch {
	case clock == NoLead || c.irregular != NoLead:
	case c.functions[clock] != catalogs.INP || observed[clock] || len(c.Readers(clock)) > pins:
		c.irregular = clock
	default:
		c.kinds[clock] = Clock
	}
	return implied
}
