// The start-up of a node on the Low-power Wireless Bus, which must hear three schedules in a row.
// The costs and the resulting formula are those of section 8 of Filieri, Tamburrelli and Ghezzi,
// "Supporting self-adaptation via quantitative verification and sensitivity analysis at run time".
dtmc

const double ps; // a schedule is received
const double T;  // the period of a round, in ms

module node
  heard : [0..3];
  waiting : bool; // for the end of a round whose opening schedule was missed

  [] waiting -> (waiting'=false);
  [] !waiting & (heard=0 | heard=2) -> ps:(heard'=heard+1) + 1-ps:(heard'=0)&(waiting'=true);
  [] heard=1 -> ps:(heard'=2) + 1-ps:(heard'=0);
  [] heard=3 -> true;
endmodule

// The time for which the radio is on, in ms
rewards "radio"
  heard=0 : waiting ? 1000 : T-1000;
  heard=1 : 145;
  heard=2 : 35;
endrewards
