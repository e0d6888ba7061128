package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.SparsePattern;
import java.util.Arrays;

/**
 * The expected time in every state, each with a proved bound. These solve the transposed equations,
 * whose inverse has no negative entry either: a t whose image covers the residual covers the error.
 */
public record Occupancy(double[] times, double[] errors) {
  private static final int MAX_ROUNDS = 60;
  private static final int MAX_IDLE_ROUNDS = 3;

  /** A solve leaves a residual of some times the rounding of its own terms. */
  private static final double NOISE = 16;

  private static final double REDUCTION = 1e-10;

  /**
   * A smaller residual is left alone, which keeps the bounds of the rarest states clear of
   * underflow.
   */
  private static final double FLOOR = 1e-250;

  /**
   * The times until the leak, from one state.
   *
   * @throws NoBound if rounding leaves no bound
   */
  static Occupancy of(Flows flows, Inverse inverse, int start, Monitor monitor) {
    double[] seeds = new double[flows.states()];
    seeds[start] = 1;
    Candidate times = new Candidate(flows, seeds, FLOOR).refined(inverse, 0, monitor);
    double[] worst = new double[seeds.length];
    Arrays.setAll(worst, state -> Math.abs(times.residual[state]) + times.slack[state]);
    Candidate cover =
        new Candidate(flows, Vectors.times(2, worst), FLOOR / 1000)
            .refined(inverse, 1.0 / 8, monitor);
    for (int state = 0; state < seeds.length; state++) {
      if (!(cover.residual[state] + cover.slack[state] <= 0.99 * worst[state])) {
        return byRoundings(flows, inverse, seeds);
      }
    }
    return new Occupancy(times.values, cover.values);
  }

  /** Each time as a share of them all. */
  Occupancy shares() {
    double[] positive = Arrays.stream(times).map(time -> Math.max(0, time)).toArray();
    // A compensated sum, whose rounding does not grow with the count.
    double total = Arrays.stream(positive).sum();
    double drift = Vectors.sum(errors) / total + 8 * Flows.UNIT;
    if (!(drift < 0.1)) {
      throw new NoBound("rounding leaves no error bound");
    }
    double[] bounds = new double[times.length];
    Arrays.setAll(
        bounds,
        state -> 1.2 * (errors[state] + drift * positive[state]) / total + Double.MIN_NORMAL);
    return new Occupancy(Vectors.times(1 / total, positive), bounds);
  }

  /** The direct method subtracts nothing, so its bound holds however slowly the chain mixes. */
  private static Occupancy byRoundings(Flows flows, Inverse inverse, double[] seeds) {
    if (!Double.isFinite(inverse.roundings())) {
      throw new NoBound("iteration reaches no error bound");
    }
    double[] times = inverse.solveTransposed(seeds, 0);
    // An entry that the factors dropped as negligible could matter to so small a share of the
    // visits.
    double[] totals = flows.totals();
    double visits = Vectors.dot(times, totals);
    for (int state = 0; state < times.length; state++) {
      if (!(times[state] * totals[state] > 1e-200 * visits * visits)) {
        throw NoBound.outOfRange();
      }
    }
    double share =
        Math.expm1(
            2 * ((inverse.roundings() + 1) * Flows.UNIT + (times.length + 1) * flows.error()));
    return new Occupancy(times, Vectors.times(share, times));
  }

  /** Values, their residual, and how far the true residual may be from that. */
  private static final class Candidate {
    final double[] values;
    final double[] residual;
    final double[] slack;
    private final Flows flows;
    private final double[] seeds;
    private final double[] totals;
    private final int[] roundings;
    private final double floor;

    Candidate(Flows flows, double[] seeds, double floor) {
      this.floor = floor;
      this.flows = flows;
      this.seeds = seeds;
      totals = flows.totals();
      values = new double[seeds.length];
      residual = new double[seeds.length];
      slack = new double[seeds.length];
      roundings = new int[seeds.length];
      SparsePattern pattern = flows.pattern();
      for (int state = 0; state < seeds.length; state++) {
        roundings[state] += pattern.end(state) - pattern.start(state) + 4;
        for (int e = pattern.start(state); e < pattern.end(state); e++) {
          roundings[pattern.target(e)]++;
        }
      }
    }

    /** Leaves alone what is only rounding, and so gets to the digits of rare states too. */
    Candidate refined(Inverse inverse, double forgiven, Monitor monitor) {
      double least = Double.POSITIVE_INFINITY;
      for (int round = 0, idle = 0; ; round++) {
        monitor.check();
        measure();
        double[] removable = new double[values.length];
        Arrays.setAll(
            removable,
            state ->
                Math.abs(residual[state]) > NOISE * slack[state] + forgiven * seeds[state]
                    ? residual[state]
                    : 0);
        double size = Vectors.largest(removable);
        idle = size < least / 2 ? 0 : idle + 1;
        least = Math.min(least, size);
        if (size == 0 || round == MAX_ROUNDS || idle == MAX_IDLE_ROUNDS) {
          return this;
        }
        Vectors.addMultiple(values, 1, inverse.solveTransposed(removable, REDUCTION));
      }
    }

    private void measure() {
      SparsePattern pattern = flows.pattern();
      for (int state = 0; state < values.length; state++) {
        residual[state] = seeds[state] - values[state] * totals[state];
        slack[state] = seeds[state] + Math.abs(values[state]) * totals[state];
      }
      for (int state = 0; state < values.length; state++) {
        for (int e = pattern.start(state); e < pattern.end(state); e++) {
          residual[pattern.target(e)] += values[state] * flows.weights()[e];
          slack[pattern.target(e)] += Math.abs(values[state]) * flows.weights()[e];
        }
      }
      for (int state = 0; state < values.length; state++) {
        slack[state] =
            slack[state] * (flows.error() + roundings[state] * Flows.UNIT) * 1.001 + floor;
      }
    }
  }
}
