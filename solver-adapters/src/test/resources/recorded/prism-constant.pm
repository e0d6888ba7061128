dtmc
module piece
  s : [0..3] init 0;
  [] s=0 -> (0.5):(s'=2) + (0.5):(s'=1);
  [] s=1 -> (0.5):(s'=0) + (0.5):(s'=3);
  [] s>=2 -> true;
endmodule
