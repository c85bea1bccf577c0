// The cells of cells.lib, for a Verilog simulator.
module BUF   (input A,         output Y); assign Y = A;                 endmodule
module INV   (input A,         output Y); assign Y = ~A;                endmodule
module NAND2 (input A, B,      output Y); assign Y = ~(A & B);          endmodule
module NOR2  (input A, B,      output Y); assign Y = ~(A | B);          endmodule
module NOR3  (input A, B, C,   output Y); assign Y = ~(A | B | C);      endmodule
module XOR2  (input A, B,      output Y); assign Y = A ^ B;             endmodule
module AOI21 (input A1, A2, B, output Y); assign Y = ~(A1 & A2 | B);    endmodule
module OAI21 (input A1, A2, B, output Y); assign Y = ~((A1 | A2) & B);  endmodule
module MUX2  (input A, B, S,   output Y); assign Y = S ? B : A;         endmodule

module DFFR (input CK, D, RN, output reg Q);
  always @(posedge CK or negedge RN)
    if (!RN) Q <= 0;
    else     Q <= D;
endmodule
