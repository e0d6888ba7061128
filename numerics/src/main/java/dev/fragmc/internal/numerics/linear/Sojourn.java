package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.numerics.SparsePattern;

/** The adjoint: how long paths stay in each state, which solves the transposed equations. */
final class Sojourn {
  private static final int MAX_IDLE_ROUNDS = 2;

  private static final double NOISE = 1e-28;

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
    Potential precise = Potential.zero(seeds.length);
    System.arraycopy(start, 0, precise.high(), 0, start.length);
    double[] times = precise.high();
    double leastLeft = Double.POSITIVE_INFINITY;
    for (int idle = 0; idle <= MAX_IDLE_ROUNDS; ) {
      double[] residual = removable(flows, seeds, precise);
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
      double[] change = inverse.solveTransposed(residual, reduction);
      for (int state = 0; state < change.length; state++) {
        precise.add(state, change[state]);
      }
    }
    throw new NoBound("the iteration for the gradient does not converge");
  }

  /**
   * The residual, with 0 where it is only rounding. It takes twice the digits, as it is a small
   * difference between what enters a state and what leaves it.
   */
  private static double[] removable(Flows flows, double[] seeds, Potential times) {
    double[] residual = seeds.clone();
    if (Vectors.largest(times.high()) == 0) {
      return residual;
    }
    SparsePattern pattern = flows.pattern();
    Potential balance = new Potential(residual, new double[seeds.length]);
    for (int state = 0; state < seeds.length; state++) {
      balance.addProduct(state, -flows.leaks()[state], times, state);
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        balance.addProduct(state, -flows.weights()[e], times, state);
        balance.addProduct(pattern.target(e), flows.weights()[e], times, state);
      }
    }
    double[] totals = flows.totals();
    for (int state = 0; state < seeds.length; state++) {
      double noise = NOISE * totals[state] * Math.abs(times.at(state)) + DenseFront.NEGLIGIBLE;
      residual[state] = Math.abs(residual[state]) <= noise ? 0 : residual[state];
    }
    return residual;
  }
}
