package dev.fragmc.internal.numerics.linear;

import java.util.BitSet;
import java.util.function.IntFunction;

/**
 * The value of each state, with a proved bound, and what it takes to differentiate one of them.
 * With the times t from a state, its value changes by {@code t(i) rise(i,j)} for each unit of the
 * weight from i to j, by {@code -t(i) value(i)} for a leak, and by {@code t(i)} for a payoff.
 */
public final class Solution {
  private final Estimate estimate;
  private final Potential differences;
  private final IntFunction<double[]> times;

  Solution(Estimate estimate, Potential differences, IntFunction<double[]> times) {
    this.estimate = estimate;
    this.differences = differences;
    this.times = times;
  }

  public double value(int state) {
    return estimate.values().at(state);
  }

  /** No true value is further off; it may be infinite in a state that was not asked for. */
  public double error(int state) {
    return estimate.errors()[state];
  }

  /** The values up to a constant, with accurate differences. */
  public Potential differences() {
    return differences;
  }

  /**
   * The expected time in each state from one state, or its long-run share. It costs one solve.
   *
   * @throws NoBound if the differences are lost in rounding, so that no derivative can be had
   */
  public double[] times(int state) {
    requireSmooth();
    return times.apply(state);
  }

  /** Throws {@link NoBound} if the differences are lost in rounding. */
  public void requireSmooth() {
    if (!estimate.smooth()) {
      throw new NoBound("the chain mixes too slowly for derivatives in doubles");
    }
  }

  /** The worst relative error in some states. */
  public double share(BitSet states) {
    return estimate.share(states);
  }

  boolean meets(BitSet states, double epsilon) {
    return estimate.smooth() && share(states) <= epsilon;
  }
}
