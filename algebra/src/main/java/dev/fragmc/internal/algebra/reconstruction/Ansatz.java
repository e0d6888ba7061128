package dev.fragmc.internal.algebra.reconstruction;

import dev.fragmc.internal.algebra.PrimeField;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The monomials that a numerator and a denominator may have, each list in a monomial order. */
record Ansatz(List<int[]> top, List<int[]> bottom) {
  /** All monomials up to the given degree in each variable. */
  static List<int[]> box(int[] degrees) {
    List<int[]> monomials = new ArrayList<>();
    int[] next = new int[degrees.length];
    for (int carry = 0; carry >= 0; ) {
      monomials.add(next.clone());
      for (carry = next.length - 1; carry >= 0 && ++next[carry] > degrees[carry]; carry--) {
        next[carry] = 0;
      }
    }
    return monomials;
  }

  int size() {
    return top.size() + bottom.size();
  }

  /** The multiplications that {@link #fit} costs, besides its samples. */
  long cost() {
    return (long) size() * size() * size() / 3;
  }

  /**
   * The coefficients, the numerator's first, with which numerator - value * denominator vanishes at
   * random points; empty if there are none. Stopping at the first dependent column gives the
   * denominator with the least leading monomial, which is the reduced one, and makes it monic.
   *
   * @param fixed the value of each variable that is held still, and 0 for the others
   */
  long[] fit(Sampler sampler, long[] fixed) {
    PrimeField field = sampler.field();
    long[][] rows = new long[size() + 1][];
    for (int r = 0; r < rows.length; r++) {
      long[] point = fixed.clone();
      for (int v = 0; v < point.length; v++) {
        point[v] = point[v] != 0 ? point[v] : field.sample(1_000 + (long) r * point.length + v);
      }
      rows[r] = equation(field, point, sampler.at(point));
    }
    for (int column = 0; column < size(); column++) {
      if (rows[column][column] == 0) {
        return column < top.size() ? new long[0] : nullVector(field, rows, column);
      }
      long inverse = field.inverse(rows[column][column]);
      for (int c = column; c < size(); c++) {
        rows[column][c] = field.multiply(rows[column][c], inverse);
      }
      for (int r = column + 1; r < rows.length; r++) {
        subtractMultiple(field, rows[r], rows[column], column);
      }
    }
    return new long[0];
  }

  private long[] equation(PrimeField field, long[] point, long value) {
    long[] row = new long[size()];
    for (int c = 0; c < row.length; c++) {
      int[] exponents = c < top.size() ? top.get(c) : bottom.get(c - top.size());
      row[c] = c < top.size() ? field.one() : field.subtract(0, value);
      for (int v = 0; v < point.length; v++) {
        row[c] = field.multiply(row[c], field.power(point[v], exponents[v]));
      }
    }
    return row;
  }

  private static void subtractMultiple(PrimeField field, long[] row, long[] pivot, int column) {
    long factor = row[column];
    for (int c = column; c < row.length; c++) {
      row[c] = field.subtract(row[c], field.multiply(factor, pivot[c]));
    }
  }

  private long[] nullVector(PrimeField field, long[][] rows, int free) {
    long[] solution = new long[size()];
    solution[free] = field.one();
    for (int r = free - 1; r >= 0; r--) {
      for (int c = r + 1; c <= free; c++) {
        solution[r] = field.subtract(solution[r], field.multiply(rows[r][c], solution[c]));
      }
    }
    return solution;
  }

  /** The monomials whose coefficients are not zero. */
  Ansatz support(long[] coefficients) {
    return new Ansatz(
        IntStream.range(0, top.size())
            .filter(c -> coefficients[c] != 0)
            .mapToObj(top::get)
            .toList(),
        IntStream.range(0, bottom.size())
            .filter(c -> coefficients[top.size() + c] != 0)
            .mapToObj(bottom::get)
            .toList());
  }
}
