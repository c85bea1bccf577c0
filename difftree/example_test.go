package difftree_test

import (
	"fmt"

	"example.com/faust/difftree"
	"example.com/faust/logic"
	"example.com/faust/response"
)

// The sorting example of the FAUST guide: in one test, five machines give the
// outputs 00, 11, 10, 10 and 01.
func Example() {
	first, second := response.Difference{Output: 0, Flipped: 1}, response.Difference{Output: 1, Flipped: 1}
	fails := response.Outcome{Flipped: 1}
	tree := difftree.New(4, 2)
	tree.Add(&response.Stored{
		Count: 1, Outputs: make([]logic.Word, 2),
		Outcomes:  []response.Outcome{{}, fails, fails, fails, fails},
		Differing: [][]response.Difference{nil, {first, second}, {first}, {first}, {second}},
	})
	fmt.Println(tree.Classes(), tree.Totals().Detection(), tree.ClassCount())
	// Output: [[0] [4] [1] [2 3]] 100 4
}
