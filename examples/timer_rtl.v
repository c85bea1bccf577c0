// A kitchen timer: load a time, count it down while run is 1, and ring at zero.
// timer.v is this design, mapped to cells.lib.
module timer (
  input            clk,
  input            reset_n,
  input            load,
  input            run,
  input      [3:0] minutes,
  output reg [3:0] left,
  output reg       ring
);
  always @(posedge clk or negedge reset_n)
    if (!reset_n) begin
      left <= 0;
      ring <= 0;
    end else if (load) begin
      left <= minutes;
      ring <= 0;
    end else if (run && left != 0) begin
      left <= left - 1;
      ring <= left == 1;
    end
endmodule
