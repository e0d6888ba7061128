package dev.fragmc.internal.logic.context;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.internal.markov.core.Budget;
import dev.fragmc.internal.markov.elimination.Elimination;
import java.util.OptionalInt;

/** Gives the one result of a reachability problem, as a node of the problem's circuit. */
public interface ProblemSolver {
  int solve(Problem problem);

  /** Which problems go to the numeric engine, or have no closed form, instead of here. */
  default Budget budget() {
    return Budget.DEFAULT;
  }

  /** Whether it sees to the budget by itself, for problems with one start. */
  default boolean takesAnySize() {
    return false;
  }

  /** If it {@link #takesAnySize}: a long-run average that is not to be had by elimination. */
  default OptionalInt average(Problem recurrent) {
    return OptionalInt.empty();
  }

  /** Hears of a problem that the numeric engine solved instead. */
  default void solvedElsewhere(SolveReport report) {}

  /** Plain elimination, within the default budget. */
  static ProblemSolver direct(Monitor monitor) {
    return direct(Budget.DEFAULT, monitor);
  }

  static ProblemSolver direct(Budget budget, Monitor monitor) {
    return new ProblemSolver() {
      @Override
      public int solve(Problem problem) {
        return Elimination.solve(problem, monitor).copyTo(problem.circuit())[0];
      }

      @Override
      public Budget budget() {
        return budget;
      }
    };
  }
}
