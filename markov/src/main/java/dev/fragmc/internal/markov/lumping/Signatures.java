package dev.fragmc.internal.markov.lumping;

import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.markov.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * What states must share to be lumped, modulo one prime.
 *
 * @param weights the fingerprint of each weight
 * @param keys one for each state, for all that it must share besides its transitions
 * @param scales a factor on all weights of each state, if any has one
 */
record Signatures(PrimeField field, long[] weights, long[] keys, long @Nullable [] scales) {
  /** Adds to a state's key that it has this amount of something, such as a reward. */
  void addToKey(int state, long something, long amount) {
    if (amount != 0) {
      keys[state] = field.add(keys[state], field.multiply(field.sample(~something), amount));
    }
  }

  /** A sum of a state's weights, with its factor. */
  long scaled(int state, long sum) {
    return scales == null ? sum : field.multiply(scales[state], sum);
  }

  /**
   * One number for a state's weight into each class of states. Targets that have no row are left
   * out.
   *
   * @param marks a random number below 2^61 for each state, the same throughout a class
   */
  long weightIntoClasses(Matrix rows, int state, long[] marks) {
    long sum = 0;
    for (int e = rows.start(state), end = rows.end(state); e < end; e++) {
      int target = rows.target(e);
      if (target < marks.length) {
        sum = field.add(sum, field.multiply(marks[target], weights[rows.weight(e)]));
      }
    }
    return scaled(state, sum);
  }
}
