// A design that makes Yosys write every kind of flip-flop, latch and driver.
module accumulator #(parameter W = 3) (input clk, input [W-1:0] a, input enable, output reg [W-1:0] sum = 0, output [W-1:0] inverse);
  always @(posedge clk) if (enable) sum <= sum + a;
  assign inverse = ~sum;
endmodule

module features (
  input clk, input reset_n, input set, input enable, input [3:0] a, input [0:3] b,
  output reg [3:0] mixed = 0, output reg both = 0, output reg synchronous = 0, output reg gated = 0, output reg [1:0] latched = 0,
  output [2:0] sum, inverse, output driven, output chosen, output one
);
  always @(posedge clk or negedge reset_n) if (!reset_n) mixed <= 4'b0101; else if (enable) mixed <= mixed ^ a + b;
  wire preset = set & reset_n;
  always @(posedge clk or posedge preset or negedge reset_n) if (!reset_n) both <= 0; else if (preset) both <= 1; else both <= ^a;
  always @(posedge clk) if (set) synchronous <= 1; else if (!enable) synchronous <= b[0];
  always @(posedge clk) if (enable) gated <= set ? 0 : b[1];
  always @* if (enable) latched = a[1:0];
  accumulator u (clk, a[2:0], enable, sum, inverse);
  assign driven = enable ? a[0] : 1'bz;
  wire [15:0] word = {a, mixed, sum, latched, both, gated, set};
  assign chosen = word[b];
  assign one = 1;
endmodule
