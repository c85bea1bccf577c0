package sim

import (
	"context"
	"slices"
	"sync"

	"example.com/faust/logic"
	"example.com/faust/response"
	"example.com/faust/sim/internal/kernel"
)

// A trace is the outputs that change when a region's exit is inverted.
type trace struct {
	effects []kernel.Effect
	first   int32 // 1 + the first of the patterns that it is for
	depth   int32 // what was asked for; 0 is everything
	traced  int32 // the outputs before this one are all there
}

// An effectStore hands out room that stays put until reset.
type effectStore struct {
	chunks [][]kernel.Effect
	inUse  int
}

func (s *effectStore) reset() {
	for i := range s.chunks {
		s.chunks[i] = s.chunks[i][:0]
	}
	s.inUse = 0
}

func (s *effectStore) keep(effects []kernel.Effect) []kernel.Effect {
	const chunkSize = 1024
	for s.inUse < len(s.chunks) && cap(s.chunks[s.inUse])-len(s.chunks[s.inUse]) < len(effects) {
		s.inUse++
	}
	if s.inUse == len(s.chunks) {
		s.chunks = append(s.chunks, make([]kernel.Effect, 0, max(chunkSize, 4*len(effects))))
	}
	chunk := &s.chunks[s.inUse]
	*chunk = append(*chunk, effects...)
	return (*chunk)[len(*chunk)-len(effects):]
}

// Flipped implements response.Tracer.
func (e *patternParallel) Flipped(machine int) []uint64 {
	return e.flipped[machine][:logic.Words(e.count)]
}

// Route implements response.Tracer.
func (e *patternParallel) Route(machine int) int32 { return e.regionOf[machine] }

// Traced implements response.Tracer.
func (e *patternParallel) Traced(machine int) int32 {
	if i := e.regionOf[machine]; i >= 0 && e.regions[i].column < 0 {
		return e.traces[i].traced
	}
	return int32(len(e.columns))
}

// Trace implements response.Tracer.
func (e *patternParallel) Trace(ctx context.Context, machines []int32, depth int) error {
	if e.traces == nil {
		e.traces = make([]trace, len(e.regions))
	}
	due := e.due[:0]
	ask := func(i int32) {
		if i < 0 || e.regions[i].column >= 0 {
			return
		}
		t := &e.traces[i]
		if int(t.first) != e.first+1 || int(t.depth) != depth && int(t.traced) < len(e.columns) {
			t.first, t.depth, due = int32(e.first+1), int32(depth), append(due, i)
		}
	}
	for i := 0; i < len(e.live) && machines == nil; i++ {
		ask(e.live[i])
	}
	for _, m := range machines {
		ask(e.regionOf[m])
	}
	e.due = due
	slices.Sort(due)
	return e.eachRegion(ctx, due, func(w *propagator, i int32) {
		r, t := &e.regions[i], &e.traces[i]
		var lanes kernel.Row
		for _, probe := range r.probes {
			addLanes(&lanes, &e.flipped[probe.Dst.Index()])
		}
		w.wave.Retire, w.wave.Stop, w.wave.MostEffects = false, kernel.NoStop, uint64(depth)
		t.effects, t.traced = w.effects.keep(w.invert(e.kernel, r.exit, &lanes)), int32(len(e.columns))
		if depth > 0 && len(t.effects) == depth {
			t.traced = int32(t.effects[depth-1].Index) + 1
		}
	})
}

// A patternStretch shows the engine's rows as a response.Stretch.
type patternStretch struct {
	engine *patternParallel
	blocks []response.Block
}

func newPatternStretch(e *patternParallel) *patternStretch {
	s := &patternStretch{engine: e}
	for word := range kernel.RowWords {
		s.blocks = append(s.blocks, &patternBlock{engine: e, word: word, first: -1})
	}
	return s
}

func (s *patternStretch) show() response.Stretch {
	s.engine.propagator(0)
	return response.Stretch{Blocks: s.blocks[:logic.Words(s.engine.count)], Tracer: s.engine}
}

// A patternBlock is one word of the engine's rows.
type patternBlock struct {
	engine *patternParallel
	word   int
	lock   sync.Mutex
	good   []logic.Word
	first  int // the patterns that good is for
}

func (b *patternBlock) Span() (first, count int) {
	skipped := b.word * logic.WordSize
	return b.engine.first + skipped, min(b.engine.count-skipped, logic.WordSize)
}

func (b *patternBlock) Good() []logic.Word {
	b.lock.Lock()
	defer b.lock.Unlock()
	if first, count := b.Span(); b.first != first {
		b.good, b.first = b.good[:0], first
		for _, output := range b.engine.outputs {
			b.good = append(b.good, logic.Word{Ones: b.engine.propagators[0].rows[output.Index()][b.word] & logic.Mask(count)})
		}
	}
	return b.good
}

func (b *patternBlock) Outcome(machine int) response.Outcome {
	return response.Outcome{Flipped: b.engine.flipped[machine][b.word]}
}

func (b *patternBlock) Differences(machine int, buffer []response.Difference) []response.Difference {
	e := b.engine
	detected := e.flipped[machine][b.word]
	if detected == 0 {
		return buffer
	}
	if column := e.regions[e.regionOf[machine]].column; column >= 0 {
		return append(buffer, response.Difference{Output: column, Flipped: detected})
	}
	effects := e.traces[e.regionOf[machine]].effects
	for i := range effects {
		if flipped := detected & effects[i].Lanes[b.word]; flipped != 0 {
			buffer = append(buffer, response.Difference{Output: int32(effects[i].Index), Flipped: flipped})
		}
	}
	return buffer
}
