package boom

import (
	"cmp"
	"context"
	"fmt"
)

// A problem is a function with its complemented outputs turned round, so that
// for every output it is the on-set that has to be covered.
type problem struct {
	shape
	on, dontCare, off *table
	// open has the outputs whose off-set was too large to build, so that off has
	// at most a part. Their implicants are what lies within allowed.
	open    set
	allowed *table
	// closed says that whatever is neither on nor in dontCare is off.
	closed bool
}

// newProblem gives up on the off-set when limited ends, but needs the on-set
// unless ctx ends.
func newProblem(ctx, limited context.Context, f Function) (*problem, error) {
	p := &problem{shape: f.shape(), open: newSet(f.Outputs), closed: !f.gives(markOn) || !f.gives(markOff)}
	p.on = f.marked(f.isWanted)
	p.dontCare = f.marked(f.isOptional)
	if !p.closed {
		p.off = f.marked(f.isBarred)
		return p, nil
	}
	given, rest := f.marked(func(int, byte) bool { return true }), newTable(p.shape)
	for output := range int32(f.Outputs) {
		if f.gives(markOn) == f.complemented(int(output)) && !complement(ctx, given, output, rest, neededComplement) {
			return nil, cmp.Or(ctx.Err(), fmt.Errorf("output %d is to cover all that its rows leave out, and that is too large to build", output+1))
		}
	}
	for _, t := range rest.terms() {
		p.on.add(t)
	}
	p.buildOffSet(limited)
	return p, nil
}

// isWanted reports whether a mark is that of the set to cover.
func (f Function) isWanted(output int, mark byte) bool {
	return mark != markDontCare && (mark == markOff) == f.complemented(output)
}

func (f Function) isBarred(output int, mark byte) bool {
	return mark != markDontCare && !f.isWanted(output, mark)
}

// isOptional reports whether a mark excuses points of the set to cover. With
// type fdr, a point that is given as off and as a don't-care is off.
func (f Function) isOptional(output int, mark byte) bool {
	return mark == markDontCare && (f.Type != "fdr" || !f.complemented(output))
}

func (p *problem) buildOffSet(ctx context.Context) {
	p.allowed, p.off = newTable(p.shape, append(p.on.terms(), p.dontCare.terms()...)...), newTable(p.shape)
	for output := range int32(p.outputs) {
		// Each failure leaves less patience for the next output.
		if known := p.off.size; !complement(ctx, p.allowed, output, p.off, helpfulComplement>>min(p.open.count(), 5)) {
			p.open.add(output)
			p.off = newTable(p.shape, p.off.terms()[:known]...)
		}
	}
}

// sparse reports whether the rows take up so little of the space that nothing
// is won by covering a row with several terms.
func (p *problem) sparse() bool {
	const share = 1.0 / 16
	return !p.closed && p.on.volume(-p.inputs)+p.off.volume(-p.inputs) < share*float64(p.outputs)
}
