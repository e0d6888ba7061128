package dev.fragmc.internal.numerics.performability;

import dev.fragmc.internal.numerics.Recurrence;
import java.util.stream.IntStream;

/**
 * The distinct rewards of a chain, from 0 upwards. In the plane of time and reward each is a ray
 * from the origin, and wedge h lies between the rays h and h + 1.
 */
public final class Levels {
  private final int[] levelOf;
  private final int[][] above;
  private final int[][] below;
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
    above = new int[wedges][];
    below = new int[wedges][];
    shares = new double[wedges][levelOf.length];
    rests = new double[wedges][levelOf.length];
    for (int h = 0; h < wedges; h++) {
      int wedge = h;
      above[h] = IntStream.range(0, levelOf.length).filter(s -> levelOf[s] > wedge).toArray();
      below[h] = IntStream.range(0, levelOf.length).filter(s -> levelOf[s] <= wedge).toArray();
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
    return above.length;
  }

  int of(int state) {
    return levelOf[state];
  }

  /** The states that earn more than any path in a wedge does on average. */
  int[] above(int wedge) {
    return above[wedge];
  }

  int[] below(int wedge) {
    return below[wedge];
  }

  /** One link of Sericola's recursion: a mean of a fresh and a carried value, in some states. */
  void blend(int wedge, int[] states, double[] fresh, double[] carried, double[] result) {
    double[] share = shares[wedge];
    double[] rest = rests[wedge];
    for (int s : states) {
      double mean = share[s] * fresh[s] + rest[s] * carried[s];
      result[s] = mean < Recurrence.LEAST_VALUE ? 0 : mean;
    }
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
