package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Dominators;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Makes fragments of sets of states that the user chose. */
public final class SingleInputs {
  /** The group of a state that is in none. */
  public static final int NO_GROUP = -1;

  private SingleInputs() {}

  /**
   * Each group's states, the input first. A group that paths enter at several states is cut into
   * the fewest parts that have one input each.
   */
  public static List<int[]> of(Problem problem, int[] groups, Monitor monitor) {
    Matrix rows = problem.rows();
    BitSet roots = States.of(0);
    for (int state = 0; state < groups.length; state++) {
      for (int e = rows.start(state); e < rows.end(state); e++) {
        if (rows.target(e) < groups.length && groups[rows.target(e)] != groups[state]) {
          roots.set(rows.target(e));
        }
      }
    }
    Dominators forest = new Dominators(rows, rows.transposed(), roots, monitor);
    List<int[]> parts = new ArrayList<>();
    for (int from = 0; from < groups.length; from += forest.size(forest.at(from))) {
      if (groups[forest.at(from)] != NO_GROUP) {
        int[] states = new int[forest.size(forest.at(from))];
        for (int i = 0; i < states.length; i++) {
          states[i] = forest.at(from + i);
        }
        Arrays.sort(states, 1, states.length);
        parts.add(states);
      }
    }
    return parts;
  }
}
