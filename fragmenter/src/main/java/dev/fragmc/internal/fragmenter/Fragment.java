package dev.fragmc.internal.fragmenter;

import it.unimi.dsi.fastutil.ints.IntArrays;

/**
 * States that paths enter only at the input and leave only from the outputs (Definition 6).
 *
 * @param states the problem's own states in the fragment, the input first
 * @param auxiliary the states that restructuring added, which are all outputs
 * @param outputs those of {@code states} whose transitions all leave or return to the input
 * @param bypassed the outputs whose outside predecessors were sent past them
 * @param diverted how many states had auxiliary states put on their transitions
 */
public record Fragment(int[] states, int[] auxiliary, int[] outputs, int[] bypassed, int diverted) {
  static Fragment single(int... alone) {
    return new Fragment(alone, IntArrays.EMPTY_ARRAY, alone, IntArrays.EMPTY_ARRAY, 0);
  }

  public int input() {
    return states[0];
  }

  public boolean isSingle() {
    return states.length == 1;
  }

  public int restructurings() {
    return bypassed.length + diverted;
  }
}
