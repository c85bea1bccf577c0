package atpg

import (
	"context"
	"slices"

	"example.com/faust/internal/sat"
)

// An engine bends one pattern to meet goals, and can hold on to those that it meets.
// Its solver has the good circuit's clauses throughout, and a goal's for one search.
type engine struct {
	miter
	paths
	repair
	now    values // of the miter's gates, under the pattern
	costs  []cost // by literal of the miter
	needed []bool // by gate of the miter's own
	prices []cost // likewise
	room   []lit
}

func newEngine(m *model) *engine {
	e := &engine{miter: newMiter(m), now: make(values, m.good.size())}
	e.stepAt = make([]lit, e.size())
	for range e.size() {
		e.costs = e.appendCosts(e.costs)
	}
	return e
}

// effort is the work so far, in units that are alike on every machine.
func (e *engine) effort() int { return e.work + e.solver.Assignments }

// start takes a pattern to work on. No goal may be held.
func (e *engine) start(p pattern) {
	for i := range e.inputs {
		e.now[1+i] = p.at(i)
	}
	for n := range e.good.size() {
		e.now[n] = e.evaluate(n, e.now)
	}
}

func (e *engine) pattern() pattern {
	p := newPattern(e.inputs)
	for i := range e.inputs {
		p.set(i, e.now[1+i])
	}
	return p
}

// prepare builds a goal's miter, with its values under the pattern.
func (e *engine) prepare(g goal) {
	e.build(g)
	own := int(e.size() - e.good.size())
	e.now = slices.Grow(e.now[:e.good.size()], own)[:e.size()]
	e.needed = append(e.needed[:0], make([]bool, own)...)
	e.evaluateMiter()
}

func (e *engine) evaluateMiter() {
	for n := e.good.size(); n < e.size(); n++ {
		e.now[n] = e.evaluate(n, e.now)
	}
}

// necessary yields literals that hold in every pattern that meets the goal, and
// reports whether yield was content with all.
func (e *engine) necessary(g goal, yield func(lit) bool) bool {
	return g.a != 0 || e.model.necessary(g.b, yield)
}

// meet changes the pattern to meet a goal besides those held, and returns True. It
// returns False if no pattern does, and Open if it gave up after that many conflicts
// or when ctx ended. Then the pattern is as it was.
func (e *engine) meet(ctx context.Context, g goal, conflicts int) sat.Value {
	e.open()
	defer e.solver.Pop()
	if !e.necessary(g, func(l lit) bool { return e.solver.Add(l) }) {
		return sat.False
	}
	if e.prepare(g); len(e.showing) == 0 {
		return sat.False
	}
	e.encodePaths()
	e.encodeGates()
	return e.search(ctx, conflicts)
}

func (e *engine) open() {
	e.solver.Push()
	e.first, e.steps, e.onward = len(e.solver.Trail()), e.steps[:0], e.onward[:0]
}

func (e *engine) search(ctx context.Context, conflicts int) (result sat.Value) {
	const atOnce = 4096 // conflicts between looks at ctx
	for e.costs = e.costs[:2*e.good.size()]; len(e.costs) < 2*len(e.gates); {
		e.costs = e.appendCosts(e.costs)
	}
	s := sat.Search{Guide: e, Patience: tPatience}
	for ; result == sat.Open && conflicts > 0 && ctx.Err() == nil; conflicts -= s.Conflicts {
		s.Conflicts = min(conflicts, atOnce)
		result, s.Patience = e.solver.Solve(s), 0
	}
	if result != sat.True {
		e.Restart()
	}
	e.changed = e.changed[:0]
	return result
}
