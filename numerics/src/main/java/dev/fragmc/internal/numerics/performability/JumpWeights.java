package dev.fragmc.internal.numerics.performability;

/**
 * The probability at a {@link Spot} of n jumps, k of them on the upper ray: a product of two
 * Poisson probabilities, each without its two tails.
 */
final class JumpWeights {
  private final Window lower;
  private final Window upper;
  private final double factor;

  private static final class Window {
    final int first;
    final int last;
    final double[] masses;

    /** Builds them outwards from the mode, until a geometric series bounds the rest. */
    Window(double mean, double cut) {
      // The tails are missing from the total too, where they must be below one rounding.
      double negligible = Math.min(cut, 0x1p-54);
      int mode = (int) mean;
      int from = mode;
      for (double weight = 1; from > 0 && weight * from > negligible * (mean - from); from--) {
        weight *= from / mean;
      }
      int to = mode;
      for (double weight = 1; weight * mean > negligible * (to + 1 - mean); to++) {
        weight *= mean / (to + 1);
      }
      first = from;
      last = to;
      masses = new double[to - from + 1];
      masses[mode - from] = 1;
      double total = 1;
      for (int k = mode - 1; k >= from; k--) {
        masses[k - from] = masses[k + 1 - from] * (k + 1) / mean;
        total += masses[k - from];
      }
      for (int k = mode + 1; k <= to; k++) {
        masses[k - from] = masses[k - 1 - from] * mean / k;
        total += masses[k - from];
      }
      for (int i = 0; i < masses.length; i++) {
        masses[i] /= total;
      }
    }
  }

  /** The probabilities, each times a factor. */
  JumpWeights(Spot spot, double factor, double cut) {
    this.factor = factor;
    lower = new Window(spot.lower(), cut);
    upper = new Window(spot.upper(), cut);
  }

  /** The least k that counts among n jumps. */
  int from(int n) {
    return Math.max(upper.first, n - lower.last);
  }

  /** One more than the greatest such k. */
  int to(int n) {
    return 1 + Math.min(upper.last, n - lower.first);
  }

  /** Adds the weight of each k that counts among n jumps at its place. */
  void addTo(double[] row, int n) {
    int end = to(n);
    for (int k = from(n); k < end; k++) {
      row[k] += factor * lower.masses[n - k - lower.first] * upper.masses[k - upper.first];
    }
  }

  /** The weight of n jumps at a spot that has no wedge. */
  double of(int n) {
    return n < lower.first || n > lower.last ? 0 : factor * lower.masses[n - lower.first];
  }
}
