package dev.fragmc.internal.numerics.linear;

import java.util.BitSet;

/**
 * Solves Mx = b for flows that leak, and proves how far the result may be off. The inverse of M has
 * no negative entry. So if Mt is at least a unit u, and the true residual is at most c u in size,
 * then the error is at most c t. That holds for any method, and for all weights within their error.
 */
final class Certifier {
  /** Payoffs that vary no more than this can be the unit, which saves a solve. */
  private static final double MAX_SPREAD = 1e6;

  /** Keeps a bound on the residual from being 0 beside a large value. */
  private static final double FLOOR = 1e-20;

  /** Covers the rounding of the few operations that compute a bound. */
  private static final double MARGIN = 1 + 1e-12;

  private static final int MAX_ROUNDS = 40;

  private final Flows flows;
  private final Inverse inverse;
  private final double[] totals;
  private final Starts starts;

  private double[] unit = {};
  // No expected sum of units is larger. Empty if that could not be shown.
  private double[] reach = {};

  Certifier(Flows flows, Inverse inverse, Starts starts) {
    this.flows = flows;
    this.inverse = inverse;
    this.starts = starts;
    totals = flows.totals();
  }

  Flows flows() {
    return flows;
  }

  Inverse inverse() {
    return inverse;
  }

  /**
   * The values for payoffs that are not negative, if possible to a relative {@code epsilon} in the
   * wanted states. {@code name} is what the same values were called at the last point.
   */
  Estimate solve(double[] payoffs, BitSet allWanted, double epsilon, String name) {
    BitSet wanted = flows.earning(allWanted, payoffs);
    if (Vectors.largest(payoffs) == 0) {
      double[] zeros = new double[totals.length];
      return new Estimate(new Potential(zeros, zeros), zeros, true);
    }
    double[] start = unit.length == 0 ? findReach(payoffs, name) : new double[0];
    Estimate best = Estimate.unknown(totals.length);
    if (reach.length > 0) {
      best =
          fromResidual(payoffs, start.length > 0 ? start : startFor(name), wanted, epsilon, name);
    }
    if (best.share(wanted) > epsilon && Double.isFinite(inverse.roundings())) {
      Estimate direct = fromRoundings(payoffs);
      best = direct.share(wanted) < best.share(wanted) ? direct : best;
    }
    for (int s = allWanted.nextSetBit(0); s >= 0; s = allWanted.nextSetBit(s + 1)) {
      if (!wanted.get(s)) {
        best.values().high()[s] = 0;
        best.values().low()[s] = 0;
        best.errors()[s] = 0;
      }
    }
    return best;
  }

  /** The direct method does best from nothing, where it subtracts nothing. */
  private double[] startFor(String name) {
    return Double.isFinite(inverse.roundings()) ? new double[0] : starts.get(name);
  }

  /** Finds the unit and the reach. If the payoffs are that unit, it gives a start for them. */
  private double[] findReach(double[] payoffs, String name) {
    double[] perStep = Vectors.quotients(payoffs, totals);
    boolean even = Vectors.least(perStep) * MAX_SPREAD > Vectors.largest(perStep);
    unit = even ? payoffs : totals;
    Approximation sums = new Approximation(flows, unit, startFor(even ? name : name + " steps"));
    sums.refine(inverse::solve, totals, unit, 0.25);
    double shortfall = sums.worst(unit, 0);
    if (!(shortfall < 0.9)) {
      return new double[0];
    }
    reach = Vectors.times(MARGIN / (1 - shortfall), sums.start(false));
    starts.put(name + " steps", sums.start(false));
    return even ? sums.start(false) : new double[0];
  }

  private Estimate fromResidual(
      double[] payoffs, double[] start, BitSet wanted, double epsilon, String name) {
    Approximation candidate = new Approximation(flows, payoffs, start);
    boolean refined = true;
    for (int round = 0; refined && round < MAX_ROUNDS; round++) {
      double excess = candidate.excess(unit);
      double scale = scale(candidate, wanted);
      // Until the residual is below the values, they say nothing about their own size.
      double tolerance = scale > 2 * excess ? epsilon * scale / 2 : epsilon * excess / 1000;
      if (excess <= tolerance) {
        break;
      }
      refined = candidate.refine(inverse::solve, totals, unit, 0.9 * tolerance);
    }
    double scale = scale(candidate, wanted);
    double worst = candidate.worst(unit, 0);
    double[] errors = Vectors.times(MARGIN * worst, reach);
    if (refined && worst > 0.9 * epsilon * scale) {
      errors = propagated(candidate, epsilon * scale / 8);
    }
    for (int state = 0; state < errors.length; state++) {
      errors[state] += 2 * Flows.UNIT * Math.abs(candidate.value(state));
    }
    starts.put(name, candidate.start(false));
    Estimate estimate = new Estimate(candidate.potential(), errors, refined);
    return Double.isFinite(estimate.share(wanted)) ? estimate : Estimate.unknown(totals.length);
  }

  /** The residual, in units, that would make an error as large as a wanted value. */
  private double scale(Approximation candidate, BitSet wanted) {
    // Where all wanted values are 0, the others still matter to derivatives.
    double scale =
        wanted.isEmpty()
            ? Vectors.largest(candidate.potential().high()) / Vectors.largest(reach)
            : Double.POSITIVE_INFINITY;
    for (int s = wanted.nextSetBit(0); s >= 0; s = wanted.nextSetBit(s + 1)) {
      scale = Math.min(scale, candidate.value(s) / reach[s]);
    }
    return Math.max(0, scale);
  }

  /**
   * Where the residual is large only in states that matter little, it is taken as payoffs itself.
   * If Mz is at least half of those, less c units, the error is at most 2 (z + c t).
   */
  private double[] propagated(Approximation candidate, double tolerance) {
    double[] sizes = new double[totals.length];
    for (int state = 0; state < sizes.length; state++) {
      sizes[state] =
          candidate.worst(state) + FLOOR * totals[state] * Math.abs(candidate.value(state));
    }
    Approximation sums = new Approximation(flows, sizes, new double[0]).forgiving(0.25);
    sums.refine(inverse::solve, totals, unit, tolerance);
    double rest = sums.worst(unit, 0.5);
    double[] errors = new double[sizes.length];
    for (int state = 0; state < errors.length; state++) {
      errors[state] = 2 * MARGIN * (Math.abs(sums.value(state)) + rest * reach[state]);
    }
    return errors;
  }

  /**
   * With no subtraction, each rounding is a small change of one row, which changes a value by at
   * most twice as much (O'Cinneide 1993). That holds however slowly the chain mixes. An underflow
   * is a tiny absolute change, which counts at each step of a path.
   */
  private Estimate fromRoundings(double[] payoffs) {
    double[] values = inverse.solve(payoffs, 0);
    double[] steps = inverse.solve(totals, 0);
    double share =
        Math.expm1(2 * (inverse.roundings() * Flows.UNIT + (values.length + 1) * flows.error()));
    double underflow = 4 * inverse.roundings() * DenseFront.NEGLIGIBLE;
    double largest = Vectors.largest(values);
    if (!(underflow * Vectors.largest(steps) < 0.1 && Double.isFinite(largest))) {
      return Estimate.unknown(values.length);
    }
    double[] errors = Vectors.times(share, values);
    Vectors.addMultiple(errors, underflow * (1 + largest), steps);
    return new Estimate(new Potential(values, new double[values.length]), errors, false);
  }
}
