package dev.fragmc.internal.numerics.varying;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.numerics.SparsePattern;
import dev.fragmc.internal.numerics.linear.TaylorModel;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Bounds the values by letting each weight be its least or greatest, anew at each step. That is
 * crude, but cheap, and holds up on intervals that are too wide for a polynomial.
 */
final class Lifting implements Walker {
  private static final double UNIT = TaylorMatrix.UNIT;

  private final SparsePattern pattern;
  private final double[] least;
  private final double[] most;
  private final double[] sums;

  /** For each state an upper bound on its value, and one on the negative of that. */
  private double[] bounds;

  private double[] next;

  Lifting(SparsePattern pattern, TaylorModel[] probabilities, TaylorModel[] start) {
    this.pattern = pattern;
    least =
        Arrays.stream(probabilities)
            .mapToDouble(weight -> Math.max(0, weight.values().low()))
            .toArray();
    most =
        Arrays.stream(probabilities)
            .mapToDouble(weight -> Math.min(1, weight.values().high()))
            .toArray();
    bounds =
        Arrays.stream(start)
            .map(TaylorModel::values)
            .flatMapToDouble(range -> DoubleStream.of(range.high(), -range.low()))
            .toArray();
    next = bounds.clone();
    sums = new double[bounds.length];
  }

  @Override
  public void advance() {
    for (int s = 0; s < pattern.rows(); s++) {
      double up = 0;
      double down = 0;
      double upSize = 0;
      double downSize = 0;
      for (int e = pattern.start(s); e < pattern.end(s); e++) {
        double rise = bounds[2 * pattern.target(e)] - bounds[2 * s];
        double fall = bounds[2 * pattern.target(e) + 1] - bounds[2 * s + 1];
        rise *= rise > 0 ? most[e] : least[e];
        fall *= fall > 0 ? most[e] : least[e];
        up += rise;
        down += fall;
        upSize += Math.abs(rise);
        downSize += Math.abs(fall);
      }
      int roundings = pattern.end(s) - pattern.start(s) + 3;
      next[2 * s] = above(bounds[2 * s] + up, roundings * upSize);
      next[2 * s + 1] = above(bounds[2 * s + 1] + down, roundings * downSize);
    }
    double[] spare = bounds;
    bounds = next;
    next = spare;
  }

  /** A number past a rounded sum, whose terms were off by {@code size} roundings of 1. */
  private static double above(double sum, double size) {
    return sum + (UNIT * (2 * Math.abs(sum) + size) + TaylorMatrix.LEAST);
  }

  @Override
  public void weigh(double weight, double share) {
    for (int at = 0; weight != 0 && at < sums.length; at++) {
      double term = weight * bounds[at];
      sums[at] = above(sums[at] + term, Math.abs(term) * (1 + share / UNIT));
    }
  }

  @Override
  public boolean dwarfs(double error, int[] states) {
    return Arrays.stream(states)
        .allMatch(state -> error <= 1e-3 * (sums[2 * state] + sums[2 * state + 1]));
  }

  @Override
  public TaylorModel[] sums(double error) {
    TaylorModel[] models = new TaylorModel[sums.length / 2];
    for (int s = 0; s < models.length; s++) {
      TaylorModel span = TaylorModel.spanning(new Enclosure(-sums[2 * s + 1], sums[2 * s]));
      models[s] = span.truncated(0).widened(error);
    }
    return models;
  }
}
