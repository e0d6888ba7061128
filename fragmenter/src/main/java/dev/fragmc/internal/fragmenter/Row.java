package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;

/**
 * A state's transitions and reward. It is replaced, never changed, which makes undoing cheap.
 *
 * @param looping whether the weights need not sum to 1, as in a {@code Problem}
 */
public record Row(int[] targets, int[] weights, boolean looping, int reward) {
  static final Row EXIT = new Row(new int[0], new int[0], false, Circuit.ZERO);

  static Row of(Problem problem, int state) {
    Matrix rows = problem.rows();
    int[] targets = new int[rows.end(state) - rows.start(state)];
    int[] weights = new int[targets.length];
    for (int i = 0; i < targets.length; i++) {
      targets[i] = rows.target(rows.start(state) + i);
      weights[i] = rows.weight(rows.start(state) + i);
    }
    return new Row(targets, weights, problem.looping().get(state), problem.reward(state));
  }

  static Row auxiliary(int target) {
    return new Row(new int[] {target}, new int[] {Circuit.ONE}, false, Circuit.ZERO);
  }
}
