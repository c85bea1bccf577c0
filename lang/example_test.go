package lang_test

import (
	"fmt"

	"example.com/faust/lang"
)

func ExampleParse() {
	for _, s := range lang.Parse("test.faust", "SET a, b; run MAXIT=4; SORTER;") {
		if s.Err != nil {
			fmt.Println(s.Err)
		} else {
			fmt.Printf("%s %T\n", s.Keyword, s.Body)
		}
	}
	// Output:
	// SET *lang.Assign
	// RUN *lang.Options
	// test.faust:1:24: unknown statement SORTER
	//     SET a, b; run MAXIT=4; SORTER;
	//                            ^
	//     did you mean SORTRE?
}
