package boom_test

import (
	"context"
	"fmt"
	"log"

	"example.com/faust/boom"
)

func ExampleMinimize() {
	majority := boom.Function{Inputs: 3, Outputs: 1, Rows: []boom.Row{
		{Inputs: "011", Outputs: "1"},
		{Inputs: "101", Outputs: "1"},
		{Inputs: "110", Outputs: "1"},
		{Inputs: "111", Outputs: "1"},
	}}
	result, err := boom.Minimize(context.Background(), majority, boom.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Cover, result.Cover.Literals())
	// Output: [{-11 1} {1-1 1} {11- 1}] 6
}
