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
	ctx  context.Context
	left set // the outputs still to do, which a gap also gets if it is one of theirs
	gaps *table
}

func newComplementer(ctx context.Context, rows *table, outputs set) *complementer {
	return &complementer{newWorker(&problem{shape: rows.shape, off: rows, open: newSet(rows.outputs)}), ctx, slices.Clone(outputs), newTable(rows.shape)}
}

// add lists all that the rows of one output leave out. If that takes too much work,
// it returns false, and the gaps are as they were.
func (c *complementer) add(output int32, patience int64) bool {
	defer c.left.remove(output)
	rows, known := c.off, c.gaps.size
	c.stack, c.listed = c.stack[:0], nil
	c.limit = c.work + patience*min(1+int64(rows.size)*int64(rows.blocks())/100_000, 100)
	everywhere := c.single(c.newTerm(), output)
	if c.pushMeeting(selection{table: rows}, c.cube(everywhere), output) || c.pushMeeting(selection{table: c.gaps}, c.cube(everywhere), output) || c.visit(0, everywhere) {
		return true
	}
	c.gaps = newTable(c.shape, c.gaps.terms()[:known]...)
	return false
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
	c.expand(gap)
	copy(c.sums(gap), c.possibleOutputs(gap))
	c.sums(gap).keep(c.left)
	c.gaps.add(gap)
}
