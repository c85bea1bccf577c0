package liberty_test

import (
	"fmt"
	"log"
	"strings"

	"example.com/faust/catalogs/liberty"
)

func ExampleRead() {
	library, err := liberty.Read("cells.lib", strings.NewReader(`library (cells) {
		cell (NAND2) {
			pin (A, B) { direction : input; }
			pin (Y) { direction : output; function : "!(A B)"; }
		}
	}`))
	if err != nil {
		log.Fatal(err)
	}
	y := library.Cell("NAND2").Pins[2]
	fmt.Println(y.Name, "=", y.Function)
	// Output: Y = !(A B)
}
