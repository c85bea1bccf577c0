// Adds two decimal digits and a carry. bcd.v is this design, mapped to cells.lib.
module bcd (
  input  [3:0] a,
  input  [3:0] b,
  input        cin,
  output [3:0] sum,
  output       cout
);
  wire [4:0] binary;
  add   add   (.a(a), .b(b), .cin(cin), .total(binary));
  carry carry (.total(binary), .digit(sum), .cout(cout));
endmodule

module add (input [3:0] a, input [3:0] b, input cin, output [4:0] total);
  assign total = a + b + cin;
endmodule

// Takes ten from a total that is over nine.
module carry (input [4:0] total, output [3:0] digit, output cout);
  assign cout  = total > 9;
  assign digit = cout ? total - 10 : total;
endmodule
