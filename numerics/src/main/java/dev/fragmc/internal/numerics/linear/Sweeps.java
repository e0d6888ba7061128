package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.numerics.SparsePattern;

/**
 * A matrix I - L - U between its two Gauss-Seidel sweeps, whose diagonal is that of an incomplete
 * factorisation. By Eisenstat's trick (1981), a product with it costs one pass over the entries.
 */
final class Sweeps {
  /** Any positive pivots are valid, and one near 0 would magnify rounding. */
  private static final double LEAST_PIVOT = 1e-4;

  /** A longer row is not searched for the way back. */
  private static final int LONGEST_SEARCH = 64;

  private record Triangle(int[] starts, int[] columns, double[] values) {}

  private final double[] pivots;
  private final Triangle lower;
  private final Triangle upper;
  private final double[] scratch;

  private Sweeps(double[] pivots, Triangle lower, Triangle upper) {
    this.pivots = pivots;
    this.lower = lower;
    this.upper = upper;
    scratch = new double[pivots.length];
  }

  /** The sweeps of flows whose rows are divided by their totals. */
  static Sweeps of(Flows flows, double[] totals) {
    SparsePattern pattern = flows.pattern();
    int size = flows.states();
    int below = 0;
    for (int row = 0; row < size; row++) {
      for (int e = pattern.start(row); e < pattern.end(row); e++) {
        below += pattern.target(e) < row ? 1 : 0;
      }
    }
    Sweeps sweeps =
        new Sweeps(
            new double[size], triangle(size, below), triangle(size, pattern.entries() - below));
    for (int row = 0; row < size; row++) {
      sweeps.addRow(flows, row, totals[row]);
    }
    return sweeps;
  }

  private static Triangle triangle(int rows, int entries) {
    return new Triangle(new int[rows + 1], new int[entries], new double[entries]);
  }

  private void addRow(Flows flows, int row, double total) {
    SparsePattern pattern = flows.pattern();
    double returning = 0;
    for (int e = pattern.start(row); e < pattern.end(row); e++) {
      if (pattern.target(e) < row) {
        returning += flows.weights()[e] * upperEntry(pattern.target(e), row);
      }
    }
    pivots[row] = Math.max(LEAST_PIVOT, 1 - returning / total);
    double scale = 1 / (total * pivots[row]);
    lower.starts[row + 1] = lower.starts[row];
    upper.starts[row + 1] = upper.starts[row];
    for (int e = pattern.start(row); e < pattern.end(row); e++) {
      Triangle side = pattern.target(e) < row ? lower : upper;
      int at = side.starts[row + 1]++;
      side.columns[at] = pattern.target(e);
      side.values[at] = flows.weights()[e] * scale;
    }
  }

  private double upperEntry(int row, int column) {
    int end = Math.min(upper.starts[row + 1], upper.starts[row] + LONGEST_SEARCH);
    for (int at = upper.starts[row]; at < end; at++) {
      if (upper.columns[at] == column) {
        return upper.values[at];
      }
    }
    return 0;
  }

  /** The sweeps of the transposed matrix, which has the same pivots. */
  Sweeps transposed() {
    return new Sweeps(pivots, transposed(upper), transposed(lower));
  }

  private Triangle transposed(Triangle side) {
    Triangle flipped = triangle(size() + 1, side.columns.length);
    for (int column : side.columns) {
      flipped.starts[column + 2]++;
    }
    for (int row = 2; row < flipped.starts.length; row++) {
      flipped.starts[row] += flipped.starts[row - 1];
    }
    for (int row = 0; row < size(); row++) {
      for (int e = side.starts[row]; e < side.starts[row + 1]; e++) {
        int at = flipped.starts[side.columns[e] + 1]++;
        flipped.columns[at] = row;
        flipped.values[at] = side.values[e] * pivots[row] / pivots[side.columns[e]];
      }
    }
    return flipped;
  }

  int size() {
    return pivots.length;
  }

  /** Turns a right-hand side of the matrix into one of {@link #multiply}, in place. */
  double[] enter(double[] vector) {
    for (int row = 0; row < vector.length; row++) {
      vector[row] /= pivots[row];
    }
    return forwards(vector);
  }

  /** The solution for the matrix, from that for {@link #multiply}. */
  double[] leave(double[] vector) {
    backwards(vector, vector);
    return vector;
  }

  void multiply(double[] vector, double[] product) {
    backwards(vector, scratch);
    for (int row = 0; row < product.length; row++) {
      product[row] = vector[row] + (1 / pivots[row] - 2) * scratch[row];
    }
    forwards(product);
    for (int row = 0; row < product.length; row++) {
      product[row] += scratch[row];
    }
  }

  private double[] forwards(double[] vector) {
    int[] starts = lower.starts;
    int[] columns = lower.columns;
    double[] values = lower.values;
    int at = 0;
    for (int row = 0; row < vector.length; row++) {
      double sum = vector[row];
      for (int end = starts[row + 1]; at < end; at++) {
        sum += values[at] * vector[columns[at]];
      }
      vector[row] = sum;
    }
    return vector;
  }

  private void backwards(double[] vector, double[] result) {
    int[] starts = upper.starts;
    int[] columns = upper.columns;
    double[] values = upper.values;
    int at = columns.length - 1;
    for (int row = vector.length - 1; row >= 0; row--) {
      double sum = vector[row];
      for (int start = starts[row]; at >= start; at--) {
        sum += values[at] * result[columns[at]];
      }
      result[row] = sum;
    }
  }
}
