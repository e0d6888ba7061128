package dev.fragmc.internal.numerics.performability;

import java.util.Arrays;
import java.util.List;

/**
 * The {@link JumpWeights} of a few spots for one number of jumps. They fit the processor's cache,
 * so that a state's coefficients are fetched once for all of them.
 */
final class WeightRows {
  private static final int CAPACITY = 24;

  private final double[][] rows;
  private final int[] owners = new int[CAPACITY];
  private final int[] from = new int[CAPACITY];
  private final int[] to = new int[CAPACITY];
  private int size;

  WeightRows(int width) {
    rows = new double[CAPACITY][width];
  }

  /**
   * Takes the next rows that are not empty, each the sum over one group of spots.
   *
   * @return the first group that is left
   */
  int load(List<List<JumpWeights>> groups, int first, int n) {
    size = 0;
    int group = first;
    for (; group < groups.size() && size < CAPACITY; group++) {
      int start = n + 1;
      int end = 0;
      for (JumpWeights weights : groups.get(group)) {
        if (weights.from(n) < weights.to(n)) {
          start = Math.min(start, weights.from(n));
          end = Math.max(end, weights.to(n));
        }
      }
      if (start < end) {
        Arrays.fill(rows[size], start, end, 0);
        for (JumpWeights weights : groups.get(group)) {
          weights.addTo(rows[size], n);
        }
        from[size] = start;
        to[size] = end;
        owners[size++] = group;
      }
    }
    return group;
  }

  int size() {
    return size;
  }

  /** The group that a row is for. */
  int owner(int row) {
    return owners[row];
  }

  void addTo(double[] sums, double factor, int row) {
    OccupationTimes.addTo(sums, factor, rows[row], from[row], to[row]);
  }

  /** A scalar product, as four sums that need not wait for each other. */
  double times(int row, double[] values) {
    double[] weights = rows[row];
    int end = to[row];
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int k = from[row];
    for (; k < end - 3; k += 4) {
      a += weights[k] * values[k];
      b += weights[k + 1] * values[k + 1];
      c += weights[k + 2] * values[k + 2];
      d += weights[k + 3] * values[k + 3];
    }
    for (; k < end; k++) {
      a += weights[k] * values[k];
    }
    return a + b + c + d;
  }
}
