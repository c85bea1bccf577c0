package circuit

import (
	"slices"

	"example.com/faust/catalogs"
)

// A Timing says what one pattern is.
type Timing uint8

// The timings.
const (
	// Cycles: apply the inputs, settle, read the outputs, and then every
	// flip-flop takes its edge.
	Cycles Timing = iota
	// Steps: clocks are inputs like any other, and each flip-flop fires on its
	// own clock pin.
	Steps
	// Scan: each flip-flop and latch is a further input and output.
	Scan
)

func (t Timing) String() string { return [...]string{"cycles", "steps", "scan"}[min(t, Scan)] }

// clocking is what is found out about a circuit's clocks.
type clocking struct {
	timing  Timing
	clock   Lead
	falling bool
	onClock map[Lead]bool
	cause   Lead
	why     string
}

// Timing says what one pattern is. A circuit with no flip-flop takes cycles,
// unless it has latches and steps are asked for.
func (c *Circuit) Timing() Timing { return c.timing }

// Clock returns the input whose edge ends each cycle, or NoLead if there is
// none or it is only implied.
func (c *Circuit) Clock() (input Lead, falling bool) { return c.clock, c.falling }

// OnClock reports whether a lead is a clock that takes no part in the patterns,
// or a buffer or inverter that it drives. Such leads carry no faults.
func (c *Circuit) OnClock(l Lead) bool { return len(c.onClock) > 0 && c.onClock[l] }

// StepsCause returns the net that keeps a pattern from being a cycle, and words
// that follow its name. It returns NoLead if there is none.
func (c *Circuit) StepsCause() (net Lead, why string) { return c.cause, c.why }

// A clockSource is where a clock pin's signal starts, behind any buffers and inverters.
type clockSource struct {
	root     Lead
	named    Lead // the nearest to the root that is not hidden
	inverted bool
}

// repeats reports whether a lead is a buffer or an inverter.
func (c *Circuit) repeats(l Lead) (inverts, ok bool) {
	if len(c.Fanin(l)) != 1 {
		return false, false
	}
	if table := c.tables[l]; c.functions[l] == catalogs.LUT {
		return table[0], table[0] != table[1]
	}
	op, inverts := c.functions[l].Fold()
	return inverts, op != catalogs.Special
}

// clockSources traces the clock pin of each flip-flop and latch that has one.
func (c *Circuit) clockSources() map[Lead]clockSource {
	traced, sources := map[Lead]clockSource{}, map[Lead]clockSource{}
	var path []Lead
	for _, q := range c.stores {
		if c.storage[q].Clock == NoPin {
			continue
		}
		l := c.Fanin(q)[c.storage[q].Clock]
		source, known := traced[l]
		for path = path[:0]; !known; source, known = traced[l] {
			if _, ok := c.repeats(l); ok {
				path, l = append(path, l), c.Fanin(l)[0]
			} else {
				traced[l] = clockSource{root: l, named: l}
			}
		}
		for _, l := range slices.Backward(path) {
			inverts, _ := c.repeats(l)
			if source.inverted = source.inverted != inverts; c.kinds[source.named] == Hidden {
				source.named = l
			}
			traced[l] = source
		}
		sources[q] = source
	}
	return sources
}

// findClocks settles the timing. It reports whether some flip-flop has no clock pin.
func (c *Circuit) findClocks(observed []bool) (implied bool) {
	c.clocking = clocking{clock: NoLead, cause: NoLead, onClock: map[Lead]bool{}}
	var clocks []clockSource // those of the flip-flops, inverted for a falling edge
	sources, seen := c.clockSources(), map[clockSource]bool{}
	for _, q := range c.stores {
		source, clocked := sources[q]
		source.inverted = source.inverted != c.storage[q].FallingEdge
		if implied = implied || !clocked; clocked && c.functions[q] == catalogs.DFF && !seen[source] {
			seen[source], clocks = true, append(clocks, source)
		}
	}
	if c.options.Scan {
		c.timing = Scan
		for _, source := range clocks {
			if c.functions[source.root] == catalogs.INP && !c.onClock[source.root] {
				c.takeForClock(source.root, observed)
			}
		}
		return implied
	}
	forced := c.options.Steps && len(c.stores) > 0 && !implied
	if c.cause, c.why = c.irregularClock(clocks); c.cause == NoLead && len(clocks) > 0 && !forced {
		if c.why = c.takeForClock(clocks[0].root, observed); c.why == "" {
			c.clock, c.falling = clocks[0].root, clocks[0].inverted
		} else {
			c.cause = clocks[0].root
		}
	}
	if forced || c.cause != NoLead {
		c.timing = Steps
	}
	return implied
}

// irregularClock finds what keeps the flip-flops from taking one edge of one input.
func (c *Circuit) irregularClock(clocks []clockSource) (Lead, string) {
	for _, source := range clocks {
		switch f := c.functions[source.root]; {
		case f.Stores():
			return source.named, "is a derived clock"
		case f != catalogs.INP && len(c.Fanin(source.root)) == 0:
			return source.named, "holds a clock pin constant"
		case f != catalogs.INP:
			return source.named, "is a gated or derived clock"
		}
	}
	if len(clocks) < 2 {
		return NoLead, ""
	}
	if i := slices.IndexFunc(clocks, func(s clockSource) bool { return s.root != clocks[0].root }); i >= 0 {
		return clocks[i].root, "is a second clock"
	}
	return clocks[0].root, "clocks flip-flops on both edges"
}

// takeForClock marks an input's clock tree, or else says what more the input does.
// Gates that reach no output and no state, such as dummy loads, do not count.
func (c *Circuit) takeForClock(input Lead, observed []bool) (why string) {
	reached, inTree := []Lead{input}, map[Lead]bool{input: true}
	for i := 0; i < len(reached); i++ {
		l := reached[i]
		if observed[l] {
			return "is a clock that also reaches an output"
		}
		for _, p := range c.Readers(l) {
			f := c.functions[p.Gate]
			_, known := inTree[p.Gate]
			switch clockPin := f.Stores() && c.storage[p.Gate].Clock == int(p.Index); {
			case clockPin && f == catalogs.LATCH:
				return "is a clock that also opens a latch"
			case clockPin && inTree[l], known:
			case f.Stores() || f == catalogs.FBK || f.HasFeedbackDiode():
				return "is a clock that is also data"
			default:
				_, repeats := c.repeats(p.Gate)
				reached, inTree[p.Gate] = append(reached, p.Gate), repeats && inTree[l]
			}
		}
	}
	c.kinds[input] = Clock
	for l, in := range inTree {
		c.onClock[l] = in
	}
	return ""
}

// ClockInputs returns the inputs that are clocks where a pattern is a step: those
// that reach a flip-flop's clock pin other than as an enable or a selector, and
// those that open a latch directly.
func (c *Circuit) ClockInputs() []Lead {
	if c.timing != Steps {
		return nil
	}
	ticks := make([]bool, c.Len()) // it follows an input that is surely a clock
	var pending []Lead
	for q, source := range c.clockSources() {
		direct := c.functions[source.root] == catalogs.INP
		if ticks[source.root] = direct; direct || c.functions[q] == catalogs.DFF {
			pending = append(pending, source.root)
		}
	}
	for _, l := range c.order {
		ticks[l] = ticks[l] || !c.functions[l].Stores() && slices.ContainsFunc(c.Fanin(l), func(in Lead) bool { return ticks[in] })
	}
	reached := make([]bool, c.Len())
	for len(pending) > 0 {
		l := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; reached[l] || c.functions[l].Stores() {
			continue
		}
		reached[l] = true
		op, _ := c.functions[l].Fold()
		for pin, in := range c.Fanin(l) {
			enables := (op == catalogs.And || op == catalogs.Or) && ticks[l] || c.functions[l] == catalogs.MUX && pin == 0
			if ticks[in] || !enables {
				pending = append(pending, in)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(c.inputs), func(l Lead) bool { return !reached[l] })
}
