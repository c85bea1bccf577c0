// A little of everything that the reader takes.
`timescale 1ns/1ps
`define W 2
module m (clk, .p({a, b}), v, pad, y, VDD);
  input clk, a, b;
  input [`W:0] v;
  inout pad, VDD;
  output [0:5] y;
  parameter N = 2;
  (* init = 2'h1 *) reg [N-1:0] q;
  reg l = 0;
  wire [1:0] w = a ? v[1+:2] : {2{b}} ^ ~q;
  supply0 low;
  initial q[0] = 1'b0;
  always @(posedge clk, negedge a) if (!a) q <= 0; else if (b) begin q[0] <= w[1]; q[1] <= &v; end
  always @* if (b) l = a;
  assign pad = l ? w[0] : 1'bz, y[0] = 4'h6 >> {a, b};
  nand #1 g[1:0] (y[1:2], w, low);
  part u (.i(v[2:1]), .o(y[3]), .k(clk));
  nand2 many[1:0] (.A(w), .B(a), .Y());
  bufif0 (y[4], a, b), t (y[4], b, a);
  nand2 n (.A(pad), .B(1), .Y(y[5]), .P(VDD));
  \$lut #(.LUT(2'h1), .WIDTH(32'd1)) c (.A(a == b), .Y(n1));
endmodule
`ifndef NONE
module part (input [1:0] i, input k, output o);
  wire t;
  flop f (.CK(k), .D(i[0] || t), .Q(o), .QN(t));
  initial f /* the flop */ .Q = 1;
endmodule
`endif
