package dev.fragmc.internal.logic.paths;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.markov.States;
import java.util.BitSet;

/** The path formula {@code stay U goal}, or its negation. */
public record Until(BitSet stay, BitSet goal, boolean negated) {
  public int onFailure() {
    return negated ? Circuit.ONE : Circuit.ZERO;
  }

  /** The value in each state when no time is left. */
  public int[] immediately(int states) {
    return States.indicator(negated ? States.complement(goal, states) : goal, states);
  }
}
