package circuit

import (
	"cmp"
	"slices"

	"example.com/faust/catalogs"
)

// A use is something that a signal does, and that a pure clock must not.
type use uint8

const (
	noUse use = iota // as of a dummy load, which reaches no output and no state
	reachesOutput
	opensLatch
	isData
)

var useWords = [...]string{reachesOutput: "also reaches an output", opensLatch: "also opens a latch", isData: "is also data"}

// findUses gives one use of each lead, if it has any.
func (c *Circuit) findUses(observed []bool) []use {
	uses := make([]use, c.Len())
	for _, l := range slices.Backward(c.order) {
		if observed[l] {
			uses[l] = reachesOutput
		}
		for _, p := range c.Readers(l) {
			uses[l] = cmp.Or(uses[l], c.useAt(p, uses))
		}
	}
	return uses
}

func (c *Circuit) useAt(p Pin, uses []use) use {
	switch f := c.functions[p.Gate]; {
	case f == catalogs.LATCH && c.isClockPin(p):
		return opensLatch
	case f.Stores() || f == catalogs.FBK || f.HasFeedbackDiode():
		return isData
	}
	return uses[p.Gate]
}

func (c *Circuit) isClockPin(p Pin) bool { return c.Storage(p.Gate).Clock == int(p.Index) }

// takeForClock marks an input's clock tree, or else says what more the input does.
func (c *Circuit) takeForClock(input Lead, observed []bool, uses []use) use {
	tree := []Lead{input}
	for i := 0; i < len(tree); i++ {
		if observed[tree[i]] {
			return reachesOutput
		}
		for _, p := range c.Readers(tree[i]) {
			switch _, repeats := c.repeats(p.Gate); {
			case repeats:
				tree = append(tree, p.Gate)
			case c.functions[p.Gate] == catalogs.DFF && c.isClockPin(p):
			case c.useAt(p, uses) != noUse:
				return c.useAt(p, uses)
			}
		}
	}
	c.kinds[input] = Clock
	for _, l := range tree {
		c.onClock[l] = true
	}
	return noUse
}
