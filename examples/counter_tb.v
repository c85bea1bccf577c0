// A testbench for counter.bench. It wrote counter.vcd:
//   faust convert counter.bench counter.v && iverilog counter_tb.v counter.v && vvp a.out
`timescale 1ns / 1ns
module tb;
  reg clk = 0, clear = 1, enable = 0;
  wire carry, q3;
  counter dut (.clk(clk), .clear(clear), .enable(enable), .carry(carry), .q3(q3));

  always #5 clk = !clk;

  initial begin
    $dumpfile("counter.vcd");
    $dumpvars(1, tb);
    @(posedge clk) {clear, enable} <= 2'b01;
    repeat (31) @(posedge clk);
    enable <= 0;
    @(posedge clk) clear <= 1;
    repeat (2) @(posedge clk);
    #1 $finish;
  end
endmodule
