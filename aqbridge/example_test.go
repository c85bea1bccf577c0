package aqbridge_test

import (
	"context"
	"fmt"
	"log"

	"example.com/faust/aqbridge"
	"example.com/faust/difftree"
	"example.com/faust/logic"
	"example.com/faust/response"
)

func ExampleLearn() {
	// The good output is 0 in both tests. Machine 1 fails the first, and machine 2 both.
	tests := response.Log{{
		Count: 2, Outputs: make([]logic.Word, 1),
		Outcomes:  []response.Outcome{{}, {Flipped: 0b01}, {Flipped: 0b11}},
		Differing: [][]response.Difference{nil, {{Flipped: 0b01}}, {{Flipped: 0b11}}},
	}}
	tree := difftree.New(2, 1)
	tree.Add(tests[0])
	learned, err := aqbridge.Learn(context.Background(), tree, tests.Play, aqbridge.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for class, machines := range tree.Classes() {
		fmt.Println(machines, learned.Rules[class][0].Format([]string{"y"}, false))
	}
	// Output:
	// [0] [t1.y=0]
	// [1] [t1.y=1][t2.y=0]
	// [2] [t2.y=1]
}
