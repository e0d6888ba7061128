package dev.fragmc.internal.numerics.linear;

import java.util.Arrays;
import java.util.Optional;

/**
 * A long-run average by iteration. For any h, it lies between the least and the greatest entry of r
 * - Mh (Odoni 1969), and more exactly it is their long-run average.
 */
final class Gains {
  /** An average, its error, and the h that goes with it. */
  record Gain(double value, double error, Potential bias) {}

  private static final double MARGIN = 1 + 1e-12;
  private static final int MAX_ROUNDS = 40;

  private final Flows flows;
  private final Iteration iteration;
  private final double[] totals;
  private final double[] ones;

  Gains(Flows flows, Iteration iteration) {
    this.flows = flows;
    this.iteration = iteration;
    totals = flows.totals();
    ones = Vectors.filled(totals.length, 1);
  }

  /** The average of rewards that are not negative, if it can be had to a relative epsilon. */
  Optional<Gain> solve(double[] rewards, double epsilon, Starts starts, String name) {
    Approximation candidate = new Approximation(flows, rewards, starts.get(name));
    for (int round = 0; round < MAX_ROUNDS; round++) {
      double excess = candidate.excess(ones);
      double tolerance =
          candidate.gain() > 2 * excess ? epsilon * candidate.gain() / 2 : epsilon * excess / 50;
      if (excess <= tolerance) {
        break;
      }
      if (!candidate.refine(iteration::solveWithGain, totals, ones, 0.9 * tolerance)) {
        return Optional.empty();
      }
    }
    double allowed = epsilon * candidate.gain();
    double error = MARGIN * candidate.worst(ones, 0);
    if (error > allowed && allowed > 0) {
      error = averageResidual(candidate, allowed / 8);
    }
    starts.put(name, candidate.start(true));
    return error <= allowed
        ? Optional.of(new Gain(candidate.gain(), error, candidate.potential()))
        : Optional.empty();
  }

  /** Rounding is large only in rare states. So the residual's own average is bounded in turn. */
  private double averageResidual(Approximation candidate, double tolerance) {
    double[] sizes = new double[totals.length];
    Arrays.setAll(sizes, candidate::worst);
    Approximation average = new Approximation(flows, sizes, new double[0]).forgiving(0.25);
    average.refine(iteration::solveWithGain, totals, ones, tolerance);
    return 2 * MARGIN * (Math.abs(average.gain()) + average.worst(ones, 0.5));
  }
}
