package response_test

import (
	"fmt"

	"example.com/faust/response"
)

func ExampleTally() {
	// Of four tests, the third and the fourth detect machine 1, and none machine 2.
	block := &response.Stored{Count: 4, Outcomes: []response.Outcome{{}, {Flipped: 0b1100}, {}}}
	tally := response.NewTally(3, 0)
	tally.Add(response.Stretch{Blocks: []response.Block{block}}, response.Every)
	fmt.Println(tally.Record(1).FirstTest, tally.Record(1).Tests, tally.Totals().Detection())
	// Output: 3 2 50
}
