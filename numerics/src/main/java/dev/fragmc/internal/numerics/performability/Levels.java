package dev.fragmc.internal.numerics.performability;

import dev.fragmc.internal.numerics.Recurrence;

/**
 * The distinct rewards of a chain, from 0 upwards. In the plane of time and reward each is a ray
 * from the origin, and wedge h lies between the rays h and h + 1.
 */
public final class Levels {
  private final int[] levelOf;
  private final double[][] shares;
  private final double[][] rests;
  private double leastShare = 1;

  /**
   * Takes the levels by their differences, so that close ones lose no digits.
   *
   * @param distances at {@code [g][h]}, how far level g is above level h, for h up to g
   */
  public Levels(double[][] distances, int[] levelOf) {
    this.levelOf = levelOf;
    int wedges = distances.length - 1;
    shares = new double[wedges][levelOf.length];
    rests = new double[wedges][levelOf.length];
    for (int h = 0; h < wedges; h++) {
      for (int s = 0; s < levelOf.length; s++) {
        int own = levelOf[s];
        double far = own > h ? distances[own][h] : distances[h + 1][own];
        double near = own > h ? distances[own][h + 1] : distances[h][own];
        shares[h][s] = distances[h + 1][h] / far;
        rests[h][s] = near / far;
        leastShare = Math.min(leastShare, shares[h][s]);
      }
    }
  }

  int wedges() {
    return shares.length;
  }

  int of(int state) {
    return levelOf[state];
  }

  /**
   * A run of Sericola's recursion in one state and wedge. From the first of {@code count} values to
   * the last, each is replaced by a mean of itself and the result before it.
   *
   * @param first stands for the result before the first
   * @return the last result
   */
  double carryUp(int wedge, int state, double first, double[] values, int count) {
    double share = shares[wedge][state];
    double rest = rests[wedge][state];
    double carried = first;
    for (int k = 0; k < count; k++) {
      carried = flushed(share * values[k] + rest * carried);
      values[k] = carried;
    }
    return carried;
  }

  /** The same from the last value to the first. */
  double carryDown(int wedge, int state, double first, double[] values, int count) {
    double share = shares[wedge][state];
    double rest = rests[wedge][state];
    double carried = first;
    for (int k = count - 1; k >= 0; k--) {
      carried = flushed(share * values[k] + rest * carried);
      values[k] = carried;
    }
    return carried;
  }

  /** Arithmetic on subnormal numbers is a hundred times slower, and they carry no digits. */
  private static double flushed(double value) {
    return value < Recurrence.LEAST_VALUE ? 0 : value;
  }

  /**
   * How often a value is carried in so many jumps, on all paths but a share {@code cut} of them.
   * Each run of carries is geometric, so their sum is below a gamma variable, and Chernoff's bound
   * holds.
   */
  double carries(int jumps, double cut) {
    double rounds = jumps + 1.0;
    return Math.min(
        wedges() * rounds * rounds, 2 * (rounds * Math.log(2) - Math.log(cut)) / leastShare);
  }
}
