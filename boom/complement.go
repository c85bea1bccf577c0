package boom

import (
	"context"
	"slices"
)

// The most work for one output's complement: where it only speeds the search,
// and where it is the set to cover. A large table gets more.
const (
	helpfulComplement = 20_000_000
	neededComplement  = 500_000_000
)

// A complementer lists the gaps of a table. It makes each one prime at once, and
// counts it as covered from then on, which keeps the list short.
type complementer struct {
	*worker
	ctx    context.Context
	output int32
	gaps   *table
	shared bool // a gap also gets the other outputs that it is a gap of
}

// complement adds to gaps all that the rows of one output leave out. If that takes
// too much work, it adds only a part, and returns false. A helpful complement may add
// gaps of other outputs too.
func complement(ctx context.Context, rows *table, output int32, gaps *table, patience int64) bool {
	w := newWorker(&problem{shape: rows.shape, off: rows, open: newSet(rows.outputs)})
	c := complementer{w, ctx, output, gaps, patience != neededComplement}
	w.limit = patience * min(1+int64(rows.size)*int64(rows.blocks())/100_000, 100)
	everywhere := rows.single(rows.newTerm(), output)
	for _, known := range []*table{rows, gaps} {
		if w.pushMeeting(selection{table: known}, rows.cube(everywhere), output) {
			return true
		}
	}
	return c.visit(0, everywhere)
}

// visit lists the gaps within a term, whose cofactors are the top list.
func (c *complementer) visit(list int, within term) bool {
	end := len(c.stack)
	switch {
	case list == end:
		c.record(slices.Clone(within))
		return true
	case !c.survey(list):
		return true
	case c.work > c.limit || c.ctx.Err() != nil:
		return false
	}
	part := slices.Clone(within)
	if !c.units.empty() {
		for i, units := range c.units {
			part[i] |= opposites(units)
		}
		return c.visitPart(list, end, part, c.gaps.size)
	}
	literal, known := c.splitter(list, end), c.gaps.size
	if part.add(literal); !c.visitPart(list, end, part, known) {
		return false
	}
	part.remove(literal)
	part.add(literal ^ 1)
	return c.visitPart(list, end, part, known)
}

// visitPart is for a list that lacks the gaps from known on.
func (c *complementer) visitPart(list, end int, part term, known int) bool {
	c.pushCofactors(c.stack[list:end], c.cubeWords, c.cube(part))
	c.pushCofactors(c.gaps.rows[known*c.words:], c.words, c.cube(part))
	c.work += int64(3*(c.gaps.size-known)*c.cubeWords + 50)
	whole := c.visit(end, part)
	c.stack = c.stack[:end]
	return whole
}

func (c *complementer) record(gap term) {
	if c.expand(gap); c.shared {
		copy(c.sums(gap), c.possibleOutputs(gap))
	}
	c.gaps.add(gap)
}
