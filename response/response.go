// Package response is what passes from a simulator to those who sort, grade
// and describe machines: how each differs from the good one, 64 tests at a
// time. Machine 0 is the good one, and tests and outputs count from 0.
package response

import (
	"context"

	"example.com/faust/logic"
)

// A Block holds the responses to at most 64 consecutive tests. In each word,
// bit i stands for the block's test i, and bits past its last test are 0.
type Block interface {
	// Span returns the number of the first test, and how many there are.
	Span() (first, count int)
	// Good returns the good machine's outputs.
	Good() []logic.Word
	// Outcome sums up one machine.
	Outcome(machine int) Outcome
	// Differences appends to buffer the outputs where a machine differs from
	// the good one, in order. It leaves out the tests in which the good output
	// is unknown, and those in which the machine is marked unstable.
	Differences(machine int, buffer []Difference) []Difference
}

// A Difference is where one output of one machine departs from the good one's.
type Difference struct {
	Output  int32
	Flipped uint64 // known, and opposite
	Unknown uint64 // X, where the good output is known
}

// An Outcome joins a machine's Differences, and adds its unstable mark.
type Outcome struct {
	Flipped, Unknown uint64
	Unstable         uint64 // set from the test that marks it onwards
}

// Detected returns the tests that tell a machine from the good one.
func (o Outcome) Detected(good Outcome) uint64 { return o.Flipped | (o.Unstable ^ good.Unstable) }

// A Source plays a test set from its start, and hands visit each block in
// order, until visit returns false. A block is valid only during that call.
//
// Between blocks, and before the first, it may ask whether a machine is still
// wanted. Once the answer is no it must stay no, and nothing more may be asked
// of a block about that machine. The good machine is always played.
type Source func(ctx context.Context, wanted func(machine int) bool, visit func(Block) bool) error

// Every is the wanted function that drops no machine.
func Every(int) bool { return true }
