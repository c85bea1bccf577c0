package atpg

import "slices"

// pack is dynamic compaction. Each pattern starts as a test for the first machine that
// is left, and then takes on as many of the others as it can.
func (g *generator) pack(machines []int32) (tests []pattern) {
	covered := make([]bool, len(g.targets))
	for left := slices.Clone(machines); len(left) > 0 && g.err == nil; {
		p := g.targets[left[0]].test
		if !g.stopped() {
			p = g.extend(p, left[:1], left[1:], tPack)
		}
		tests = append(tests, p)
		g.simulate([]pattern{p}, left, func(m int32, _ int, _ uint64) bool {
			covered[m] = true
			return false
		})
		if !covered[left[0]] {
			g.disagree(left[0])
		}
		left = slices.DeleteFunc(left, func(m int32) bool { return covered[m] })
	}
	return tests
}

// extend returns a pattern that detects the kept machines, as p does, and some of the
// others. It stops once it has wasted that much effort on those that do not fit.
func (g *generator) extend(p pattern, kept, others []int32, patience int) pattern {
	full := patience
	g.start(p)
	g.solver.Push()
	defer g.solver.Pop()
	for _, m := range kept {
		if !g.prepare(detecting(m)) || !g.hold() {
			g.disagree(m)
		}
	}
	for _, m := range others {
		before := g.engine.effort()
		if !g.take(g.searching, detecting(m)) {
			patience -= g.engine.effort() - before
		} else {
			patience = min(full, patience+full*tSucc/100)
		}
		if patience < 0 {
			break
		}
	}
	return g.pattern()
}
