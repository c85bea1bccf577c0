package session

import (
	"context"
	"fmt"
	"slices"

	"example.com/faust/internal/limit"
	"example.com/faust/logic"
	"example.com/faust/patterns"
	"example.com/faust/response"
)

// A testLog is the tests so far and their responses. They cannot be simulated again, and
// LEARN and SAVE need them. It is only appended to, so a copy is a snapshot.
type testLog struct {
	inputs [][]logic.Value // of the good machine, by test
	// The last block is kept apart, so that a test need not copy the list of the others.
	earlier, last response.Log
	earlierSize   int
}

// What a log takes, in bytes.
const (
	sliceSize      = 24
	wordSize       = 16
	differenceSize = 24
	machineSize    = 24 + sliceSize // in each block
)

func newTestLog(responses response.Log, inputs [][]logic.Value) testLog {
	n := max(len(responses)-1, 0)
	return testLog{inputs: inputs, earlier: responses[:n:n], last: responses[n:], earlierSize: sizeOf(responses[:n])}
}

func (l testLog) with(block response.Block, machines int, inputs []logic.Value) testLog {
	l.inputs = append(l.inputs, inputs)
	l.last = l.last.With(block, machines)
	if len(l.last) > 1 {
		l.earlier = append(l.earlier, l.last[0])
		l.earlierSize += sizeOf(l.last[:1])
		l.last = l.last[1:]
	}
	return l
}

func (l testLog) responses() response.Log { return slices.Concat(l.earlier, l.last) }

// play is the log as a response.Source.
func (l testLog) play(ctx context.Context, wanted func(int) bool, visit func(response.Stretch) bool) error {
	return l.responses().Play(ctx, wanted, visit)
}

func (l testLog) size() int {
	if len(l.inputs) == 0 {
		return 0
	}
	return l.earlierSize + sizeOf(l.last) + len(l.inputs)*(sliceSize+len(l.inputs[0]))
}

func sizeOf(blocks response.Log) (size int) {
	for _, b := range blocks {
		size += len(b.Outputs)*wordSize + len(b.Outcomes)*machineSize
		for _, differences := range b.Differing {
			size += cap(differences) * differenceSize
		}
	}
	return size
}

func checkLogSize(size int) error {
	if err := limit.SessionLog.Check(size); err != nil {
		return fmt.Errorf("%w\napply fewer tests or select fewer faults; faust diagnose and faust grade keep no such log", err)
	}
	return nil
}

// checkRoom refuses at once further tests that would not fit even if no machine failed them.
func (s *sorting) checkRoom(tests int) error {
	c := s.faults.Circuit()
	block := len(c.Outputs())*wordSize + (s.faults.Len()+1)*machineSize
	least := limit.Product(tests, block/logic.WordSize+sliceSize+len(c.Inputs()))
	return checkLogSize(max(least, least+s.log.size())) // the sum may overflow
}

func (s *sorting) patterns() (*patterns.Set, error) {
	tests := patterns.New(len(s.faults.Circuit().Inputs()))
	for _, inputs := range s.log.inputs {
		if err := tests.Append(inputs); err != nil {
			return nil, err
		}
	}
	return tests, nil
}
