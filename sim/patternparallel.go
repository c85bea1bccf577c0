package sim

import (
	"context"
	"slices"

	"example.com/faust/internal/workers"
	"example.com/faust/logic"
	"example.com/faust/response"
	"example.com/faust/sim/internal/kernel"
)

// regionsPerPiece is how many regions a worker takes at a time.
const regionsPerPiece = 32

// A patternParallel plays a batch 512 patterns at a time. Its workers share out
// the regions.
type patternParallel struct {
	batch
	*plan
	graph        *kernel.Graph
	first, count int          // the patterns being played
	goodState    []uint64     // in each of them, if the circuit has state; then there are at most 64
	live         []int32      // the regions with a wanted machine
	flipped      []kernel.Row // by machine
	traces       []trace      // by region; made when first needed
	due          []int32      // the regions being traced
	propagators  []*propagator
}

// A propagator is one worker's own copy of the good machine, to make changes in.
type propagator struct {
	rows    []kernel.Row
	wave    *kernel.Wave
	first   int // the patterns that its rows hold
	seed    [1]kernel.Effect
	inputs  []logic.Word
	effects effectStore
}

func (b batch) playPatternParallel(ctx context.Context, wanted func(int) bool, visit func(response.Stretch) bool) error {
	n, err := newNetwork(b.list.Circuit(), 1)
	if err != nil {
		return err
	}
	e, err := newPatternParallel(b, n)
	if err != nil {
		return err
	}
	stretch := newPatternStretch(e)
	for first := 0; first < b.tests.Len(); first += kernel.Lanes {
		if err := e.play(ctx, first, min(b.tests.Len()-first, kernel.Lanes), wanted); err != nil || !visit(stretch.show()) {
			return err
		}
	}
	return nil
}

func newPatternParallel(b batch, n *network) (*patternParallel, error) {
	e := &patternParallel{batch: b, propagators: make([]*propagator, b.Jobs)}
	workers.Together(b.Jobs, func() { e.plan = newPlan(n, b.list) }, func() {
		e.graph, e.flipped = kernel.NewGraph(n.ops, n.columns), make([]kernel.Row, b.list.Len()+1)
	})
	e.live = make([]int32, len(e.regions))
	for i := range e.live {
		e.live[i] = int32(i)
	}
	return e, checkSize(b.list.Circuit(), max(e.rows, len(e.flipped)))
}

// play finds, for each wanted machine, the patterns in which it changes a column.
func (e *patternParallel) play(ctx context.Context, first, count int, wanted func(int) bool) error {
	e.first, e.count = first, count
	e.live = slices.DeleteFunc(e.live, func(i int32) bool { return len(e.regions[i].probes) == 0 })
	return e.eachRegion(ctx, e.live, func(w *propagator, i int32) {
		if e.drop(&e.regions[i], wanted); len(e.regions[i].probes) > 0 {
			e.detect(w, &e.regions[i])
		}
	})
}

func (e *patternParallel) eachRegion(ctx context.Context, regions []int32, do func(w *propagator, region int32)) error {
	size := max(min(regionsPerPiece, len(regions)/(8*e.Jobs)), 1)
	return workers.Each(ctx, e.Jobs, (len(regions)+size-1)/size, func(worker, piece int) {
		w := e.propagator(worker)
		for _, i := range regions[piece*size : min((piece+1)*size, len(regions))] {
			do(w, i)
		}
	})
}

// propagator simulates the good machine, which is no slower than to copy it.
func (e *patternParallel) propagator(worker int) *propagator {
	w := e.propagators[worker]
	if w == nil {
		w = &propagator{rows: kernel.NewRows(e.rows), first: -1}
		w.wave = kernel.NewWave(e.graph, w.rows)
		w.wave.Seeds, e.propagators[worker] = w.seed[:], w
	}
	if w.first != e.first {
		for word := range logic.Words(e.count) {
			w.inputs = e.tests.Block(e.first/logic.WordSize+word, w.inputs)
			for i, input := range w.inputs {
				w.rows[kernel.Constants+i][word] = input.Ones
			}
		}
		for i, word := range e.goodState {
			w.rows[e.state[i].Index()][0] = word
		}
		e.kernel.Run(e.ops[e.sources:], w.rows)
		w.first = e.first
		w.effects.reset()
	}
	return w
}

// invert returns the columns that change when a node is inverted in some lanes.
func (w *propagator) invert(k kernel.Kernel, n node, lanes *kernel.Row) []kernel.Effect {
	if *lanes == (kernel.Row{}) {
		return nil
	}
	w.seed[0].Index, w.seed[0].Lanes, w.wave.Lanes = uint64(n), *lanes, *lanes
	effects, _ := k.Propagate(w.wave)
	return effects
}

// detect finds the patterns that detect each machine of a region.
func (e *patternParallel) detect(w *propagator, r *region) {
	w.wave.Retire, w.wave.MostEffects = true, 0
	done := int32(0)
	for i := range r.stems {
		if s := &r.stems[i]; s.needed {
			e.kernel.Run(r.trace[done:s.after], w.rows)
			done, w.wave.Stop = s.after, uint64(s.dominator)
			w.rows[s.result.Index()] = kernel.Row{}
			if effects := w.invert(e.kernel, s.node, &w.rows[s.beyond.Index()]); len(effects) > 0 {
				w.rows[s.result.Index()] = effects[0].Lanes
			}
		}
	}
	e.kernel.Run(r.trace[done:], w.rows)
	// The exit is followed only in the patterns where a machine changes it, and
	// in each only as far as the first output.
	lanes := &w.wave.Lanes
	*lanes = firstLanes(e.count)
	if e.kernel.Collect(r.probes, w.rows, e.flipped, lanes); r.column >= 0 {
		return
	}
	w.wave.Stop = kernel.NoStop
	if w.invert(e.kernel, r.exit, lanes); *lanes != (kernel.Row{}) {
		flipLanes(lanes, &w.seed[0].Lanes)
		e.kernel.Collect(r.probes, w.rows, e.flipped, lanes)
	}
}
