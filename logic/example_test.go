package logic_test

import (
	"fmt"

	"example.com/faust/logic"
)

func ExampleWord() {
	var w logic.Word
	w.Set(0, logic.One)
	w.Set(2, logic.X)
	fmt.Println(w.At(0), w.At(1), w.At(2))
	// Output: 1 0 X
}
