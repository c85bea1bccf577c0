package blif_test

import (
	"fmt"
	"log"
	"strings"

	"example.com/faust/circuit"
	"example.com/faust/circuit/blif"
)

func ExampleRead() {
	c, err := blif.Read("nor.blif", strings.NewReader(".model nor\n.inputs a b\n.outputs y\n.names a b y\n00 1\n.end"), circuit.Options{})
	if err != nil {
		log.Fatal(err)
	}
	y, _ := c.Lookup("y")
	fmt.Println(c.InputNames(), c.Function(y))
	// Output: [a b] NOR
}
