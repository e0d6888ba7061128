package dev.fragmc.internal.markov.lumping;

import dev.fragmc.internal.algebra.PrimeField;

/**
 * What states must share to be lumped, modulo one prime.
 *
 * @param weights the fingerprint of each weight
 * @param keys one for each state, for all that it must share besides its transitions
 */
record Signatures(PrimeField field, long[] weights, long[] keys) {
  /** Adds to a state's key that it has this amount of something, such as a reward. */
  void addToKey(int state, long something, long amount) {
    keys[state] = field.add(keys[state], field.multiply(field.sample(~something), amount));
  }
}
