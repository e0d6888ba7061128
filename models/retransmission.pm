// Files are sent chunk by chunk over lossy channels, for ever. A chunk is sent again when it or its
// acknowledgement is lost, and the transfer fails when the retries run out. The loss probabilities
// and the file sizes are our choice.
dtmc

const int N;   // the chunks in the largest file
const int MAX; // the retries for one chunk
const double frameLoss = 0.2;
const double ackLoss = 0.1;

module sender
  left : [0..N];     // chunks of this file that are not yet acknowledged
  retries : [0..MAX];
  phase : [0..3];    // 0 sending, 1 awaiting the acknowledgement, 2 timed out, 3 failed

  [] left=0 -> 0.6:(left'=ceil(N/100)) + 0.3:(left'=ceil(N/10)) + 0.1:(left'=N);
  [] left>0 & phase=0 -> frameLoss:(phase'=2) + 1-frameLoss:(phase'=1);
  [] phase=1 -> ackLoss:(phase'=2) + 1-ackLoss:(phase'=0)&(left'=left-1)&(retries'=0);
  [] phase=2 & retries<MAX -> (phase'=0)&(retries'=retries+1);
  [] phase=2 & retries=MAX -> (phase'=3);
  [] phase=3 -> true;
endmodule

label "fail" = phase=3;

rewards "steps"
  true : 1;
endrewards
