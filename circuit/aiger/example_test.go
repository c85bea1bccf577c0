package aiger_test

import (
	"fmt"
	"log"
	"strings"

	"example.com/faust/circuit"
	"example.com/faust/circuit/aiger"
)

func ExampleRead() {
	const nand = "aag 3 2 0 1 1\n2\n4\n7\n6 2 4\ni0 a\ni1 b\no0 y\n"
	c, err := aiger.Read("nand.aag", strings.NewReader(nand), circuit.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for l := range c.Leads() {
		fmt.Println(c.LeadName(l), c.Function(l))
	}
	// Output:
	// a INP
	// b INP
	// n6 AND
	// y NOT
}
