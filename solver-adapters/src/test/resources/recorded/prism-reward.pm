dtmc
const double v0;
const double v1;
module piece
  s : [0..2] init 0;
  [] s=0 -> (v0):(s'=2) + (1-v0):(s'=1);
  [] s=1 -> (v1):(s'=0) + (1-v1):(s'=2);
  [] s>=2 -> true;
endmodule
rewards "r"
  s=0 : 1;
endrewards
