package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.common.Monitor;
import java.util.Arrays;

/**
 * Eliminates the first states of a dense matrix without subtraction (Grassmann, Taksar and Heyman
 * 1985). The last column holds the leaks, and the diagonal is never read. Rows are arrays of their
 * own and take four pivots at once, so that the JIT vectorises the inner loop.
 */
final class DenseFront {
  /** A smaller entry is dropped, as subnormal numbers are slow and carry no digits. */
  static final double NEGLIGIBLE = 1e-300;

  /** So many pivot rows stay in the cache while the others pass them. */
  private static final int PANEL = 32;

  private static final int PARALLEL_WIDTH = 200;

  private final double[][] rows;
  private final Crew crew;
  private final Monitor monitor;
  private int width;

  DenseFront(int widest, Crew crew, Monitor monitor) {
    rows = new double[widest][widest + 1];
    this.crew = crew;
    this.monitor = monitor;
  }

  /** The rows of an empty matrix over so many states. */
  double[][] cleared(int states) {
    width = states;
    for (int r = 0; r < width; r++) {
      Arrays.fill(rows[r], 0, width + 1, 0);
    }
    return rows;
  }

  /**
   * Each pivot row ends up divided by the sum of its later entries, which goes into {@code sums}.
   */
  void eliminate(int pivots, double[] sums, int firstSum) {
    for (int from = 0; from < pivots; from += PANEL) {
      int to = Math.min(pivots, from + PANEL);
      for (int k = from; k < to; k++) {
        substitute(rows[k], from, k);
        sums[firstSum + k] = normalise(rows[k], k + 1);
      }
      if (width - to < PARALLEL_WIDTH) {
        substituteAll(to, width, from, to);
      } else {
        int first = from;
        crew.share(to, width, (low, high) -> substituteAll(low, high, first, to));
        monitor.check();
      }
    }
  }

  private void substituteAll(int low, int high, int from, int to) {
    for (int r = low; r < high; r++) {
      substitute(rows[r], from, to);
    }
  }

  /** Kahan's summation, whose error does not grow with the length. */
  private double normalise(double[] row, int from) {
    double sum = 0;
    double lost = 0;
    for (int c = from; c <= width; c++) {
      double term = row[c] - lost;
      double total = sum + term;
      lost = (total - sum) - term;
      sum = total;
    }
    for (int c = from; c <= width; c++) {
      row[c] = row[c] < NEGLIGIBLE * sum ? 0 : row[c] / sum;
    }
    return sum;
  }

  private void substitute(double[] row, int from, int to) {
    int k = from;
    for (; k + 4 <= to; k += 4) {
      double[] a = rows[k];
      double[] b = rows[k + 1];
      double[] c = rows[k + 2];
      row[k + 1] += row[k] * a[k + 1];
      row[k + 2] += row[k] * a[k + 2] + row[k + 1] * b[k + 2];
      row[k + 3] += row[k] * a[k + 3] + row[k + 1] * b[k + 3] + row[k + 2] * c[k + 3];
      if (row[k] + row[k + 1] + row[k + 2] + row[k + 3] != 0) {
        addFour(row, k, a, b, c, rows[k + 3], width + 1);
      }
    }
    for (; k < to; k++) {
      if (row[k] != 0) {
        addOne(row, k, rows[k], width + 1);
      }
    }
  }

  private static void addFour(
      double[] row, int k, double[] a, double[] b, double[] c, double[] d, int end) {
    double ofA = row[k];
    double ofB = row[k + 1];
    double ofC = row[k + 2];
    double ofD = row[k + 3];
    for (int at = k + 4; at < end; at++) {
      row[at] += ofA * a[at] + ofB * b[at] + ofC * c[at] + ofD * d[at];
    }
  }

  private static void addOne(double[] row, int k, double[] pivot, int end) {
    double factor = row[k];
    for (int at = k + 1; at < end; at++) {
      row[at] += factor * pivot[at];
    }
  }
}
