// A pulse counter with every kind of clocking, as a flat netlist after layout.
module chip (clk, reset_n, count_on, pulse, select, count, moved, line, echo);
  input clk, reset_n, count_on, pulse;
  input [1:0] select;
  output [2:0] count;
  output moved, echo;
  inout line;
  wire leaf_clk, gated_clk, high, rise, fall;
  wire [2:0] count_n;

  BUF tree (.A(clk), .Y(leaf_clk));
  INV dummy_load (.A(leaf_clk), .Y());
  TIEHI tie (.Y(high));

  // A ripple counter behind a clock gate.
  CLKGATE \counter.gate  (.CK(leaf_clk), .E(count_on), .GCK(gated_clk));
  DFFR \counter.bit0  (.CK(gated_clk), .D(count_n[0]), .RN(reset_n), .Q(count[0]));
  DFFR \counter.bit1  (.CK(count_n[0]), .D(count_n[1]), .RN(reset_n), .Q(count[1]));
  DFFR \counter.bit2  (.CK(count_n[1]), .D(count_n[2]), .RN(reset_n), .Q(count[2]));
  INV g0 (.A(count[0]), .Y(count_n[0]));
  INV g1 (.A(count[1]), .Y(count_n[1]));
  INV g2 (.A(count[2]), .Y(count_n[2]));

  // moved is 1 for half a cycle after pulse has changed.
  DFFR \sensor.first  (.CK(leaf_clk), .D(pulse), .RN(reset_n), .Q(rise));
  DFFNR \sensor.second  (.CKN(leaf_clk), .D(rise), .RN(reset_n), .Q(fall));
  XOR2 g3 (.A(rise), .B(fall), .Y(moved));

  // A line with two drivers inside, and any more outside.
  TBUF g4 (.A(count[2]), .EN(select[0]), .Y(line));
  TBUF g5 (.A(fall), .EN(select[1]), .Y(line));
  DFFR \port.listener  (.CK(leaf_clk), .D(line), .RN(high), .Q(echo));
endmodule
