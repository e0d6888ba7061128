package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.numerics.SparsePattern;

/** The adjoint: how long paths stay in each state, which solves the transposed equations. */
final class Sojourn {
  private static final int MAX_IDLE_ROUNDS = 2;

  private Sojourn() {}

  /**
   * The times from some seeds. They are refined until what is left of the residual, weighted by
   * what a path earns from there on, is a share {@code epsilon} of all that is earned.
   *
   * @param worth the size of the values, or of their differences from that of a hub
   * @throws NoBound if that fails
   */
  static double[] times(
      Flows flows,
      Inverse inverse,
      double[] seeds,
      double[] start,
      double[] payoffs,
      double[] worth,
      double epsilon) {
    if (Double.isFinite(inverse.roundings())) {
      return inverse.solveTransposed(seeds, 0);
    }
    double[] totals = flows.totals();
    double[] times = start.length > 0 ? start.clone() : new double[totals.length];
    double leastLeft = Double.POSITIVE_INFINITY;
    for (int idle = 0; idle <= MAX_IDLE_ROUNDS; ) {
      double[] residual = removable(flows, totals, seeds, times);
      double earned = Math.abs(Vectors.dot(times, payoffs));
      double left = 0;
      double weighted = 0;
      for (int state = 0; state < times.length; state++) {
        left += Math.abs(residual[state]);
        weighted += Math.abs(residual[state]) * worth[state];
      }
      double lost = left / Vectors.sum(seeds) + (weighted == 0 ? 0 : weighted / earned);
      if (lost <= epsilon) {
        return times;
      }
      idle = left < leastLeft / 2 ? 0 : idle + 1;
      leastLeft = Math.min(leastLeft, left);
      double reduction = lost < 1 ? epsilon / lost / 10 : epsilon / 100;
      Vectors.addMultiple(times, 1, inverse.solveTransposed(residual, reduction));
    }
    throw new NoBound("the iteration for the gradient does not converge");
  }

  /** The residual, with 0 where it is only rounding. */
  private static double[] removable(Flows flows, double[] totals, double[] seeds, double[] times) {
    SparsePattern pattern = flows.pattern();
    double[] residual = seeds.clone();
    int[] terms = new int[residual.length];
    for (int state = 0; state < residual.length; state++) {
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        residual[pattern.target(e)] += flows.weights()[e] * times[state];
        terms[pattern.target(e)]++;
      }
    }
    for (int state = 0; state < residual.length; state++) {
      double leaving = totals[state] * times[state];
      double noise =
          (2 * terms[state] + 8) * Flows.UNIT * Math.abs(leaving) + DenseFront.NEGLIGIBLE;
      residual[state] =
          Math.abs(residual[state] - leaving) <= noise ? 0 : residual[state] - leaving;
    }
    return residual;
  }
}
