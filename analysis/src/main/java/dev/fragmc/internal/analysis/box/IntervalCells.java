package dev.fragmc.internal.analysis.box;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import java.util.Arrays;

/**
 * Intervals in an array, for arithmetic that allocates nothing. Unlike an {@link Enclosure}, an end
 * of 0 stays 0, and a quotient by a range that ends at 0 keeps its sign.
 */
public final class IntervalCells {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** A product that is smaller may have lost its digits. */
  private static final double TINY = 1e-290;

  private final double[] ends;

  public IntervalCells(int size) {
    ends = new double[2 * size];
  }

  public double low(int cell) {
    return ends[2 * cell];
  }

  public double high(int cell) {
    return ends[2 * cell + 1];
  }

  void clear() {
    Arrays.fill(ends, 0);
  }

  public void set(int cell, Enclosure value) {
    set(cell, value.low(), value.high());
  }

  public void set(int cell, double low, double high) {
    ends[2 * cell] = low;
    ends[2 * cell + 1] = high;
  }

  /** Sets a cell to the result of an operation on two cells, of these or other arrays. */
  public void apply(int cell, Op op, IntervalCells left, int i, IntervalCells right, int j) {
    double a = left.low(i);
    double b = left.high(i);
    double c = right.low(j);
    double d = right.high(j);
    if (op == Op.ADD) {
      set(cell, -sum(-a, -c), sum(b, d));
    } else if (op == Op.SUBTRACT) {
      set(cell, -sum(-a, d), sum(b, -c));
    } else if (op == Op.MULTIPLY) {
      multiply(cell, a, b, c, d);
    } else if (c >= 0 && d > 0) {
      multiply(cell, a, b, -inverse(-d), c == 0 ? INFINITY : inverse(c));
    } else if (c < 0 && d <= 0) {
      multiply(cell, a, b, d == 0 ? -INFINITY : -inverse(-d), inverse(c));
    } else {
      multiply(cell, a, b, -INFINITY, INFINITY);
    }
  }

  private void multiply(int cell, double a, double b, double c, double d) {
    if (a >= 0 && c >= 0) {
      set(cell, -product(-a, c), product(b, d));
    } else {
      set(
          cell,
          -Math.max(
              Math.max(product(-a, c), product(-a, d)), Math.max(product(-b, c), product(-b, d))),
          Math.max(Math.max(product(a, c), product(a, d)), Math.max(product(b, c), product(b, d))));
    }
  }

  /** At least the sum, as the next two are at least the product and the inverse. */
  private static double sum(double a, double b) {
    double sum = a + b;
    return sum - a == b && sum - b == a ? sum : up(sum);
  }

  private static double product(double a, double b) {
    double product = a * b;
    if (Math.abs(product) > TINY) {
      return Math.abs(a) == 1 || Math.abs(b) == 1 ? product : up(product);
    }
    return a == 0 || b == 0 || (a > 0) != (b > 0) ? 0 : 2 * TINY;
  }

  private static double inverse(double a) {
    return Math.abs(a) < 1 / TINY ? up(1 / a) : a > 0 ? 2 * TINY : 0;
  }

  private static double up(double rounded) {
    double above = rounded + Math.abs(rounded) * 0x1p-52;
    // After an overflow towards minus infinity, the true number is still finite.
    return Double.isNaN(above) ? (rounded < 0 ? -Double.MAX_VALUE : INFINITY) : above;
  }
}
