package table_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"example.com/faust/aq"
	"example.com/faust/aq/table"
)

func Example() {
	const sheet = "supply;fixture;verdict\n3,3;north;pass\n3,4;south;pass\n2,9;north;fail\n3,05;south;fail\n"
	t, err := table.Read("boards.csv", strings.NewReader(sheet), table.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	p, err := t.Problem(table.Options{Class: "verdict"})
	if err != nil {
		log.Fatal(err)
	}
	covers, err := aq.Learn(context.Background(), p.Problem, aq.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, cover := range covers {
		fmt.Println(p.Classes[cover.Class].Name, cover.Rules[0].Format(p.Events.Variables()))
	}
	// Output:
	// pass [supply=3.3..3.4]
	// fail [supply=2.9..3.05]
}
