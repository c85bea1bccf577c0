package sim

import (
	"context"
	"fmt"

	"github.com/bits-and-blooms/bitset"

	"example.com/faust/catalogs"
	"example.com/faust/circuit"
	"example.com/faust/faults"
	"example.com/faust/internal/workers"
	"example.com/faust/logic"
	"example.com/faust/patterns"
	"example.com/faust/response"
	"example.com/faust/sim/internal/kernel"
)

// A Table is the LVBS table of the FAUST guide: a row for each lead, and a bit
// for each machine, with the activity vector that says which leads the next
// Run evaluates. It becomes three-valued when the first X arrives.
type Table struct {
	settings
	list      *faults.List
	layout    *layout
	ports     ports
	tiles     []*tableTile
	benches   []workbench // by worker
	active    *bitset.BitSet
	faultFree bool // the last Run injected nothing, so neither do Observe and Clock
}

type tableTile struct {
	*tile
	values []kernel.Row
}

type workbench struct {
	settler
	logic    program
	recorder *recorder
	effects  []kernel.Effect
}

// NewTable returns a table at power-on: every lead is 0 and active, and
// flip-flops and latches have their start values.
func NewTable(list *faults.List, options Options) (*Table, error) {
	c := list.Circuit()
	s, err := options.settle(c)
	if err != nil {
		return nil, err
	}
	t := &Table{settings: s, list: list, active: bitset.New(uint(c.Len())).SetAll()}
	if err := t.lay(startsUnknown(c)); err != nil {
		return nil, err
	}
	for _, tile := range t.tiles {
		t.layout.powerOn(tile.values)
	}
	return t, nil
}

// lay replaces the rows with new ones, all 0.
func (t *Table) lay(threeValued bool) error {
	y, err := newLayout(t.list.Circuit(), threeValued)
	if err != nil {
		return err
	}
	faulty := make([]int32, t.list.Len())
	for i := range faulty {
		faulty[i] = int32(i + 1)
	}
	if err := checkTableSize(t.list, y); err != nil {
		return err
	}
	t.layout, t.ports, t.tiles, t.benches = y, y.ports(), nil, make([]workbench, t.Jobs)
	for _, machines := range splitIntoTiles(faulty) {
		tile := &tableTile{tile: newTile(y, machines, faultsByLane(t.list, machines))}
		tile.values = kernel.NewRows(tile.rows)
		tile.loadMasks(y, tile.values)
		t.tiles = append(t.tiles, tile)
	}
	return nil
}

// maxTableBytes bounds the whole table, which grows as leads times machines.
const maxTableBytes = 8 << 30

func checkTableSize(list *faults.List, y *layout) error {
	if size := int64(y.rows) * int64(list.Len()) / 8; size > maxTableBytes {
		return fmt.Errorf("a table of %d leads by %d machines needs %d GiB, and the limit is %d: select fewer faults, or use grade or diagnose",
			y.circuit.Len(), list.Len(), size>>30, maxTableBytes>>30)
	}
	return nil
}

// An Assignment is what Assign does to a bit.
type Assignment uint8

// The assignments. Flip leaves an X as it is.
const (
	Reset Assignment = iota
	Set
	Flip
)

// Assign changes leads in the chosen machines, and activates nothing.
func (t *Table) Assign(how Assignment, leads []circuit.Lead, chosen func(machine int) bool) {
	for _, tile := range t.tiles {
		var lanes kernel.Row
		for lane, m := range tile.machines {
			setLane(&lanes, lane, chosen(int(m)))
		}
		for _, l := range leads {
			s, value := t.layout.lead(l), t.layout.proposal()
			if how == Flip {
				t.kernel.Run([]kernel.Op{{Dst: value.low, If: s.high, Else: kernel.Ones}, {Dst: value.high, If: s.low, Else: kernel.Ones}}, tile.values)
			} else {
				value.fill(tile.values, logic.Value(how))
			}
			take(tile.values, s, value, &lanes)
		}
	}
}

// SetInputs gives every machine one pattern, and activates what it feeds.
func (t *Table) SetInputs(tests *patterns.Set, pattern int) error {
	c := t.layout.circuit
	if err := checkWidth(c, tests); err != nil {
		return err
	}
	if tests.HasUnknowns() && t.layout.rails == 1 {
		if err := t.restore(t.State(), true); err != nil {
			return err
		}
	}
	for i, l := range c.Inputs() {
		for _, tile := range t.tiles {
			t.layout.lead(l).fill(tile.values, tests.At(pattern, i))
		}
		t.ActivateSuccessors(l)
	}
	return nil
}

// SetActive puts a lead in the activity vector, or takes it out.
func (t *Table) SetActive(l circuit.Lead, active bool) { t.active.SetTo(uint(l), active) }

// ActivateSuccessors activates the leads that a change of l affects. Under
// scan that includes a flip-flop itself, whose controls act on what it is given.
func (t *Table) ActivateSuccessors(l circuit.Lead) {
	c := t.layout.circuit
	for next := range successors(c, l) {
		t.SetActive(next, true)
	}
	if c.Function(l).Stores() && c.Options().Scan {
		t.SetActive(l, true)
	}
}

// InjectFaults writes every stuck-at fault on a lead into the table.
func (t *Table) InjectFaults() {
	for _, tile := range t.tiles {
		tile.force(t.layout, t.kernel, tile.values, func(circuit.Lead) bool { return true })
	}
}

// RunOptions tune one Run.
type RunOptions struct {
	NoFaults      bool // inject nothing
	MaxIterations int  // 0 means the table's own
}

// A RunResult says what one Run did.
type RunResult struct {
	Evaluated []circuit.Lead // the leads that were due, in order
	Unstable  []int          // the machines that did not settle
}

// Run evaluates the active leads and all that they reach, and leaves them
// inactive. If ctx ends first, the table is left half evaluated.
func (t *Table) Run(ctx context.Context, options RunOptions) (RunResult, error) {
	y, c := t.layout, t.layout.circuit
	var active []circuit.Lead
	for l := range t.active.EachSet() {
		active = append(active, circuit.Lead(l))
	}
	due := y.due(active)
	spans := spansOf(due)
	t.active.ClearAll()
	t.faultFree = options.NoFaults
	if options.MaxIterations < 1 {
		options.MaxIterations = t.MaxIterations
	}
	isInput := func(l circuit.Lead) bool {
		return c.Function(l) == catalogs.INP || c.Function(l).Stores() && c.Options().Scan
	}
	unstable := make([]kernel.Row, len(t.tiles))
	err := t.eachTile(ctx, spans, func(w *workbench, i int, tile *tableTile) {
		if !t.faultFree {
			tile.force(y, t.kernel, tile.values, isInput)
		}
		unstable[i] = w.settle(ctx, y, &w.logic, tile.values, options.MaxIterations, nil)
		addLanes(&tile.unstable, &unstable[i])
	})
	result := RunResult{Unstable: t.machinesIn(unstable)}
	for step := range due.EachSet() {
		result.Evaluated = append(result.Evaluated, c.Order()[step])
	}
	return result, err
}

// eachTile assembles the spans for each tile, and calls do to run them.
func (t *Table) eachTile(ctx context.Context, spans []span, do func(w *workbench, i int, tile *tableTile)) error {
	return workers.Each(ctx, t.Jobs, len(t.tiles), func(worker, i int) {
		w, patches := &t.benches[worker], t.tiles[i].patches
		if w.kernel = t.kernel; t.faultFree {
			patches = nil
		}
		w.logic.assemble(t.layout, patches, spans...)
		do(w, i, t.tiles[i])
	})
}

// runSteps runs steps that hold no FBK, and so cannot take long.
func (t *Table) runSteps(steps span) {
	_ = t.eachTile(context.Background(), []span{steps}, func(w *workbench, _ int, tile *tableTile) {
		t.kernel.Run(w.logic.ops, tile.values)
	})
}

func (t *Table) machinesIn(lanes []kernel.Row) (machines []int) {
	for i, tile := range t.tiles {
		for l := min(i, 1); l < len(tile.machines) && lanes[i] != (kernel.Row{}); l++ {
			if lane(&lanes[i], l) {
				machines = append(machines, int(tile.machines[l]))
			}
		}
	}
	return machines
}

// Clock gives every D flip-flop one edge, and activates it.
func (t *Table) Clock() {
	t.runSteps(span{t.layout.captures().from, t.layout.commits().to})
	for _, q := range t.layout.flipFlops {
		t.SetActive(q, true)
	}
}

// Observe returns the outputs and the unstable marks as they stand, as a block
// of one test with the given number.
func (t *Table) Observe(test int) response.Block {
	y := t.layout
	block := newStored(len(y.circuit.Outputs()), t.list.Len()+1)
	block.First, block.Count = test, 1
	t.runSteps(y.outputs())
	t.ports.readGood(t.tiles[0].values, block.Outputs, 0)
	block.Outcomes[0].Unstable = t.tiles[0].unstable[0] & 1
	_ = t.eachTile(context.Background(), nil, func(w *workbench, _ int, tile *tableTile) {
		if w.recorder == nil {
			w.recorder = newRecorder(&t.ports, false)
		}
		w.effects = appendDiffering(w.effects[:0], tile.values, t.ports.outputs)
		w.recorder.record(0, w.effects, block.Outputs, &tile.unstable)
		w.recorder.flush(tile.machines, block)
	})
	return block
}

// ClearMarks forgets which machines have been unstable.
func (t *Table) ClearMarks() {
	for _, tile := range t.tiles {
		tile.unstable = kernel.Row{}
	}
}
