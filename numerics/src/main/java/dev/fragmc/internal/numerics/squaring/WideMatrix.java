package dev.fragmc.internal.numerics.squaring;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.Recurrence;
import java.util.Arrays;

/**
 * A dense matrix whose entries are each the sum of two doubles, good for 106 bits (Dekker 1971).
 * Products are split by hand, as {@code Math.fma} is very slow on a processor that lacks it.
 */
final class WideMatrix {
  private static final double ROUNDOFF = 0x1p-106;
  private static final double SPLITTER = 0x1p27 + 1;

  private final double[][] high;
  private final double[][] low;
  private double error;

  private WideMatrix(int rows, int columns) {
    high = new double[rows][columns];
    low = new double[rows][columns];
  }

  static WideMatrix of(Rational[][] entries) {
    WideMatrix matrix = new WideMatrix(entries.length, entries[0].length);
    for (int i = 0; i < entries.length; i++) {
      for (int j = 0; j < entries[i].length; j++) {
        if (entries[i][j].signum() != 0) {
          matrix.high[i][j] = entries[i][j].doubleValue();
          matrix.low[i][j] = remainder(entries[i][j], matrix.high[i][j]);
        }
      }
    }
    matrix.error = 2 * ROUNDOFF;
    return matrix;
  }

  /** A matrix of zeros with this one's shape. */
  WideMatrix blank() {
    return new WideMatrix(high.length, high[0].length);
  }

  private static double remainder(Rational number, double nearest) {
    return Double.isFinite(nearest) ? number.subtract(Rational.ofBinary(nearest)).doubleValue() : 0;
  }

  /**
   * Underflow apart, each entry is within a factor exp(error) of the true one, provided that no
   * negative number went into it.
   */
  double error() {
    return error;
  }

  double[] firstColumn() {
    return Arrays.stream(high).mapToDouble(row -> row[0]).toArray();
  }

  void addToDiagonal(Rational number) {
    double head = number.doubleValue();
    double tail = remainder(number, head);
    for (int i = 0; i < high.length; i++) {
      double sum = high[i][i] + head;
      low[i][i] += tail + lostInSum(high[i][i], head, sum);
      high[i][i] = sum;
      normalise(i, i);
    }
    error += 8 * ROUNDOFF;
  }

  /** Adds a product to this matrix. Zeros of the left factor cost nothing. */
  WideMatrix addProduct(WideMatrix left, WideMatrix right, Monitor monitor) {
    double[][] heads = new double[right.high.length][high[0].length];
    double[][] tails = new double[right.high.length][high[0].length];
    for (int k = 0; k < heads.length; k++) {
      for (int j = 0; j < heads[k].length; j++) {
        heads[k][j] = head(right.high[k][j]);
        tails[k][j] = right.high[k][j] - heads[k][j];
      }
    }
    double[] scratch = new double[high[0].length];
    int mostTerms = 0;
    for (int i = 0; i < high.length; i++) {
      int terms = 0;
      for (int k = 0; k < heads.length; k++) {
        double factor = left.high[i][k];
        if (factor != 0) {
          terms++;
          lostInProducts(factor, right.high[k], heads[k], tails[k], scratch);
          addSmallParts(factor, left.low[i][k], right.high[k], right.low[k], scratch, low[i]);
          addLargeParts(factor, right.high[k], high[i], low[i]);
        }
      }
      for (int j = 0; j < scratch.length; j++) {
        normalise(i, j);
      }
      mostTerms = Math.max(mostTerms, terms);
      if (i % 16 == 0) {
        monitor.check();
      }
    }
    // With u = 2^-53, a low part stays below (terms + 4)u of the sum and is rounded twice for each
    // term. The products themselves are off by 8u^2.
    error =
        Math.max(error, left.error + right.error)
            + 2 * ROUNDOFF * (mostTerms + 4) * (mostTerms + 4);
    return this;
  }

  // The next three loops are apart because the JIT vectorises only short ones.

  private static void lostInProducts(
      double factor, double[] row, double[] heads, double[] tails, double[] lost) {
    double head = head(factor);
    double tail = factor - head;
    for (int j = 0; j < lost.length; j++) {
      lost[j] =
          (((head * heads[j] - factor * row[j]) + head * tails[j]) + tail * heads[j])
              + tail * tails[j];
    }
  }

  private static void addSmallParts(
      double high, double low, double[] highs, double[] lows, double[] lost, double[] sums) {
    for (int j = 0; j < sums.length; j++) {
      sums[j] += lost[j] + (high * lows[j] + low * highs[j]);
    }
  }

  private static void addLargeParts(double factor, double[] row, double[] highs, double[] lows) {
    for (int j = 0; j < highs.length; j++) {
      double product = factor * row[j];
      double before = highs[j];
      double sum = before + product;
      highs[j] = sum;
      lows[j] += lostInSum(before, product, sum);
    }
  }

  private void normalise(int i, int j) {
    double sum = high[i][j] + low[i][j];
    boolean negligible = Math.abs(sum) < Recurrence.LEAST_VALUE;
    low[i][j] = negligible ? 0 : lostInSum(high[i][j], low[i][j], sum);
    high[i][j] = negligible ? 0 : sum;
  }

  /** The leading 26 bits. */
  private static double head(double number) {
    double scaled = SPLITTER * number;
    return scaled - (scaled - number);
  }

  /** Exactly what the rounded sum of two numbers lacks. */
  private static double lostInSum(double a, double b, double sum) {
    double taken = sum - a;
    return (a - (sum - taken)) + (b - taken);
  }
}
