package coverage

import (
	"slices"

	"example.com/faust/catalogs"
	"example.com/faust/circuit"
	"example.com/faust/faults"
)

// paths are the ways by which a change can come to be seen.
type paths struct {
	circuit   *circuit.Circuit
	constants *constants // that block them, or nil
	marks     []uint8    // by lead
}

const (
	live     = 1 << iota // a change of the lead may be seen
	port                 // its output branch is observed
	captured             // what it would store is observed
)

// findPaths walks back from the observed points, and from whatever could fail to
// settle: that too detects a fault.
func findPaths(c *circuit.Circuit, k *constants) *paths {
	p := &paths{c, k, make([]uint8, c.Len())}
	var pending []circuit.Lead
	reach := func(l circuit.Lead) {
		if l != circuit.NoLead && p.marks[l]&live == 0 {
			p.marks[l], pending = p.marks[l]|live, append(pending, l)
		}
	}
	for _, o := range c.Outputs() {
		switch {
		case o.Captured:
			p.marks[o.Lead] |= captured
			if c.Function(o.Lead) == catalogs.LATCH {
				reach(o.Lead)
			}
			pending = append(pending, o.Lead)
		case o.Probe:
			reach(o.Lead)
		default:
			p.marks[o.Lead] |= port
			reach(o.Lead)
		}
	}
	for _, l := range mayOscillate(c) {
		reach(l)
	}
	for len(pending) > 0 {
		gate := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for i, source := range c.Fanin(gate) {
			if p.marks[source]&live == 0 && p.passes(circuit.Pin{Gate: gate, Index: int32(i)}) {
				reach(source)
			}
		}
		reach(c.Partner(gate))
	}
	return p
}

func (p *paths) passes(pin circuit.Pin) bool {
	c, marks := p.circuit, p.marks[pin.Gate]
	if c.Timing() == circuit.Scan && !c.Propagates(pin) {
		clock := c.Function(pin.Gate) == catalogs.DFF && c.Storage(pin.Gate).Clock == int(pin.Index)
		return marks&captured != 0 && !clock
	}
	return marks&captured != 0 || marks&live != 0 && (p.constants == nil || !p.constants.blocks(pin))
}

func (p *paths) leadFrom(site faults.Site) bool {
	switch site.Place {
	case faults.Input:
		return p.passes(circuit.Pin{Gate: site.Lead, Index: site.Pin})
	case faults.OutputBranch:
		return p.marks[site.Lead]&port != 0
	}
	return p.marks[site.Lead]&live != 0
}

// mayOscillate returns the FBKs, and the flip-flops that both take a clock from
// others and give one.
func mayOscillate(c *circuit.Circuit) (leads []circuit.Lead) {
	for l := range c.Leads() {
		if c.Function(l) == catalogs.FBK {
			leads = append(leads, l)
		}
	}
	if c.Timing() != circuit.Steps {
		return leads
	}
	// All that reaches an FBK is live already, so these two passes may end at one.
	derived, clocking := make([]bool, c.Len()), make([]bool, c.Len())
	for _, l := range c.Order() {
		f := c.Function(l)
		derived[l] = f == catalogs.DFF || f == catalogs.FBK || f.HasFeedbackDiode() ||
			slices.ContainsFunc(c.Fanin(l), func(source circuit.Lead) bool { return derived[source] })
	}
	for _, l := range slices.Backward(c.Order()) {
		clocking[l] = slices.ContainsFunc(c.Readers(l), func(p circuit.Pin) bool {
			f := c.Function(p.Gate)
			return f.HasFeedbackDiode() || f == catalogs.DFF && c.Storage(p.Gate).Clock == int(p.Index) || clocking[p.Gate] && c.Propagates(p)
		})
	}
	for _, q := range c.Stores() {
		if clock := c.Storage(q).Clock; c.Function(q) == catalogs.DFF && clock != circuit.NoPin && clocking[q] && derived[c.Fanin(q)[clock]] {
			leads = append(leads, q)
		}
	}
	return leads
}
