package dev.fragmc.internal.numerics.squaring;

import dev.fragmc.internal.algebra.Rational;
import java.util.Arrays;

/**
 * The map {@code x -> A x + b} and a vector to start from, or the derivatives of those.
 *
 * @param rows each row of A, followed by its entry of b
 */
public record AffineMap(Rational[][] rows, Rational[] start) {
  public static AffineMap zero(int size) {
    AffineMap map = new AffineMap(new Rational[size][size + 1], new Rational[size]);
    for (Rational[] row : map.rows) {
      Arrays.fill(row, Rational.ZERO);
    }
    Arrays.fill(map.start, Rational.ZERO);
    return map;
  }

  public int size() {
    return start.length;
  }

  public void add(int row, int column, Rational amount) {
    if (amount.signum() != 0) {
      rows[row][column] = rows[row][column].signum() == 0 ? amount : rows[row][column].add(amount);
    }
  }

  /** The map {@code x -> own * x + (A x + b) / divisor}. */
  AffineMap slice(Rational own, Rational divisor) {
    AffineMap slice = new AffineMap(zero(size()).rows, start);
    for (int i = 0; i < size(); i++) {
      for (int j = 0; j <= size(); j++) {
        if (rows[i][j].signum() != 0) {
          slice.add(i, j, rows[i][j].divide(divisor));
        }
      }
      slice.add(i, i, own);
    }
    return slice;
  }

  /** The square matrix, for vectors with a last coordinate that is always {@code unit}. */
  WideMatrix matrix(Rational unit) {
    Rational[][] square = Arrays.copyOf(rows, size() + 1);
    square[size()] = new Rational[size() + 1];
    Arrays.fill(square[size()], Rational.ZERO);
    square[size()][size()] = unit;
    return WideMatrix.of(square);
  }

  WideMatrix vector(Rational unit) {
    Rational[][] column = new Rational[size() + 1][];
    Arrays.setAll(column, i -> new Rational[] {i < size() ? start[i] : unit});
    return WideMatrix.of(column);
  }
}
