package gld_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"example.com/faust/aq"
	"example.com/faust/aq/deck"
	"example.com/faust/aq/gld"
)

func Example() {
	const cards = "MODE='VL' TITLE=0;  0 'FACTOR'  3 4 2 2  2 2 2  0 1  1 1 0   0 0 0, 1 1 0,  0 1 1, 3 0 0"
	problems, err := deck.Read("cards", strings.NewReader(cards), deck.Options{})
	if err != nil {
		log.Fatal(err)
	}
	covers, err := aq.Learn(context.Background(), problems[0].Problem, problems[0].Options)
	if err != nil {
		log.Fatal(err)
	}
	diagram, err := gld.New(problems[0].Problem, covers)
	if err != nil {
		log.Fatal(err)
	}
	lines, err := diagram.Text()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Join(lines, "\n"))
	// Output:
	// x2   0       1
	// x3   0  1    0  1
	// x1 ┏━━━━━━━┯━━━━━━━┓
	// 0  ┃ 0a ·  │ ·a 1  ┃
	// 1  ┃ ·a ·  │ 0a ·  ┃
	// 2  ┃ ·  ·  │ ·  ·  ┃
	// 3  ┃ 1  ·  │ ·  ·  ┃
	//    ┗━━━━━━━┷━━━━━━━┛
	// A number is an event of that class, and a letter a rule that covers the cell.
	// class 0
	//   a  [x1=0..1][x3=0]
	// class 1: the cells that no rule covers
}
