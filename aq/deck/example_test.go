package deck_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"example.com/faust/aq"
	"example.com/faust/aq/deck"
)

func Example() {
	const cards = `MODE='IC' TITLE=1;
TWO SETS IN A SPACE OF 4 BY 3
1 'FACTOR' 2   2 4 3   2 2 2   0 1   2 1 2 0 0
0 0, 1 2,
3 0, 2 2`
	problems, err := deck.Read("cards", strings.NewReader(cards), deck.Options{})
	if err != nil {
		log.Fatal(err)
	}
	p := problems[0]
	covers, err := aq.Learn(context.Background(), p.Problem, p.Options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(covers[0].Rules[0].Format(p.Events.Variables()))
	// Output: [x1=0..1]
}
