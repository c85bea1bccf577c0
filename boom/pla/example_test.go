package pla_test

import (
	"context"
	"log"
	"os"
	"strings"

	"example.com/faust/boom"
	"example.com/faust/boom/pla"
)

func Example() {
	f, err := pla.Read("select.pla", strings.NewReader(".i 3\n.o 1\n.ilb s a b\n.ob y\n010 1\n011 1\n101 1\n111 1\n"))
	if err != nil {
		log.Fatal(err)
	}
	result, err := boom.Minimize(context.Background(), f.Function, boom.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := pla.WriteEquations(os.Stdout, f.With(result.Cover)); err != nil {
		log.Fatal(err)
	}
	// Output:
	// INORDER = s a b;
	// OUTORDER = y;
	// y = !s * a
	//     + s * b;
}
