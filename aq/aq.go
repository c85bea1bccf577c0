// Package aq learns VL1 rules by the algorithm Aq, as in the AQ7 program of
// Larson and Michalski (1975). It knows no circuit.
//
// To cover a class, Aq takes one of its events as a seed and grows the seed's
// star: the most general complexes that cover the seed and no event of another
// class. The best of them becomes a rule, and so on until the class is covered.
package aq

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"example.com/faust/internal/workers"
)

// The defaults of AQ7.
const (
	defaultMaxStar = 150
	defaultCutStar = 50
)

// Options steer the search. The zero value gives AQ7's defaults.
type Options struct {
	// A star that grows past MaxStar complexes is cut to its CutStar best.
	MaxStar, CutStar int
	// Criteria choose the best complex of a star, each among those that the
	// ones before leave. The default is Terms, then Selectors.
	Criteria []Criterion
	// NoLQST leaves a rule as general as it was in its star. By default, each
	// selector keeps only the levels that the rule's events need.
	NoLQST bool
	// Weights, by event, are for the criterion Weight. The default is 1 each.
	Weights []float64
	// Jobs is the most cores to use; 0 means all. It never changes a result.
	Jobs int
}

// A Cover is the rules of one class: an event is in it if any of them holds.
type Cover struct {
	Rules []Complex
	// Delta bounds how many more rules there are than the fewest possible,
	// provided that no star was cut.
	Delta int
	// LargestStar is the most complexes that a rule was chosen from.
	LargestStar int
}

// Learn covers each class, a list of events, against all the other classes.
func Learn(ctx context.Context, events *Events, classes [][]int, options Options) ([]Cover, error) {
	if err := options.settle(events); err != nil {
		return nil, err
	}
	classified, err := events.union(classes)
	if err != nil {
		return nil, err
	}
	jobs := workers.Count(options.Jobs)
	covers, errs, searches := make([]Cover, len(classes)), make([]error, len(classes)), make([]*search, jobs)
	err = workers.Each(ctx, jobs, len(classes), func(worker, class int) {
		if searches[worker] == nil {
			searches[worker] = newSearch(events, options)
		}
		covers[class], errs[class] = searches[worker].cover(ctx, classes[class], classified)
	})
	if err = cmp.Or(err, cmp.Or(errs...)); err != nil {
		return nil, err
	}
	return covers, nil
}

func (o *Options) settle(events *Events) error {
	if o.MaxStar == 0 {
		o.MaxStar = max(defaultMaxStar, o.CutStar)
	}
	if o.CutStar == 0 {
		o.CutStar = min(defaultCutStar, o.MaxStar)
	}
	if len(o.Criteria) == 0 {
		o.Criteria = []Criterion{{Attribute: Terms}, {Attribute: Selectors}}
	}
	switch {
	case o.CutStar < 1 || o.CutStar > o.MaxStar:
		return fmt.Errorf("CUTSTAR is %d, but must be from 1 to MAXSTAR, which is %d", o.CutStar, o.MaxStar)
	case o.Weights != nil && len(o.Weights) != events.count:
		return fmt.Errorf("there are %d weights for %d events", len(o.Weights), events.count)
	}
	for _, c := range o.Criteria {
		if c.Attribute < Terms || c.Attribute > Scope || !(c.Tolerance >= 0 && c.Tolerance <= 1) {
			return errors.New("a criterion is numbered from 1 to 7, and its tolerance is from 0 to 1")
		}
	}
	return nil
}
