// What the cells of cells.lib do, for a Verilog simulator. State starts at 0, and
// the level that a clock starts at is no edge.
`timescale 1ns/1ns
module BUF (input A, output Y); assign Y = A; endmodule
module INV (input A, output Y); assign Y = ~A; endmodule
module XOR2 (input A, B, output Y); assign Y = A ^ B; endmodule
module TIEHI (output Y); assign Y = 1'b1; endmodule
module TBUF (input A, EN, output Y); bufif1 (Y, A, EN); endmodule

module DFFR (input CK, D, RN, output reg Q = 0);
  always @(posedge CK or negedge RN) if (!RN) Q <= 0; else if ($time > 0) Q <= D;
endmodule

module DFFNR (input CKN, D, RN, output reg Q = 0);
  always @(negedge CKN or negedge RN) if (!RN) Q <= 0; else if ($time > 0) Q <= D;
endmodule

module CLKGATE (input CK, E, output GCK);
  reg held = 0;
  always @(CK or E) if (!CK) held = E;
  assign GCK = CK & held;
endmodule
