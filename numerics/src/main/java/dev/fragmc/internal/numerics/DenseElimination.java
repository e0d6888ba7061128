package dev.fragmc.internal.numerics;

import java.util.BitSet;
import java.util.function.LongConsumer;

/**
 * Subtraction-free elimination (Grassmann, Taksar and Heyman 1985) in plain arrays of doubles,
 * whose inner loop the JIT vectorises.
 */
public final class DenseElimination {
  /** No product of two numbers between this and its inverse underflows or overflows. */
  private static final double SAFE = 1e-140;

  private DenseElimination() {}

  /**
   * Eliminates the first rows, each by the column of its number. A pivot row ends up divided by the
   * sum of its later entries. Each pivot changes every later row by at most five roundings.
   *
   * @param payoffs the columns that are carried along, but are no part of that sum
   * @param progress hears the multiplications of each pivot
   * @return false if a number left the safe range, so that the matrix is of no use
   */
  public static boolean reduce(
      double[][] matrix, int pivots, BitSet payoffs, LongConsumer progress) {
    for (int p = 0; p < pivots; p++) {
      double[] pivot = matrix[p];
      double sum = sum(pivot, p + 1, payoffs);
      for (int c = p + 1; c < pivot.length; c++) {
        pivot[c] /= sum;
        if (!isSafe(pivot[c])) {
          return false;
        }
      }
      for (int r = p + 1; r < matrix.length; r++) {
        if (!isSafe(matrix[r][p])) {
          return false;
        }
        if (matrix[r][p] != 0) {
          addMultiple(matrix[r], matrix[r][p], pivot, p + 1);
        }
      }
      progress.accept((long) (matrix.length - p) * (pivot.length - p));
    }
    return true;
  }

  /** Whether a number may be an entry. */
  public static boolean isSafe(double value) {
    return value == 0 || (value > SAFE && value < 1 / SAFE);
  }

  /** Kahan's summation, whose error does not grow with the length. */
  private static double sum(double[] row, int from, BitSet skipped) {
    double sum = 0;
    double lost = 0;
    for (int c = from; c < row.length; c++) {
      double term = (skipped.get(c) ? 0 : row[c]) - lost;
      double next = sum + term;
      lost = (next - sum) - term;
      sum = next;
    }
    return sum;
  }

  private static void addMultiple(double[] row, double factor, double[] pivot, int from) {
    for (int c = from; c < row.length; c++) {
      row[c] += factor * pivot[c];
    }
  }
}
