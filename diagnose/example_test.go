package diagnose_test

import (
	"context"
	"fmt"
	"log"

	"example.com/faust/aqbridge"
	"example.com/faust/circuit"
	"example.com/faust/circuit/load"
	"example.com/faust/diagnose"
	"example.com/faust/faults"
	"example.com/faust/patterns"
)

func ExampleSort() {
	c, err := load.File("../examples/adder.bench", circuit.Options{})
	if err != nil {
		log.Fatal(err)
	}
	tests, err := patterns.Random(len(c.Inputs()), 100, 1)
	if err != nil {
		log.Fatal(err)
	}
	d, err := diagnose.Sort(context.Background(), faults.All(c, faults.Options{}), tests, diagnose.Options{})
	if err != nil {
		log.Fatal(err)
	}
	classes, _, err := d.Learn(context.Background(), aqbridge.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Faults.Len(), "faults and the good machine fall into", len(classes), "classes")
	// Output: 26 faults and the good machine fall into 27 classes
}
