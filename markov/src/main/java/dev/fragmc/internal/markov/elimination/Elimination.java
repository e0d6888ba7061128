package dev.fragmc.internal.markov.elimination;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;
import java.util.ArrayList;
import java.util.List;

/** Solves a problem by state elimination, in whichever of a few orders gives the least formula. */
public final class Elimination {
  /** Up to this many states, a global order may be tried after the component-wise one. */
  private static final int MAX_GLOBAL_STATES = 150_000;

  /**
   * After an attempt with this much fill, another is made only if putting constant rows first may
   * have been a mistake.
   */
  private static final long MAX_REPEATED_WORK = 2_000_000;

  /** Putting constant rows first may link all parametric rows, which costs their number cubed. */
  static final int MAX_LINKED_ROWS = 500;

  /** A later attempt may make this many times the nodes of the best so far, some being waste. */
  private static final int ALLOWANCE = 3;

  private static final int SPARE_OPERATIONS = 100;

  private interface Attempt {
    int[] solve(Problem problem, Effort effort);
  }

  private Elimination() {}

  /** The problem's results from state 0. The problem's circuit is left as it is. */
  public static Program solve(Problem problem, Monitor monitor) {
    List<Attempt> attempts = new ArrayList<>();
    for (boolean constantsFirst : constantOrders(problem)) {
      if (problem.results() == 1) {
        attempts.add((copy, effort) -> ComponentElimination.solve(copy, 1, constantsFirst, effort));
      }
      if (problem.results() != 1 || problem.states() <= MAX_GLOBAL_STATES) {
        attempts.add((copy, effort) -> WholeElimination.solve(copy, constantsFirst, effort));
      }
    }
    return best(problem, attempts, monitor);
  }

  /** The one result of a problem, from each of its first {@code count} states. */
  public static Program solveFrom(Problem problem, int count, Monitor monitor) {
    List<Attempt> attempts = new ArrayList<>();
    for (boolean constantsFirst : constantOrders(problem)) {
      attempts.add(
          (copy, effort) -> ComponentElimination.solve(copy, count, constantsFirst, effort));
    }
    return best(problem, attempts, monitor);
  }

  private static List<Boolean> constantOrders(Problem problem) {
    int parametric = 0;
    for (int state = 0; state < problem.states(); state++) {
      parametric += problem.hasConstantRow(state) ? 0 : 1;
    }
    boolean mixed =
        parametric > 0 && parametric < problem.states() && parametric <= MAX_LINKED_ROWS;
    return mixed ? List.of(true, false) : List.of(false);
  }

  private static Program best(Problem problem, List<Attempt> attempts, Monitor monitor) {
    Program best = null;
    long maxOperations = Long.MAX_VALUE;
    for (Attempt attempt : attempts) {
      Problem copy = problem.inCopy();
      Effort effort = new Effort(copy.circuit(), copy.states(), maxOperations, monitor);
      Program program;
      try {
        program = new Program(copy.circuit(), attempt.solve(copy, effort));
      } catch (Effort.Exceeded worseThanBest) {
        continue;
      }
      if (best == null || program.operations() < best.operations()) {
        best = program;
        maxOperations = (long) ALLOWANCE * copy.circuit().operations() + SPARE_OPERATIONS;
      }
      boolean numeric = best.operations() < effort.total() / 10;
      if (best.operations() == 0
          || (effort.total() > MAX_REPEATED_WORK
              && (numeric || constantOrders(problem).size() == 1))) {
        break;
      }
    }
    return requireNonNull(best);
  }
}
