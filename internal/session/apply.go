package session

import (
	"context"
	"math"

	"example.com/faust/internal/progress"
	"example.com/faust/internal/setup"
	"example.com/faust/internal/textfile"
	"example.com/faust/lang"
	"example.com/faust/logic"
	"example.com/faust/patterns"
	"example.com/faust/sim"
)

func applyStatement() statement {
	return statement{
		help: "For each pattern: sets the inputs, then RUN, SORTRE and CLOCK. The patterns are listed, in a file, or random. " +
			"SCOPE says where a VCD file has the ports. Outputs that a row gives after its inputs are checked.",
		example: "APPLY 011, 101;",
		resolve: func(r *resolver) action {
			tests := r.patterns(r.statement.Body.(*lang.Apply))
			return func(ctx context.Context) error { return r.apply(ctx, tests) }
		},
	}
}

func (r *resolver) patterns(body *lang.Apply) (tests *patterns.Set) {
	var err error
	switch c := r.scope.circuit; {
	case body.File != nil:
		scope := r.options(body.Options, "SCOPE").values["SCOPE"].Text()
		path, read := r.path(*body.File), progress.Reading(r.ctx, setup.PatternReader(c, scope))
		tests, err = abandonable(r.ctx, func() (*patterns.Set, error) { return textfile.Parse(path, read) })
		if r.check(*body.File, err); err == nil {
			r.printer.Warn(tests.Warnings())
		}
	case len(body.Options) > 0:
		return r.randomPatterns(body.Options)
	default:
		var spans [][2]int
		for _, p := range body.Patterns {
			spans = append(spans, [2]int{p.Pos.Offset, p.EndPos.Offset})
		}
		tests, err = patterns.ReadRows(r.file.Name, r.file.Text, spans, setup.Ports(c))
		r.errs.Add(err)
	}
	return tests
}

func (r *resolver) randomPatterns(list []lang.Option) *patterns.Set {
	o := r.options(list, "RANDOM", "SEED")
	count, seed := o.number("RANDOM", 1), uint64(setup.DefaultSeed)
	if word, given := o.values["SEED"]; given {
		seed = r.whole(word, "SEED", 0, math.MaxUint64)
	}
	if len(r.errs) > 0 {
		return nil
	}
	if count == 0 {
		r.errs.Add(r.errorf(list[0].Key, "SEED goes with RANDOM=n"))
		return nil
	}
	c := r.scope.circuit
	tests, err := abandonable(r.ctx, func() (*patterns.Set, error) { return setup.Random(c, count, seed) })
	r.check(o.values["RANDOM"], err)
	return tests
}

func (s *Session) apply(ctx context.Context, tests *patterns.Set) error {
	if s.machine.sorting.mostNodes == 0 {
		return s.applyEach(ctx, tests)
	}
	// Only a capped tree can fail halfway.
	return s.attempt(func() error { return s.applyEach(ctx, tests) })
}

func (s *Session) applyEach(ctx context.Context, tests *patterns.Set) error {
	m, reported := s.machine, map[int]bool{}
	outputs := make([]logic.Word, len(m.faults.list.Circuit().Outputs()))
	var misses textfile.List
	task := progress.Start(ctx, "Applying", tests.Len(), "patterns")
	defer task.End()
	for test := range tests.Len() {
		if err := m.table.SetInputs(tests, test); err != nil {
			return err
		}
		if err := s.settle(ctx, sim.RunOptions{}, reported); err != nil {
			return err
		}
		block, err := m.sort()
		if err != nil {
			return err
		}
		m.table.Clock()
		task.Add(1)
		for o, good := range block.Good() {
			outputs[o].Set(test%logic.WordSize, good.At(0))
		}
		if (test+1)%logic.WordSize == 0 || test+1 == tests.Len() {
			misses = append(misses, tests.Check(test/logic.WordSize, outputs)...)
		}
	}
	s.miss(misses.Err())
	return nil
}
