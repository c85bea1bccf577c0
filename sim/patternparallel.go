package sim

import (
	"cmp"
	"context"
	"slices"

	"example.com/faust/internal/workers"
	"example.com/faust/logic"
	"example.com/faust/response"
	"example.com/faust/sim/internal/kernel"
)

// stemsPerPiece is how many stems a worker takes at a time.
const stemsPerPiece = 32

// A patternParallel plays a batch 512 patterns at a time. Its workers share
// out the stems; see plan.
type patternParallel struct {
	batch
	plan        *plan
	probes      []probe // by machine
	rows        []kernel.Row
	needed      []int32    // the stems that a wanted machine's effect passes
	effects     [][]effect // by exit stem
	propagators []*propagator
}

// An effect is the patterns in which inverting a stem changes one output.
type effect struct {
	column  int32
	flipped kernel.Row
}

// A propagator is one worker's copy of the good values, to make changes in.
type propagator struct {
	rows    []kernel.Row
	scratch *kernel.Scratch
	fresh   bool // its rows are those of the current patterns
}

func (b batch) playPatternParallel(ctx context.Context, wanted func(int) bool, visit func(response.Block) bool) error {
	p, err := newPlan(b.list.Circuit())
	if err != nil {
		return err
	}
	e := &patternParallel{
		batch: b, plan: p, rows: kernel.NewRows(p.rows), probes: make([]probe, b.list.Len()+1),
		effects: make([][]effect, len(p.stems)), propagators: make([]*propagator, b.Jobs),
	}
	for m := 1; m <= b.list.Len(); m++ {
		e.probes[m] = p.probe(b.list.Faults(m)[0])
	}
	block := &patternBlock{engine: e, good: make([]logic.Word, len(p.graph.observed))}
	for first := 0; first < b.tests.Len(); first += kernel.Lanes {
		words := min(logic.Words(b.tests.Len()-first), kernel.RowWords)
		e.simulateGood(first, words)
		e.findNeeded(wanted)
		if err := e.simulateStems(ctx); err != nil {
			return err
		}
		e.kernel.Run(p.backward, e.rows)
		for w := range words {
			if block.show(first+w*logic.WordSize, w); !visit(block) {
				return nil
			}
		}
	}
	return nil
}

func (e *patternParallel) simulateGood(first, words int) {
	for w := range words {
		for i, word := range e.tests.Block(first/logic.WordSize + w) {
			e.rows[e.plan.nodes[e.plan.graph.inputs[i]].value.Index()][w] = word.Ones
		}
	}
	e.kernel.Run(e.plan.forward.Ops, e.rows)
	for _, w := range e.propagators {
		if w != nil {
			w.fresh = false
		}
	}
}

func (e *patternParallel) findNeeded(wanted func(int) bool) {
	needed := make([]bool, len(e.plan.stems))
	for m := 1; m < len(e.probes); m++ {
		if s := e.probes[m].stem; s != noStem && !needed[s] && wanted(m) {
			for ; s != noStem && !needed[s]; s = e.plan.stems[s].next {
				needed[s] = true
			}
		}
	}
	e.needed = e.needed[:0]
	for s := range needed {
		if needed[s] {
			e.needed = append(e.needed, int32(s))
		}
	}
}

func (e *patternParallel) simulateStems(ctx context.Context) error {
	pieces := (len(e.needed) + stemsPerPiece - 1) / stemsPerPiece
	return workers.Each(ctx, e.Jobs, pieces, func(worker, piece int) {
		w := e.propagator(worker)
		for _, s := range e.needed[piece*stemsPerPiece : min((piece+1)*stemsPerPiece, len(e.needed))] {
			e.simulateStem(w, s)
		}
	})
}

func (e *patternParallel) propagator(worker int) *propagator {
	if e.propagators[worker] == nil {
		forward := &e.plan.forward
		e.propagators[worker] = &propagator{rows: kernel.NewRows(kernel.Constants + len(forward.Ops)), scratch: kernel.NewScratch(forward)}
	}
	w := e.propagators[worker]
	if !w.fresh {
		w.fresh = true
		copy(w.rows, e.rows)
	}
	return w
}

func (e *patternParallel) simulateStem(w *propagator, index int32) {
	s := e.plan.stems[index]
	var reaches kernel.Row
	effects := e.effects[index][:0]
	for _, op := range e.kernel.Propagate(&e.plan.forward, w.rows, w.scratch, int(s.op), int(s.stop)) {
		changed, good := &w.rows[kernel.Constants+op], &e.rows[kernel.Constants+op]
		if columns := e.plan.outputs.at(op); int32(op) == s.stop || s.stop < 0 && len(columns) > 0 {
			var flipped kernel.Row
			for i := range flipped {
				flipped[i] = changed[i] ^ good[i]
				reaches[i] |= flipped[i]
			}
			for i := 0; s.stop < 0 && !e.OutcomesOnly && i < len(columns); i++ {
				effects = append(effects, effect{int32(columns[i]), flipped})
			}
		}
		*changed = *good
	}
	slices.SortFunc(effects, func(a, b effect) int { return cmp.Compare(a.column, b.column) })
	e.rows[s.reaches.Index()], e.effects[index] = reaches, effects
}

// A patternBlock shows one word of the engine's rows as a response.Block.
type patternBlock struct {
	engine       *patternParallel
	first, count int
	word         int
	good         []logic.Word
}

func (b *patternBlock) show(first, word int) {
	e := b.engine
	b.first, b.count, b.word = first, min(e.tests.Len()-first, logic.WordSize), word
	for column, n := range e.plan.graph.observed {
		b.good[column].Ones = e.rows[e.plan.nodes[n].value.Index()][word] & logic.Mask(b.count)
	}
}

func (b *patternBlock) Span() (first, count int) { return b.first, b.count }

func (b *patternBlock) Good() []logic.Word { return b.good }

func (b *patternBlock) Outcome(machine int) response.Outcome {
	p, rows := &b.engine.probes[machine], b.engine.rows
	excited := rows[p.value.Index()][b.word] ^ p.stuck
	return response.Outcome{Flipped: excited & rows[p.observable.Index()][b.word] & logic.Mask(b.count)}
}

func (b *patternBlock) Differences(machine int, buffer []response.Difference) []response.Difference {
	detected, exit := b.Outcome(machine).Flipped, b.engine.probes[machine].exit
	if detected == 0 {
		return buffer
	}
	if exit < 0 {
		return append(buffer, response.Difference{Output: ^exit, Flipped: detected})
	}
	effects := b.engine.effects[exit]
	for i := range effects {
		if flipped := detected & effects[i].flipped[b.word]; flipped != 0 {
			buffer = append(buffer, response.Difference{Output: effects[i].column, Flipped: flipped})
		}
	}
	return buffer
}
