// A web shop with two caches, after the running example of Filieri, Tamburrelli and Ghezzi,
// "Supporting self-adaptation via quantitative verification and sensitivity analysis at run time".
dtmc

const double y; // the proxy finds the servers unavailable
const double x; // the cache of files has the answer
const double w; // the file server fails
const double z; // the cache of data has the answer
const double k; // the database fails

const int PROXY = 0;
const int WEB_SERVER = 1;
const int APPLICATION = 2;
const int DATA_CACHE = 3;
const int DATABASE = 4;
const int FILE_CACHE = 5;
const int FILE_SERVER = 6;
const int ANSWERED = 7;
const int FAILED = 8;

module request
  at : [PROXY..FAILED];

  [] at=PROXY -> (1-y)*0.3:(at'=WEB_SERVER) + (1-y)*0.7:(at'=FILE_CACHE) + y:(at'=FAILED);
  [] at=WEB_SERVER -> 0.55:(at'=APPLICATION) + 0.25:(at'=ANSWERED) + 0.2:true;
  [] at=APPLICATION -> 0.3:(at'=ANSWERED) + 0.7:(at'=DATA_CACHE);
  [] at=DATA_CACHE -> z:(at'=ANSWERED) + (1-z):(at'=DATABASE);
  [] at=DATABASE -> k:(at'=FAILED) + (1-k):(at'=ANSWERED);
  [] at=FILE_CACHE -> x:(at'=ANSWERED) + (1-x):(at'=FILE_SERVER);
  [] at=FILE_SERVER -> w:(at'=FAILED) + (1-w):(at'=ANSWERED);
  [] at>=ANSWERED -> true;
endmodule

label "answered" = at=ANSWERED;

rewards "hops"
  at<ANSWERED : 1;
endrewards

// In seconds. The paper's equation (25) fixes the latencies of the proxy (0), the file server and
// the database, and one weighted sum of the other four. How that sum is split is our choice.
rewards "latency"
  at=WEB_SERVER : 0.1;
  at=APPLICATION : 0.12;
  at=DATA_CACHE : 0.1;
  at=DATABASE : 0.15;
  at=FILE_CACHE : 0.05;
  at=FILE_SERVER : 0.12;
endrewards

// In dollars. These are our choice: no formula in the paper has its costs.
rewards "cost"
  at=WEB_SERVER : 0.01;
  at=APPLICATION : 0.03;
  at=DATA_CACHE : 0.005;
  at=DATABASE : 0.05;
  at=FILE_CACHE : 0.005;
  at=FILE_SERVER : 0.02;
endrewards
