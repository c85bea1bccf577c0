package locate

import (
	"cmp"
	"slices"
)

const (
	// mostSuspects is how many candidates an explanation is chosen from, and
	// mostCulprits how many it may hold.
	mostSuspects, mostCulprits = 2000, 8
	// A failure that is missed may be a further fault's. One that is predicted in vain
	// is that much worse, since only a further fault that hides it could excuse it.
	mispredictionCost = 4
)

func (f Fit) cost() int { return f.Missed + mispredictionCost*f.Mispredicted }

// An explainer looks for faults that explain a part together. Faults hide and expose
// one another, so each set that it tries is simulated as one machine.
type explainer struct {
	*locator
	suspects []Candidate
	culprits []int // of the suspects
	fit      Fit
}

// explain adds the fault that helps most, for as long as one helps. It then tries
// each for a better one, since an early choice may only have mimicked two real faults.
func (l *locator) explain(candidates []Candidate) (explanation []Candidate, together Fit) {
	if !l.replays {
		return nil, Fit{}
	}
	_, _, failures := l.evidence.count()
	x := &explainer{locator: l, suspects: mostPrecise(candidates), fit: Fit{Missed: failures}}
	for improved := true; improved && x.fit.cost() > 0; {
		for len(x.culprits) < mostCulprits && x.fit.cost() > 0 && x.improve(x.culprits) {
		}
		improved = false
		for i := 0; i < len(x.culprits) && x.fit.cost() > 0; i++ {
			improved = x.improve(x.without(i)) || improved
		}
		x.dropNeedless()
	}
	for _, i := range x.culprits {
		explanation = append(explanation, x.suspects[i])
	}
	slices.SortStableFunc(explanation, func(a, b Candidate) int { return cmp.Compare(b.Explained, a.Explained) })
	return explanation, x.fit
}

// mostPrecise puts first the candidates whose predictions most often come true.
func mostPrecise(candidates []Candidate) []Candidate {
	candidates = slices.Clone(candidates)
	slices.SortStableFunc(candidates, func(a, b Candidate) int {
		return cmp.Compare(int64(a.Mispredicted+1)*int64(b.Explained), int64(b.Mispredicted+1)*int64(a.Explained))
	})
	return candidates[:min(len(candidates), mostSuspects)]
}

func (x *explainer) without(i int) []int { return slices.Delete(slices.Clone(x.culprits), i, i+1) }

// improve tries each suspect beside some others, and takes the best set if it is better.
func (x *explainer) improve(others []int) bool {
	sets := make([][]int, len(x.suspects))
	for i := range sets {
		sets[i] = append(slices.Clip(others), i)
	}
	return x.takeBest(sets, x.fit.cost()-1)
}

func (x *explainer) dropNeedless() {
	for len(x.culprits) > 1 {
		sets := make([][]int, len(x.culprits))
		for i := range sets {
			sets[i] = x.without(i)
		}
		if !x.takeBest(sets, x.fit.cost()) {
			return
		}
	}
}

// takeBest makes the cheapest set the culprits, if it costs no more than most.
func (x *explainer) takeBest(sets [][]int, most int) (taken bool) {
	machines := make([][]int, len(sets))
	for i, set := range sets {
		for _, suspect := range set {
			machines[i] = append(machines[i], x.suspects[suspect].Machines[0])
		}
	}
	scores := x.score(x.simulate(x.list.Together(machines)), len(sets), x.evidence, func(f Fit) bool { return f.cost() <= most })
	for i := 0; i < len(sets) && x.err == nil; i++ {
		if fit := scores[i+1].Fit; fit.cost() <= most {
			x.culprits, x.fit, most, taken = sets[i], fit, fit.cost()-1, true
		}
	}
	return taken
}
