package dev.fragmc.internal.logic.steps;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;
import java.util.BitSet;

/** What the graph alone shows of a walk's result. */
final class Certainties {
  private Certainties() {}

  /** The result where it is exactly 0 or 1, and "between" in the other needed states that move. */
  static int[] of(Walk walk) {
    int between = walk.context().between();
    Matrix matrix = walk.matrix();
    int[] rewards = walk.rewards();
    long[] classes =
        Arrays.stream(walk.start()).mapToLong(node -> isDecided(node) ? node : between).toArray();
    Propagation.run(
        walk,
        classes,
        (state, values) -> {
          long next =
              rewards == null || rewards[state] == Circuit.ZERO
                  ? values[matrix.target(matrix.start(state))]
                  : between;
          for (int e = matrix.start(state); next != between && e < matrix.end(state); e++) {
            next = values[matrix.target(e)] == next ? next : between;
          }
          return next;
        });
    int[] nodes = walk.start().clone();
    walk.moving().stream().forEach(state -> nodes[state] = (int) classes[state]);
    return nodes;
  }

  static boolean isDecided(int node) {
    return node == Circuit.ZERO || node == Circuit.ONE;
  }

  /** The needed states that move, and whose class is neither 0 nor 1. */
  static BitSet open(Walk walk, int[] classes) {
    BitSet open = new BitSet();
    States.both(walk.moving(), walk.needed()).stream()
        .filter(state -> !isDecided(classes[state]))
        .forEach(open::set);
    return open;
  }
}
