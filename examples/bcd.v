// bcd_rtl.v, mapped to cells.lib by Yosys 0.23.
module add(a, b, cin, total);
  wire _00_;
  wire _01_;
  wire _02_;
  wire _03_;
  wire _04_;
  wire _05_;
  wire _06_;
  wire _07_;
  wire _08_;
  wire _09_;
  wire _10_;
  wire _11_;
  wire _12_;
  wire _13_;
  wire _14_;
  wire _15_;
  wire _16_;
  wire _17_;
  input [3:0] a;
  wire [3:0] a;
  input [3:0] b;
  wire [3:0] b;
  input cin;
  wire cin;
  output [4:0] total;
  wire [4:0] total;
  INV _18_ (
    .A(cin),
    .Y(_00_)
  );
  INV _19_ (
    .A(a[2]),
    .Y(_01_)
  );
  INV _20_ (
    .A(b[2]),
    .Y(_02_)
  );
  INV _21_ (
    .A(a[3]),
    .Y(_03_)
  );
  NOR2 _22_ (
    .A(a[0]),
    .B(b[0]),
    .Y(_04_)
  );
  NAND2 _23_ (
    .A(a[0]),
    .B(b[0]),
    .Y(_05_)
  );
  XOR2 _24_ (
    .A(a[0]),
    .B(b[0]),
    .Y(_06_)
  );
  XOR2 _25_ (
    .A(cin),
    .B(_06_),
    .Y(total[0])
  );
  OAI21 _26_ (
    .A1(_00_),
    .A2(_04_),
    .B(_05_),
    .Y(_07_)
  );
  NAND2 _27_ (
    .A(a[1]),
    .B(b[1]),
    .Y(_08_)
  );
  XOR2 _28_ (
    .A(a[1]),
    .B(b[1]),
    .Y(_09_)
  );
  NAND2 _29_ (
    .A(_07_),
    .B(_09_),
    .Y(_10_)
  );
  XOR2 _30_ (
    .A(_07_),
    .B(_09_),
    .Y(total[1])
  );
  NAND2 _31_ (
    .A(_08_),
    .B(_10_),
    .Y(_11_)
  );
  NOR2 _32_ (
    .A(_01_),
    .B(_02_),
    .Y(_12_)
  );
  XOR2 _33_ (
    .A(a[2]),
    .B(b[2]),
    .Y(_13_)
  );
  XOR2 _34_ (
    .A(_11_),
    .B(_13_),
    .Y(total[2])
  );
  AOI21 _35_ (
    .A1(_11_),
    .A2(_13_),
    .B(_12_),
    .Y(_14_)
  );
  NOR2 _36_ (
    .A(a[3]),
    .B(b[3]),
    .Y(_15_)
  );
  NAND2 _37_ (
    .A(a[3]),
    .B(b[3]),
    .Y(_16_)
  );
  XOR2 _38_ (
    .A(_03_),
    .B(b[3]),
    .Y(_17_)
  );
  XOR2 _39_ (
    .A(_14_),
    .B(_17_),
    .Y(total[3])
  );
  AOI21 _40_ (
    .A1(_14_),
    .A2(_16_),
    .B(_15_),
    .Y(total[4])
  );
endmodule

module bcd(a, b, cin, sum, cout);
  input [3:0] a;
  wire [3:0] a;
  input [3:0] b;
  wire [3:0] b;
  wire [4:0] binary;
  input cin;
  wire cin;
  output cout;
  wire cout;
  output [3:0] sum;
  wire [3:0] sum;
  add add (
    .a(a),
    .b(b),
    .cin(cin),
    .total(binary)
  );
  carry carry (
    .cout(cout),
    .digit(sum),
    .total(binary)
  );
endmodule

module carry(total, digit, cout);
  wire _00_;
  wire _01_;
  wire _02_;
  wire _03_;
  wire _04_;
  wire _05_;
  wire _06_;
  output cout;
  wire cout;
  output [3:0] digit;
  wire [3:0] digit;
  input [4:0] total;
  wire [4:0] total;
  INV _07_ (
    .A(total[4]),
    .Y(_06_)
  );
  INV _08_ (
    .A(total[2]),
    .Y(_00_)
  );
  NOR2 _09_ (
    .A(total[2]),
    .B(total[1]),
    .Y(_01_)
  );
  OAI21 _10_ (
    .A1(total[2]),
    .A2(total[1]),
    .B(total[3]),
    .Y(_02_)
  );
  NAND2 _11_ (
    .A(_06_),
    .B(_02_),
    .Y(cout)
  );
  AOI21 _12_ (
    .A1(_06_),
    .A2(_02_),
    .B(total[1]),
    .Y(_03_)
  );
  XOR2 _13_ (
    .A(total[1]),
    .B(cout),
    .Y(digit[1])
  );
  NAND2 _14_ (
    .A(total[4]),
    .B(_01_),
    .Y(_04_)
  );
  OAI21 _15_ (
    .A1(_00_),
    .A2(_03_),
    .B(_04_),
    .Y(digit[2])
  );
  NOR2 _16_ (
    .A(_06_),
    .B(_01_),
    .Y(_05_)
  );
  MUX2 _17_ (
    .A(_05_),
    .B(_01_),
    .S(total[3]),
    .Y(digit[3])
  );
  assign digit[0] = total[0];
endmodule
