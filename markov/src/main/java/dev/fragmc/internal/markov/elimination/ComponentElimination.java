package dev.fragmc.internal.markov.elimination;

import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.Components;
import java.util.Arrays;

/**
 * Solves a problem that has one result, a strongly connected component at a time from the exits
 * backwards. Acyclic parts cost one step per transition and cause no fill.
 */
final class ComponentElimination {
  private final Problem problem;
  private final Matrix rows;
  private final Scalars scalars;
  private final Components components;
  private final long[] values;
  private final int[] localNumbers;

  private ComponentElimination(Problem problem) {
    this.problem = problem;
    rows = problem.rows();
    scalars = new Scalars(problem.circuit());
    components = rows.components();
    values = new long[problem.states() + problem.exits()];
    values[problem.states()] = problem.wantedExits() == 1 ? Scalars.ONE : Scalars.ZERO;
    localNumbers = new int[problem.states()];
  }

  /** The result from each of the first {@code count} states, as nodes of the problem's circuit. */
  static int[] solve(Problem problem, int count, boolean constantsFirst, Effort effort) {
    return new ComponentElimination(problem).run(count, constantsFirst, effort);
  }

  private int[] run(int count, boolean constantsFirst, Effort effort) {
    for (int index = 0; index < components.count(); index++) {
      if (components.size(index) == 1) {
        effort.spend(1, 1);
        solveAlone(components.root(index));
      } else {
        solveTogether(index, constantsFirst, effort);
      }
    }
    int[] nodes = new int[count];
    for (int state = 0; state < count; state++) {
      nodes[state] = scalars.node(values[state]);
    }
    return nodes;
  }

  private void solveAlone(int state) {
    long divisor = problem.looping().get(state) ? leak(state) : Scalars.ONE;
    long first = values[rows.target(rows.start(state))];
    boolean allSame = true;
    for (int e = rows.start(state) + 1; e < rows.end(state); e++) {
      allSame &= values[rows.target(e)] == first;
    }
    values[state] =
        allSame
            ? scalars.add(scalars.divide(scalars.payoff(problem.reward(state)), divisor), first)
            : scalars.divide(payoff(state), divisor);
  }

  private void solveTogether(int index, boolean constantsFirst, Effort effort) {
    int[] members = components.members(index);
    Arrays.sort(members);
    for (int i = 0; i < members.length; i++) {
      localNumbers[members[i]] = i;
    }
    Block.Border border =
        (state, columns) -> {
          columns.add(0, leak(state));
          columns.add(1, payoff(state));
        };
    SparseSystem system =
        new Block(problem, members, target -> isIn(index, target) ? localNumbers[target] : -1)
            .eliminate(
                scalars,
                1,
                1,
                border,
                States.of(localNumbers[components.root(index)]),
                constantsFirst,
                effort);
    long[] solution = system.solve(system.states() + 1);
    for (int i = 0; i < members.length; i++) {
      values[members[i]] = solution[i];
    }
  }

  /** The weight with which a state leaves its component. */
  private long leak(int state) {
    long sum = Scalars.ZERO;
    for (int e = rows.start(state); e < rows.end(state); e++) {
      if (!isIn(components.of(state), rows.target(e))) {
        sum = scalars.add(sum, rows.weight(e));
      }
    }
    return sum;
  }

  /** A state's reward, and what it gains by leaving its component, where all is solved. */
  private long payoff(int state) {
    long sum = scalars.payoff(problem.reward(state));
    for (int e = rows.start(state); e < rows.end(state); e++) {
      if (!isIn(components.of(state), rows.target(e))) {
        sum = scalars.add(sum, scalars.multiply(rows.weight(e), values[rows.target(e)]));
      }
    }
    return sum;
  }

  private boolean isIn(int component, int target) {
    return target < problem.states() && components.of(target) == component;
  }
}
