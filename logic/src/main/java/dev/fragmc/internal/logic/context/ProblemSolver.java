package dev.fragmc.internal.logic.context;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.elimination.Elimination;

/** Gives the one result of a reachability problem, as a node of the problem's circuit. */
public interface ProblemSolver {
  int solve(Problem problem);

  /** Plain elimination. */
  static ProblemSolver direct(Monitor monitor) {
    return problem -> Elimination.solve(problem, monitor).copyTo(problem.circuit())[0];
  }
}
