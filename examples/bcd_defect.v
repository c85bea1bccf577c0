// A defect for the part that bcd_tb tests: an inner net is shorted to ground.
module defect;
  initial force bcd_tb.dut.binary[3] = 0;
endmodule
