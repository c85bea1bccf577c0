package verilog_test

import (
	"fmt"
	"log"
	"strings"

	"example.com/faust/circuit"
	"example.com/faust/circuit/verilog"
)

func ExampleRead() {
	c, err := verilog.Read("toggle.v", strings.NewReader(`
		module toggle (input clk, input [1:0] t, output reg q);
			always @(posedge clk) q <= q ^ &t;
		endmodule`), circuit.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.InputNames(), c.OutputNames(), c.Timing())
	// Output: [t[1] t[0]] [q] cycles
}
