package circuit_test

import (
	"fmt"
	"log"

	"example.com/faust/catalogs"
	"example.com/faust/circuit"
)

func ExampleBuilder() {
	a, y, q := circuit.Ref{Name: "a"}, circuit.Ref{Name: "y"}, circuit.Ref{Name: "q"}
	b := circuit.NewBuilder("toggle", "", circuit.Options{Scan: true})
	b.Input(a)
	b.Gate(circuit.GateDef{Name: y, Function: catalogs.XOR, Inputs: []circuit.Ref{a, q}})
	b.Storage(circuit.StorageDef{Name: q, Data: y})
	b.Output(y)
	c, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.InputNames(), c.OutputNames())
	// Output: [a q] [y q/D]
}
