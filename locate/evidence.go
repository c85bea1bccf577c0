package locate

import (
	"context"
	"math/bits"
	"slices"

	"example.com/faust/faults"
	"example.com/faust/logic"
	"example.com/faust/patterns"
	"example.com/faust/response"
)

// Evidence says, for each block of 64 tests, where a part passed and where it failed.
type evidence []verdicts

type verdicts struct {
	passes, fails []uint64 // by output
	failures      int
}

// Expected returns the good machine's outputs. They are X from a test that does not settle.
func Expected(ctx context.Context, source response.Source) (good patterns.Responses, err error) {
	err = source.Blocks(ctx, func(m int) bool { return m == 0 }, func(b response.Block) bool {
		_, count := b.Span()
		words := slices.Clone(b.Good())
		for o := range words {
			words[o].Unknowns |= b.Outcome(0).Unstable | ^logic.Mask(count)
			words[o].Ones &^= words[o].Unknowns
		}
		good = append(good, words)
		return true
	})
	return good, err
}

// weigh turns what was seen into evidence.
func (l *locator) weigh(seen patterns.Responses, fromTest int) error {
	good, err := Expected(l.ctx, l.simulate(faults.None(l.list.Circuit(), l.list.Model())))
	if l.replays = true; err == nil && l.given {
		simulated := good
		good, err = Expected(l.ctx, l.singles)
		l.replays = slices.EqualFunc(good, simulated, slices.Equal)
	}
	for b := range min(len(seen), len(good)) {
		v := verdicts{passes: make([]uint64, len(good[b])), fails: make([]uint64, len(good[b]))}
		early := logic.Mask(max(fromTest-1-b*logic.WordSize, 0))
		for o, want := range good[b] {
			known, differs := ^(want.Unknowns | seen[b][o].Unknowns | early), want.Ones^seen[b][o].Ones
			v.passes[o], v.fails[o] = known&^differs, known&differs
			v.failures += bits.OnesCount64(v.fails[o])
		}
		l.evidence = append(l.evidence, v)
	}
	return err
}

func (e evidence) count() (tests, failingTests, failures int) {
	for _, v := range e {
		var seen, failing uint64
		for o := range v.fails {
			seen, failing = seen|v.passes[o]|v.fails[o], failing|v.fails[o]
		}
		tests, failingTests, failures = tests+bits.OnesCount64(seen), failingTests+bits.OnesCount64(failing), failures+v.failures
	}
	return tests, failingTests, failures
}

// doubting returns the evidence without the passes of one test, or nil if that test did not fail.
func (e evidence) doubting(test int) evidence {
	if test < 0 || test/logic.WordSize >= len(e) {
		return nil
	}
	e = slices.Clone(e)
	v, bit := &e[test/logic.WordSize], uint64(1)<<(test%logic.WordSize)
	if !slices.ContainsFunc(v.fails, func(fails uint64) bool { return fails&bit != 0 }) {
		return nil
	}
	v.passes = slices.Clone(v.passes)
	for o := range v.passes {
		v.passes[o] &^= bit
	}
	return e
}
