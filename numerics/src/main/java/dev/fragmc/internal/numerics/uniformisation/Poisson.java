package dev.fragmc.internal.numerics.uniformisation;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;

/**
 * Poisson probabilities and their tails, without overflow: as in Fox and Glynn (1988) they are
 * built outwards from the mode and then normalised. They are kept down to 1e-300 of the mode, and
 * tails are summed from the far end, so rare events keep their digits.
 */
public final class Poisson {
  private static final double NEGLIGIBLE = 1e-300;

  /** The probabilities vanish within this many standard deviations below the mean. */
  private static final double DEVIATIONS = 38;

  private final double mean;
  private final long first;
  private double[] masses = new double[0];
  private double[] tails = masses;
  private double[] tailSums = masses;

  public Poisson(double mean) {
    this.mean = mean;
    first = (long) Math.max(0, mean - DEVIATIONS * Math.sqrt(mean));
  }

  /** The probability of exactly k. */
  public double mass(long k) {
    return k < first ? 0 : at(k) ? masses[(int) (k - first)] : 0;
  }

  /** The probability of more than k. */
  public double tail(long k) {
    return k < first ? 1 : at(k) ? tails[(int) (k - first)] : 0;
  }

  /** The least k whose {@link #tail} is at most {@code cut}, which is below 1. */
  public long last(double cut) {
    long k = first;
    while (tail(k) > cut) {
      k++;
    }
    return k;
  }

  /** The sum of {@link #tail} beyond k. */
  public double tailSum(long k) {
    return k < first ? mean - (k + 1) : at(k) ? tailSums[(int) (k - first)] : 0;
  }

  /** Fills the tables when first needed: a run that settles early never gets to them. */
  private boolean at(long k) {
    if (masses.length == 0) {
      tabulate();
    }
    return k - first < masses.length;
  }

  private void tabulate() {
    int mode = (int) ((long) mean - first);
    DoubleArrayList weights = new DoubleArrayList(new double[mode + 1]);
    weights.set(mode, 1);
    for (int i = mode; i > 0; i--) {
      weights.set(i - 1, weights.getDouble(i) * (first + i) / mean);
    }
    while (weights.topDouble() > NEGLIGIBLE) {
      weights.add(weights.topDouble() * mean / (first + weights.size()));
    }
    double total = weights.doubleStream().sum();
    masses = weights.doubleStream().map(weight -> weight / total).toArray();
    tails = new double[masses.length];
    tailSums = new double[masses.length];
    for (int i = masses.length - 2; i >= 0; i--) {
      tails[i] = tails[i + 1] + masses[i + 1];
      tailSums[i] = tailSums[i + 1] + tails[i + 1];
    }
  }
}
