package patterns_test

import (
	"fmt"
	"log"
	"strings"

	"example.com/faust/patterns"
)

func ExampleRead() {
	ports := patterns.Ports{Inputs: []string{"a", "b"}, Outputs: []string{"y"}}
	tests, err := patterns.Read("and.pat", strings.NewReader("01 0  # with its output\n1x\n"), ports)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tests.Len(), tests.At(0, 1), tests.At(1, 1), tests.HasExpectations())
	// Output: 2 1 X true
}
