package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.numerics.SparsePattern;
import java.util.Arrays;

/**
 * A candidate for the solution of Mx + g = b, its residual, and how far the true residual may be
 * from that. The gain g is 0 except in a long-run average.
 *
 * <p>A value is the sum of two doubles, and the residual is made of differences between neighbours.
 * Its rounding is then relative to those, which are small just where a chain mixes slowly.
 * Refinement leaves alone what is only rounding, so it gets to the digits of small values beside
 * large ones.
 */
final class Approximation {
  /** Corrects a candidate. An entry after the states corrects the gain. */
  interface Corrector {
    double[] solve(double[] residual, double reduction);
  }

  private static final int MAX_IDLE_ROUNDS = 2;

  private final Flows flows;
  private final double[] payoffs;
  private final double[] high;
  private final double[] low;
  private final double[] residual;
  private final double[] slack;
  private double gain;
  private double forgiven;

  /** A candidate that starts from earlier values, of which there may be none. */
  Approximation(Flows flows, double[] payoffs, double[] start) {
    this.flows = flows;
    this.payoffs = payoffs;
    high = new double[flows.states()];
    low = new double[high.length];
    residual = new double[high.length];
    slack = new double[high.length];
    if (start.length > 0) {
      correct(start);
    } else {
      for (int state = 0; state < high.length; state++) {
        residual[state] = payoffs[state];
        slack[state] = (flows.error() + Flows.UNIT) * Math.abs(payoffs[state]) + Double.MIN_NORMAL;
      }
    }
  }

  /** Makes a share of each payoff count as no residual in {@link #excess}. */
  Approximation forgiving(double share) {
    forgiven = share;
    return this;
  }

  double value(int state) {
    return high[state] + low[state];
  }

  double gain() {
    return gain;
  }

  Potential potential() {
    return new Potential(high, low);
  }

  /** What a later candidate can start from. */
  double[] start(boolean withGain) {
    double[] start = Arrays.copyOf(high, high.length + (withGain ? 1 : 0));
    Arrays.fill(start, high.length, start.length, gain);
    return start;
  }

  /** No true residual is larger in size. */
  double worst(int state) {
    return Math.abs(residual[state]) + slack[state];
  }

  /** The least multiple of a unit that covers {@link #worst}, less a share of the payoffs. */
  double worst(double[] unit, double share) {
    double worst = 0;
    for (int state = 0; state < high.length; state++) {
      worst = Math.max(worst, (worst(state) - share * Math.abs(payoffs[state])) / unit[state]);
    }
    return worst;
  }

  /** The largest residual, in units, that more refinement can remove. */
  double excess(double[] unit) {
    double excess = 0;
    for (int state = 0; state < high.length; state++) {
      double beyond =
          Math.abs(residual[state]) - 2 * slack[state] - forgiven * Math.abs(payoffs[state]);
      excess = Math.max(excess, beyond / unit[state]);
    }
    return excess;
  }

  /** Refines until the {@link #excess} is within a tolerance, and says whether that succeeded. */
  boolean refine(Corrector corrector, double[] totals, double[] unit, double tolerance) {
    double goal = tolerance * Vectors.least(Vectors.quotients(unit, totals)) / 4;
    double excess = excess(unit);
    double least = excess;
    for (int idle = 0; excess > tolerance && idle < MAX_IDLE_ROUNDS; ) {
      double[] removable = new double[high.length];
      double largest = 0;
      for (int state = 0; state < high.length; state++) {
        removable[state] = Math.abs(residual[state]) > slack[state] ? residual[state] : 0;
        largest = Math.max(largest, Math.abs(removable[state]) / totals[state]);
      }
      correct(corrector.solve(removable, goal / largest));
      excess = excess(unit);
      idle = excess < least / 2 ? 0 : idle + 1;
      least = Math.min(least, excess);
    }
    return excess <= tolerance;
  }

  private void correct(double[] change) {
    Potential values = potential();
    for (int state = 0; state < high.length; state++) {
      values.add(state, change[state]);
    }
    gain += change.length > high.length ? change[high.length] : 0;
    for (int state = 0; state < high.length; state++) {
      measure(state);
    }
  }

  private void measure(int state) {
    SparsePattern pattern = flows.pattern();
    double[] weights = flows.weights();
    double leak = flows.leaks()[state];
    double sum = payoffs[state] - gain - leak * value(state);
    double size =
        Math.abs(payoffs[state])
            + Math.abs(gain)
            + leak * (Math.abs(high[state]) + Math.abs(low[state]));
    for (int e = pattern.start(state); e < pattern.end(state); e++) {
      double coarse = high[pattern.target(e)] - high[state];
      double fine = low[pattern.target(e)] - low[state];
      sum += weights[e] * (coarse + fine);
      size += weights[e] * (Math.abs(coarse) + Math.abs(fine));
    }
    int roundings = pattern.end(state) - pattern.start(state) + 5;
    residual[state] = sum;
    slack[state] = size * (flows.error() + roundings * Flows.UNIT) * 1.001 + Double.MIN_NORMAL;
  }
}
