package sim

import (
	"context"
	"fmt"

	"example.com/faust/catalogs"
	"example.com/faust/circuit"
	"example.com/faust/sim/internal/kernel"
)

// In step timing a pattern takes rounds. Each settles the gates, and then fires
// the flip-flops whose clock pins have seen their edges since the round before.
// The first round in which none fires is the last, and gives the outputs. A round
// after that changes nothing, so machines that need different numbers share a tile.

// A firing is one flip-flop's part in a round.
type firing struct {
	next, armed signal
	fired       signal // its edge, joined with those of the flip-flops before it
}

// fire takes a change from X for no edge. A change to X may be one, and so makes
// the flip-flop X unless it holds its D already.
func (c *compiler) fire(q circuit.Lead, firedBefore signal) (f firing) {
	s := c.circuit.Storage(q)
	clock := c.pin(q, s.Clock)
	if s.FallingEdge {
		clock = c.not(clock)
	}
	edge := c.combine(catalogs.And, binary(c.armed(q).low), clock, false)
	f.armed = c.not(binary(clock.high))
	f.fired = c.combine(catalogs.Or, binary(firedBefore.low), binary(edge.high), false)
	f.next = c.override(q, c.mux(edge, c.lead(q), c.pin(q, s.Data)))
	return f
}

// mostRounds is how many rounds of one step may fire before a machine is unstable.
// Clocks that ripple through every flip-flop in turn stay under it.
func mostRounds(c *circuit.Circuit, maxIterations int) int { return len(c.Stores()) + maxIterations }

// playRounds calls round until no machine fires, and returns those that did not
// settle. round is given the machines that are done, whose FBKs it must leave alone.
func playRounds(ctx context.Context, most int, round func(done kernel.Row) (unstable, fired kernel.Row)) (unstable kernel.Row) {
	var done kernel.Row
	for count := 0; ; count++ {
		unsettled, fired := round(done)
		addLanes(&unstable, &unsettled)
		if count == most {
			addLanes(&unstable, &fired)
		}
		if count == most || fired == (kernel.Row{}) || ctx.Err() != nil {
			return unstable
		}
		done = kernel.Fill(true)
		flipLanes(&done, &fired)
	}
}

func checkClocks(c *circuit.Circuit) error {
	if c.Timing() != circuit.Steps {
		return nil
	}
	for _, q := range c.Stores() {
		if c.Storage(q).Clock == circuit.NoPin {
			net, why := c.StepsCause()
			return fmt.Errorf("%s: a pattern must be a step, since %s %s; but the flip-flop %s has no clock\n    give it one, or assume a scan chain",
				c.Name(), c.LeadName(net), why, c.LeadName(q))
		}
	}
	return nil
}
