package dev.fragmc.internal.analysis.climb;

/**
 * A constraint near a point: {@code value} plus the slopes times a move must not be negative.
 *
 * @param size how much the value may change if each parameter changes by its own size
 * @param loose the same for the parameters that are not at an end of the box, and so get rounded
 */
record Row(int[] axes, double[] slopes, double value, double size, double loose) {
  /** The share of its size by which a constraint is kept clear. */
  static final double HAIR = 1e-13;

  boolean holds() {
    return value >= HAIR / 2 * loose;
  }

  boolean isFinite() {
    return Double.isFinite(value + size);
  }

  double times(double[] vector) {
    double sum = 0;
    for (int k = 0; k < axes.length; k++) {
      sum += slopes[k] * vector[axes[k]];
    }
    return sum;
  }

  void addTo(double[] vector, double factor) {
    for (int k = 0; factor != 0 && k < axes.length; k++) {
      vector[axes[k]] += factor * slopes[k];
    }
  }
}
