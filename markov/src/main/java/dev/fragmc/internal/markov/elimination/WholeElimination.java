package dev.fragmc.internal.markov.elimination;

import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;

/** Eliminates all states as one block, with a column for each exit. Suits problems with many. */
final class WholeElimination {
  private WholeElimination() {}

  /** The problem's results, as nodes of its circuit. */
  static int[] solve(Problem problem, boolean constantsFirst, Effort effort) {
    int states = problem.states();
    Matrix rows = problem.rows();
    Scalars scalars = new Scalars(problem.circuit());
    Block.Border border =
        (state, columns) -> {
          for (int e = rows.start(state); e < rows.end(state); e++) {
            if (rows.target(e) >= states) {
              columns.add(rows.target(e) - states, rows.weight(e));
            }
          }
          columns.add(problem.exits(), scalars.payoff(problem.reward(state)));
        };
    int[] members = new int[states];
    Arrays.setAll(members, state -> state);
    SparseSystem system =
        new Block(problem, members, target -> target < states ? target : -1)
            .eliminate(scalars, problem.exits(), 1, border, States.of(0), constantsFirst, effort);
    int[] results = new int[problem.results()];
    for (int i = 0; i < results.length; i++) {
      results[i] =
          scalars.node(
              system.solveLast(
                  system.states() + (i < problem.wantedExits() ? i : problem.exits())));
    }
    return results;
  }
}
