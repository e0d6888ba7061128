// A foreign-exchange trading workflow of six operations, after Fang, Calinescu,
// Gerasimou and Alhwikem, "Fast parametric model checking with applications to
// software performability analysis".
// Written by: scripts/generate.py fx SEQ_R 2
dtmc

// How the workflow is used
const double x; const double y1; const double y2; const double z1; const double z2;

// For service j of operation i: success pij, time tij, cost cij, and where the
// strategy has them, retry rij (or ri) and selection sij
const double p11; const double p12; const double t11; const double t12;
const double c11; const double c12; const double r11; const double r12;
const double p21; const double p22; const double t21; const double t22;
const double c21; const double c22; const double r21; const double r22;
const double p31; const double p32; const double t31; const double t32;
const double c31; const double c32; const double r31; const double r32;
const double p41; const double p42; const double t41; const double t42;
const double c41; const double c42; const double r41; const double r42;
const double p51; const double p52; const double t51; const double t52;
const double c51; const double c52; const double r51; const double r52;
const double p61; const double p62; const double t61; const double t62;
const double c61; const double c62; const double r61; const double r62;

// Steps 1 to 6 are the operations
const int START = 0;
const int TECHNICAL_RESULT = 7;
const int FUNDAMENTAL_RESULT = 8;
const int FAILURE = 9;
const int SUCCESS = 10;

module workflow
  step : [0..10];
  service : [0..2];
  failed : bool;

  [] step=START -> x:(step'=1) + 1-x:(step'=4);
  [] step=TECHNICAL_RESULT -> y1:(step'=5) + y2:(step'=1) + 1-y1-y2:(step'=3);
  [] step=FUNDAMENTAL_RESULT -> z1:(step'=5) + z2:(step'=START) + 1-z1-z2:(step'=4);
  [] step=FAILURE | step=SUCCESS -> true;

  // 1: market watch
  [] step=1 & service=0 & !failed -> p11:(step'=2)&(service'=0) + 1-p11:(failed'=true);
  [] step=1 & service=0 & failed -> r11:(failed'=false) + 1-r11:(service'=1)&(failed'=false);
  [] step=1 & service=1 & !failed -> p12:(step'=2)&(service'=0) + 1-p12:(failed'=true);
  [] step=1 & service=1 & failed -> r12:(failed'=false) + 1-r12:(step'=FAILURE)&(service'=0)&(failed'=false);

  // 2: technical analysis
  [] step=2 & service=0 & !failed -> p21:(step'=TECHNICAL_RESULT)&(service'=0) + 1-p21:(failed'=true);
  [] step=2 & service=0 & failed -> r21:(failed'=false) + 1-r21:(service'=1)&(failed'=false);
  [] step=2 & service=1 & !failed -> p22:(step'=TECHNICAL_RESULT)&(service'=0) + 1-p22:(failed'=true);
  [] step=2 & service=1 & failed -> r22:(failed'=false) + 1-r22:(step'=FAILURE)&(service'=0)&(failed'=false);

  // 3: alarm
  [] step=3 & service=0 & !failed -> p31:(step'=6)&(service'=0) + 1-p31:(failed'=true);
  [] step=3 & service=0 & failed -> r31:(failed'=false) + 1-r31:(service'=1)&(failed'=false);
  [] step=3 & service=1 & !failed -> p32:(step'=6)&(service'=0) + 1-p32:(failed'=true);
  [] step=3 & service=1 & failed -> r32:(failed'=false) + 1-r32:(step'=FAILURE)&(service'=0)&(failed'=false);

  // 4: fundamental analysis
  [] step=4 & service=0 & !failed -> p41:(step'=FUNDAMENTAL_RESULT)&(service'=0) + 1-p41:(failed'=true);
  [] step=4 & service=0 & failed -> r41:(failed'=false) + 1-r41:(service'=1)&(failed'=false);
  [] step=4 & service=1 & !failed -> p42:(step'=FUNDAMENTAL_RESULT)&(service'=0) + 1-p42:(failed'=true);
  [] step=4 & service=1 & failed -> r42:(failed'=false) + 1-r42:(step'=FAILURE)&(service'=0)&(failed'=false);

  // 5: order
  [] step=5 & service=0 & !failed -> p51:(step'=6)&(service'=0) + 1-p51:(failed'=true);
  [] step=5 & service=0 & failed -> r51:(failed'=false) + 1-r51:(service'=1)&(failed'=false);
  [] step=5 & service=1 & !failed -> p52:(step'=6)&(service'=0) + 1-p52:(failed'=true);
  [] step=5 & service=1 & failed -> r52:(failed'=false) + 1-r52:(step'=FAILURE)&(service'=0)&(failed'=false);

  // 6: notification
  [] step=6 & service=0 & !failed -> p61:(step'=SUCCESS)&(service'=0) + 1-p61:(failed'=true);
  [] step=6 & service=0 & failed -> r61:(failed'=false) + 1-r61:(service'=1)&(failed'=false);
  [] step=6 & service=1 & !failed -> p62:(step'=SUCCESS)&(service'=0) + 1-p62:(failed'=true);
  [] step=6 & service=1 & failed -> r62:(failed'=false) + 1-r62:(step'=FAILURE)&(service'=0)&(failed'=false);
endmodule

label "success" = step=SUCCESS;
label "alarm" = step=3;
label "finished" = step=SUCCESS | step=FAILURE;

rewards "time"
  step=1 & service=0 & !failed : t11;
  step=1 & service=1 & !failed : t12;
  step=2 & service=0 & !failed : t21;
  step=2 & service=1 & !failed : t22;
  step=3 & service=0 & !failed : t31;
  step=3 & service=1 & !failed : t32;
  step=4 & service=0 & !failed : t41;
  step=4 & service=1 & !failed : t42;
  step=5 & service=0 & !failed : t51;
  step=5 & service=1 & !failed : t52;
  step=6 & service=0 & !failed : t61;
  step=6 & service=1 & !failed : t62;
endrewards

rewards "cost"
  step=1 & service=0 & !failed : c11;
  step=1 & service=1 & !failed : c12;
  step=2 & service=0 & !failed : c21;
  step=2 & service=1 & !failed : c22;
  step=3 & service=0 & !failed : c31;
  step=3 & service=1 & !failed : c32;
  step=4 & service=0 & !failed : c41;
  step=4 & service=1 & !failed : c42;
  step=5 & service=0 & !failed : c51;
  step=5 & service=1 & !failed : c52;
  step=6 & service=0 & !failed : c61;
  step=6 & service=1 & !failed : c62;
endrewards
