package learn

import (
	"cmp"
	"context"
	"slices"

	"example.com/faust/aq"
	"example.com/faust/internal/rulebook"
	"example.com/faust/internal/workers"
)

// Judge these defaults by cross-validation on training rows, as docs/performance.md does.
const (
	starWork, narrowestStar, widestStar = 10_000, 10, 150
	trialFolds                          = 3
	// fewestRows is the size below which held-out rows are too few to tell noise by.
	fewestRows = 50
	// manyRows is the size from which one fold holds out enough.
	manyRows = 3000
)

// prunings go from mild to harsh. The first only takes out what is needless.
var prunings = []aq.Pruning{{Least: 1}, {Doubt: 8, Least: 2}, {Doubt: 64, Least: 4}, {Doubt: 256, Least: 8}}

// tableDefaults gives a larger table a narrower star.
func tableDefaults(rows int) aq.Options {
	width := min(max(starWork/rows, narrowestStar), widestStar)
	return aq.Options{MaxStar: width, CutStar: width}
}

// handleNoise prunes the rules as far as does best on rows that are held out from
// the learning.
func (j *Job) handleNoise(ctx context.Context, s source, r *Result) error {
	foldOf, rows := deal(r.Problem, trialFolds, 1)
	if rows < fewestRows {
		return nil
	}
	tried, heldOut := trialFolds, rows
	if rows >= manyRows {
		tried, heldOut = 1, (rows+trialFolds-1)/trialFolds
	}
	right, errs := make([][]int, tried), make([]error, tried)
	err := workers.Each(ctx, workers.Count(j.Jobs), tried, func(_, fold int) {
		right[fold], errs[fold] = tryPrunings(ctx, s, r.Options, foldOf, fold)
	})
	if err = cmp.Or(err, cmp.Or(errs...)); err != nil {
		return err
	}
	total := make([]int, len(prunings))
	for _, counts := range right {
		for i, count := range counts {
			total[i] += count
		}
	}
	pruned, err := aq.Prune(r.Problem, r.Options, r.Covers, prunings[harshestNearBest(total, heldOut)])
	if err == nil {
		r.Covers, r.Exact = pruned[0], slices.EqualFunc(pruned[0], r.Covers, coversAsWell)
	}
	return err
}

// harshestNearBest gives simpler rules the benefit of half a standard error.
func harshestNearBest(right []int, rows int) (chosen int) {
	most := slices.Max(right)
	for i := range right {
		if behind := most - right[i]; 4*behind*behind*rows <= most*(rows-most) {
			chosen = i
		}
	}
	return chosen
}

// tryPrunings returns how many rows of a fold each pruning gets right.
func tryPrunings(ctx context.Context, s source, options aq.Options, foldOf []int, fold int) (right []int, err error) {
	p, err := s.problem(func(row int) bool { return foldOf[row] == fold || foldOf[row] == noFold })
	if err != nil {
		return nil, err
	}
	options.Jobs, options.Traces = 1, aq.Traces{}
	covers, err := aq.Learn(ctx, p.Problem, options)
	if err != nil {
		return nil, err
	}
	pruned, err := aq.Prune(p.Problem, options, covers, prunings...)
	for _, covers := range pruned {
		b, err := bookOf(s, p, options, covers)
		if err != nil {
			return nil, err
		}
		c, err := b.Classify(s.rows, func(row int) bool { return foldOf[row] == fold })
		if err != nil {
			return nil, err
		}
		var score rulebook.Score
		score.Add(c)
		right = append(right, score.Right)
	}
	return right, err
}

func coversAsWell(pruned, exact aq.Cover) bool {
	total := func(c aq.Cover) int {
		if len(c.Rules) == 0 {
			return 0
		}
		return c.Rules[len(c.Rules)-1].Total
	}
	return total(pruned) == total(exact) && !slices.ContainsFunc(pruned.Rules, func(r aq.Rule) bool { return r.Wrong > 0 })
}
