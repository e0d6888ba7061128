package dev.fragmc.internal.numerics.linear;

import java.util.BitSet;

/**
 * A value for each state, with a bound on its error.
 *
 * @param smooth whether the differences between neighbours are accurate too
 */
record Estimate(Potential values, double[] errors, boolean smooth) {
  static Estimate unknown(int states) {
    return uniform(states, 0, Double.POSITIVE_INFINITY, false);
  }

  /** One value for all states, as a long-run average is. */
  static Estimate uniform(int states, double value, double error, boolean smooth) {
    return new Estimate(
        new Potential(Vectors.filled(states, value), new double[states]),
        Vectors.filled(states, error),
        smooth);
  }

  /** The relative error in a state; infinite if there is no telling. */
  double share(int state) {
    double share = errors[state] == 0 ? 0 : errors[state] / Math.abs(values.at(state));
    return share < 1 ? share : Double.POSITIVE_INFINITY;
  }

  double share(BitSet states) {
    double worst = 0;
    for (int s = states.nextSetBit(0); s >= 0; s = states.nextSetBit(s + 1)) {
      worst = Math.max(worst, share(s));
    }
    return worst;
  }
}
