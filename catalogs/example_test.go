package catalogs_test

import (
	"fmt"

	"example.com/faust/catalogs"
	"example.com/faust/logic"
)

func Example() {
	nand, _ := catalogs.Lookup("nand")
	output, forced := nand.Forces(2, logic.Zero)
	fmt.Printf("%s is number %d; an input at 0 forces it: %v, to %s\n", nand, nand, forced, output)
	// Output: NAND is number 8; an input at 0 forces it: true, to 1
}
