package aq_test

import (
	"context"
	"fmt"
	"log"

	"example.com/faust/aq"
)

func Example() {
	variables := []aq.Variable{
		{Name: "size", Levels: 4, Interval: true},
		{Name: "colour", Levels: 3, Labels: []string{"red", "green", "blue"}},
	}
	rows := [][]int{{0, 0}, {1, 2}, {3, 0}, {2, 2}, {1, 1}}
	events, err := aq.NewEvents(variables, len(rows))
	if err != nil {
		log.Fatal(err)
	}
	for event, row := range rows {
		for variable, level := range row {
			if err := events.Set(event, variable, level); err != nil {
				log.Fatal(err)
			}
		}
	}
	covers, err := aq.Learn(context.Background(), events, [][]int{{0, 1}, {2, 3}, {4}}, aq.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, cover := range covers {
		fmt.Println(cover.Rules[0].Format(variables))
	}
	// Output:
	// [size=0..1][colour=red,blue]
	// [size=2..3]
	// [colour=green]
}
