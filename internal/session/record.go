package session

import (
	"errors"
	"fmt"
	"slices"

	"example.com/faust/circuit"
	"example.com/faust/internal/store"
	"example.com/faust/internal/textfile"
	"example.com/faust/logic"
	"example.com/faust/response"
	"example.com/faust/sim"
)

var recordFormat = store.Format{Kind: "record", Version: 1}

// A record is the payload of recordFormat. It shares no type with the rest of
// the program, so that a change there cannot alter the format.
type record struct {
	Circuit  string // the file's name, for messages
	Netlist  store.Digest
	Scan     bool
	Steps    bool
	FaultSet string // its name, for messages
	Machines int    // the faulty ones
	Faults   store.Digest

	Rows      []recordWords // by lead
	Active    []uint64
	Unstable  []uint64
	Armed     [][]uint64 // in steps, by flip-flop
	FaultFree bool
	MostNodes int
	Blocks    []recordBlock // from which the tree is sorted again
	Inputs    [][]byte      // of each test: 0, 1, or 2 for X
}

type recordWords struct{ Ones, Unknowns []uint64 }

type recordBlock struct {
	Tests       int
	Good        recordWords        // by output
	Unstable    []uint64           // by machine
	Differences []recordDifference // by machine, then output
}

type recordDifference struct {
	Machine, Output  int
	Flipped, Unknown uint64
}

func packWords(words []logic.Word) recordWords {
	packed := recordWords{make([]uint64, len(words)), make([]uint64, len(words))}
	for i, w := range words {
		packed.Ones[i], packed.Unknowns[i] = w.Ones, w.Unknowns
	}
	return packed
}

func (packed recordWords) unpack() []logic.Word {
	words := make([]logic.Word, min(len(packed.Ones), len(packed.Unknowns)))
	for i := range words {
		words[i] = logic.Word{Ones: packed.Ones[i] &^ packed.Unknowns[i], Unknowns: packed.Unknowns[i]}
	}
	return words
}

func (m *machine) record() *record {
	list, state := m.faults.list, m.table.State()
	c := list.Circuit()
	r := &record{
		Circuit: c.Name(), Netlist: store.NetlistDigest(c), Scan: c.Options().Scan, Steps: c.Timing() == circuit.Steps,
		FaultSet: m.faults.name, Machines: list.Len(), Faults: store.FaultsDigest(list),
		Active: state.Active, Unstable: state.Unstable, Armed: state.Armed, FaultFree: state.FaultFree, MostNodes: m.sorting.mostNodes,
	}
	for _, row := range state.Rows {
		r.Rows = append(r.Rows, packWords(row))
	}
	for _, inputs := range m.sorting.inputs {
		r.Inputs = append(r.Inputs, []byte(string(inputs)))
	}
	for _, b := range m.sorting.log {
		block := recordBlock{Tests: b.Count, Good: packWords(b.Outputs)}
		for machine, outcome := range b.Outcomes {
			block.Unstable = append(block.Unstable, outcome.Unstable)
			for _, d := range b.Differing[machine] {
				block.Differences = append(block.Differences, recordDifference{machine, int(d.Output), d.Flipped, d.Unknown})
			}
		}
		r.Blocks = append(r.Blocks, block)
	}
	return r
}

// restore changes nothing if it fails.
func (m *machine) restore(r *record) error {
	if err := m.owns(r); err != nil {
		return err
	}
	var log response.Log
	for _, block := range r.Blocks {
		b, ok := block.unpack(m.faults.list.Len()+1, len(m.faults.list.Circuit().Outputs()))
		if !ok {
			return errors.New("it is damaged: its tests do not fit the circuit")
		}
		b.First = log.Tests()
		log = append(log, b)
	}
	inputs := make([][]logic.Value, len(r.Inputs))
	for test, row := range r.Inputs {
		inputs[test] = []logic.Value(string(row))
	}
	if len(inputs) != log.Tests() {
		return errors.New("it is damaged: its tests lack their inputs")
	}
	state := sim.State{Active: r.Active, Unstable: r.Unstable, Armed: r.Armed, FaultFree: r.FaultFree}
	for _, row := range r.Rows {
		state.Rows = append(state.Rows, row.unpack())
	}
	if err := m.table.Restore(state); err != nil {
		return err
	}
	m.sorting.mostNodes, m.sorting.inputs = r.MostNodes, inputs
	m.sorting.replay(log)
	return nil
}

func (m *machine) owns(r *record) error {
	switch list := m.faults.list; {
	case r.Netlist != store.NetlistDigest(list.Circuit()):
		return otherCircuit(r.Circuit)
	case r.Scan != list.Circuit().Options().Scan && len(list.Circuit().Stores()) > 0:
		return fmt.Errorf("it belongs to another circuit: this one with SCAN=%s", yesOrNo(r.Scan))
	case r.Steps != (list.Circuit().Timing() == circuit.Steps):
		return fmt.Errorf("it belongs to another circuit: this one with STEPS=%s", yesOrNo(r.Steps))
	case r.Faults != store.FaultsDigest(list):
		return fmt.Errorf("it belongs to another fault list (%s, with %s) than the session's (%s, with %d)",
			r.FaultSet, textfile.Count(r.Machines, "fault"), m.faults.name, list.Len())
	}
	return nil
}

func yesOrNo(set bool) string {
	if set {
		return "YES"
	}
	return "NO"
}

func (block recordBlock) unpack(machines, outputs int) (b *response.Stored, ok bool) {
	b = &response.Stored{
		Count: block.Tests, Outputs: block.Good.unpack(),
		Outcomes: make([]response.Outcome, machines), Differing: make([][]response.Difference, machines),
	}
	if b.Count < 1 || b.Count > logic.WordSize || len(b.Outputs) != outputs || len(block.Unstable) != machines ||
		slices.ContainsFunc(block.Differences, func(d recordDifference) bool {
			return d.Machine < 1 || d.Machine >= machines || d.Output < 0 || d.Output >= outputs
		}) {
		return nil, false
	}
	tests := logic.Mask(b.Count)
	for m, unstable := range block.Unstable {
		b.Outcomes[m].Unstable = unstable & tests
	}
	for _, d := range block.Differences {
		b.Outcomes[d.Machine].Flipped |= d.Flipped & tests
		b.Outcomes[d.Machine].Unknown |= d.Unknown & tests
		b.Differing[d.Machine] = append(b.Differing[d.Machine], response.Difference{Output: int32(d.Output), Flipped: d.Flipped & tests, Unknown: d.Unknown & tests})
	}
	return b, true
}
