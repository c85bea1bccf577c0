package sim

import (
	"context"
	"slices"

	"example.com/faust/catalogs"
	"example.com/faust/internal/workers"
	"example.com/faust/logic"
	"example.com/faust/response"
	"example.com/faust/sim/internal/kernel"
)

// A faultParallel plays a batch on the LVBS table. A worker takes one tile
// through 64 tests while its rows are in the cache; between blocks, a tile
// keeps only the rows that hold state.
type faultParallel struct {
	batch
	layout    *layout
	stateRows []int
	tiles     []*batchTile
	benches   []*workbench // by worker
	// idle reports whether an FBK is out of reach of every input and flip-flop,
	// and so is due in the first test only.
	idle func(feedback) bool
}

type batchTile struct {
	*tile
	state []kernel.Row
}

type workbench struct {
	settler
	rows        []kernel.Row
	logic, edge program
	recorder    *recorder
}

func (b batch) playFaultParallel(ctx context.Context, wanted func(int) bool, visit func(response.Block) bool) error {
	c := b.list.Circuit()
	y, err := newLayout(c, b.tests.HasUnknowns() || startsUnknown(c) && !c.Options().Scan)
	if err != nil {
		return err
	}
	e := &faultParallel{batch: b, layout: y, benches: make([]*workbench, b.Jobs)}
	e.findState()
	block := newStored(len(c.Outputs()), b.list.Len()+1)
	for block.First = 0; block.First < b.tests.Len(); block.First += logic.WordSize {
		block.Count = min(b.tests.Len()-block.First, logic.WordSize)
		if err := e.repack(ctx, wanted); err != nil {
			return err
		}
		err := workers.Each(ctx, b.Jobs, len(e.tiles), func(worker, i int) {
			w := e.workbench(worker, e.tiles[i].rows)
			e.playBlock(ctx, w, e.tiles[i], block.First, block.Count)
			w.recorder.flush(e.tiles[i].tile, i == 0, block)
		})
		if err != nil || !visit(block) {
			return err
		}
	}
	return nil
}

func (e *faultParallel) findState() {
	y, c := e.layout, e.layout.circuit
	for l := range c.Leads() {
		if f := c.Function(l); f.Stores() || f == catalogs.FBK || f.HasFeedbackDiode() {
			for row := y.lead(l).low.Index(); row <= y.lead(l).high.Index(); row++ {
				e.stateRows = append(e.stateRows, row)
			}
		}
	}
	if c.HasFeedback() {
		steady := y.due(slices.Concat(c.Inputs(), y.flipFlops))
		e.idle = func(f feedback) bool { return !steady.Test(uint(f.step)) }
	}
}

func (e *faultParallel) workbench(worker, rows int) *workbench {
	if e.benches[worker] == nil {
		e.benches[worker] = &workbench{
			settler:  settler{kernel: e.kernel},
			recorder: newRecorder(e.layout, min(e.tests.Len(), logic.WordSize), e.OutcomesOnly),
		}
	}
	w := e.benches[worker]
	if len(w.rows) < rows {
		w.rows = kernel.NewRows(rows + kernel.Lanes)
	}
	return w
}

func (e *faultParallel) playBlock(ctx context.Context, w *workbench, t *batchTile, first, count int) {
	y := e.layout
	t.loadMasks(y, w.rows)
	for i, row := range e.stateRows {
		w.rows[row] = t.state[i]
	}
	w.logic.assemble(y, t.patches, span{0, y.outputs().to})
	w.edge.assemble(y, t.patches, span{y.captures().from, y.commits().to})
	inputs := e.tests.Block(first / logic.WordSize)
	for test := range count {
		for i, l := range y.circuit.Inputs() {
			y.lead(l).fill(w.rows, inputs[i].At(test))
		}
		held := e.idle
		if first+test == 0 {
			held = nil
		}
		unstable := w.settle(ctx, y, &w.logic, w.rows, e.MaxIterations, held)
		addLanes(&t.unstable, &unstable)
		w.recorder.record(y, w.rows, &t.unstable)
		e.kernel.Run(w.edge.ops, w.rows)
	}
	for i, row := range e.stateRows {
		t.state[i] = w.rows[row]
	}
}

// A seat is a machine's place among the tiles.
type seat struct {
	tile *batchTile
	lane int
}

// repack moves the machines that are still wanted into fewer tiles, once that
// saves enough to pay for itself.
func (e *faultParallel) repack(ctx context.Context, wanted func(int) bool) error {
	var faulty []int32
	for m := 1; m <= e.list.Len(); m++ {
		if wanted(m) {
			faulty = append(faulty, int32(m))
		}
	}
	groups := splitIntoTiles(faulty)
	if e.tiles != nil && len(groups)*10 > len(e.tiles)*9 {
		return nil
	}
	seats := e.seats()
	tiles := make([]*batchTile, len(groups))
	err := workers.Each(ctx, e.Jobs, len(tiles), func(_, i int) {
		t := &batchTile{newTile(e.layout, e.list, e.common, groups[i]), make([]kernel.Row, len(e.stateRows))}
		for to, m := range t.machines {
			from := seats[m]
			setLane(&t.unstable, to, lane(&from.tile.unstable, from.lane))
			for row := range t.state {
				t.state[row][to/64] |= from.tile.state[row][from.lane/64] >> (from.lane % 64) & 1 << (to % 64)
			}
		}
		tiles[i] = t
	})
	e.tiles = tiles
	return err
}

// seats finds each machine. Before the first test, all share a seat in a tile
// that has just been powered on.
func (e *faultParallel) seats() []seat {
	if e.tiles == nil {
		rows := kernel.NewRows(e.layout.rows)
		e.layout.powerOn(rows)
		start := &batchTile{tile: &tile{}}
		for _, row := range e.stateRows {
			start.state = append(start.state, rows[row])
		}
		return slices.Repeat([]seat{{tile: start}}, e.list.Len()+1)
	}
	seats := make([]seat, e.list.Len()+1)
	for _, t := range e.tiles {
		for lane, m := range t.machines {
			seats[m] = seat{t, lane}
		}
	}
	return seats
}
