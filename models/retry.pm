// A request that succeeds with probability p, and after a failure is retried with probability r.
dtmc

const double p;
const double r;

module client
  s : [0..3]; // 0 sending, 1 failed, 2 done, 3 given up

  [send] s=0 -> p:(s'=2) + 1-p:(s'=1);
  []     s=1 -> r:(s'=0) + 1-r:(s'=3);
  []     s>1 -> true;
endmodule

label "done" = s=2;
label "over" = s>1;

rewards "requests"
  [send] true : 1;
endrewards
