package session

import (
	"fmt"

	"example.com/faust/diagnose"
	"example.com/faust/difftree"
	"example.com/faust/faults"
	"example.com/faust/logic"
	"example.com/faust/patterns"
	"example.com/faust/response"
)

// A sorting is a session's tree, with the responses that it was sorted by.
// They cannot be simulated again, and LEARN and SAVE need them.
type sorting struct {
	faults    *faults.List
	tree      *difftree.Tree
	log       response.Log
	inputs    [][]logic.Value // of the good machine, by test
	mostNodes int             // UB, or 0
}

func newSorting(list *faults.List, mostNodes int) sorting {
	s := sorting{faults: list, mostNodes: mostNodes}
	s.replay(nil)
	return s
}

// replay replaces the tree with that of a log.
func (s *sorting) replay(log response.Log) {
	s.tree, s.log = difftree.New(s.faults.Len(), len(s.faults.Circuit().Outputs())), log
	s.inputs = s.inputs[:log.Tests()]
	for _, block := range log {
		s.tree.Add(block)
	}
}

// sort is SORTRE. It returns the responses that it sorted by.
func (m *machine) sort() (response.Block, error) {
	var inputs []logic.Value
	for _, l := range m.faults.list.Circuit().Inputs() {
		inputs = append(inputs, m.table.Row(l)[0].At(0))
	}
	block := m.table.Observe(m.sorting.tree.Tests())
	return block, m.sorting.add(block, inputs)
}

func (s *sorting) add(block response.Block, inputs []logic.Value) error {
	s.tree.Add(block)
	if s.mostNodes > 0 {
		if nodes := s.nodes(1, s.tree.Depth()); nodes > s.mostNodes {
			s.replay(s.log)
			return fmt.Errorf("test %d would give the tree %d nodes, but INITREE capped it at UB=%d", s.tree.Tests()+1, nodes, s.mostNodes)
		}
	}
	s.log = s.log.With(block, s.faults.Len()+1)
	s.inputs = append(s.inputs, inputs)
	return nil
}

func (s *sorting) patterns() (*patterns.Set, error) {
	tests := patterns.New(len(s.faults.Circuit().Inputs()))
	for _, inputs := range s.inputs {
		if err := tests.Append(inputs); err != nil {
			return nil, err
		}
	}
	return tests, nil
}

func (s *sorting) diagnosis() *diagnose.Diagnosis {
	return &diagnose.Diagnosis{Faults: s.faults, Tree: s.tree, Responses: s.log.Play}
}

// nodes counts those of the levels from first to last.
func (s *sorting) nodes(first, last int) (count int) {
	for _, level := range s.tree.Levels()[first-1 : last] {
		count += level.Nodes
	}
	return count
}
