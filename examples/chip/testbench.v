// A functional test of chip.v, which writes chip.vcd. Like most, it changes its
// inputs at the very time of the clock's edge.
`timescale 1ns/1ns
module testbench;
  reg clk = 0, reset_n = 0, count_on = 0, pulse = 0, talk = 0;
  reg [1:0] select = 0;
  wire [2:0] count;
  wire moved, echo;
  wire line = talk ? pulse : 1'bz;

  chip dut (clk, reset_n, count_on, pulse, select, count, moved, line, echo);

  always #5 clk = ~clk;

  task cycles(input integer n);
    repeat (n) @(posedge clk);
  endtask

  initial begin
    $dumpfile("chip.vcd");
    $dumpvars(1, dut);
    talk <= 1;
    cycles(2); reset_n <= 1;
    cycles(1); pulse <= 1;
    cycles(2); talk <= 0; select <= 2'b10;
    cycles(1); pulse <= 0; count_on <= 1;
    cycles(3); select <= 2'b01;
    cycles(7); count_on <= 0;
    cycles(2); $finish;
  end
endmodule
