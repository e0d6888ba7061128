package dev.fragmc.internal.numerics.varying;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.linear.TaylorModel;
import java.util.Arrays;

/** A dense matrix of Taylor models of one degree, laid out so that loops run along its rows. */
final class TaylorMatrix {
  /** Twice the unit roundoff, which leaves room for terms of second order. */
  static final double UNIT = 0x1p-52;

  /** Smaller numbers count as error, so that no product is subnormal, which would be slow. */
  static final double LEAST = 1e-140;

  /** Covers the rounding of a sum of bounds. */
  private static final double MARGIN = 1 + 1e-11;

  /** By row, power and column. */
  private final double[][][] coefficients;

  private final double[][] errors;
  private final int degree;

  /** For a stochastic matrix, the column in each row that is 1 less the others. */
  private final int[] pivots;

  /** How far the polynomials of each row then are from summing to 1. */
  private final double[] defects;

  TaylorMatrix(int rows, int columns, int degree) {
    this.degree = degree;
    coefficients = new double[rows][degree + 1][columns];
    errors = new double[rows][columns];
    pivots = new int[rows];
    defects = new double[rows];
  }

  static TaylorMatrix of(TaylorModel[] vector, int degree) {
    TaylorMatrix column = new TaylorMatrix(vector.length, 1, degree);
    column.set(0, vector);
    return column;
  }

  void set(int column, TaylorModel[] vector) {
    for (int i = 0; i < vector.length; i++) {
      TaylorModel model = vector[i].truncated(degree);
      for (int power = 0; power <= degree; power++) {
        coefficients[i][power][column] = model.coefficient(power);
      }
      errors[i][column] = model.remainder();
    }
  }

  TaylorModel[] firstColumn() {
    TaylorModel[] vector = new TaylorModel[errors.length];
    for (int i = 0; i < vector.length; i++) {
      double[] polynomial = Arrays.stream(coefficients[i]).mapToDouble(row -> row[0]).toArray();
      vector[i] = TaylorModel.of(polynomial).widened(errors[i][0]);
    }
    return vector;
  }

  /** Uses that the true rows sum to 1: the largest entry of each becomes what the others leave. */
  TaylorMatrix stochastic() {
    for (int i = 0; i < errors.length; i++) {
      double[] centre = coefficients[i][0];
      int pivot = 0;
      for (int j = 0; j < centre.length; j++) {
        pivot = centre[j] > centre[pivot] ? j : pivot;
      }
      double rounded = 0;
      for (int power = 0; power <= degree; power++) {
        double[] row = coefficients[i][power];
        double rest = power == 0 ? 1 : 0;
        for (int j = 0; j < row.length; j++) {
          if (j != pivot && row[j] != 0) {
            rest -= row[j];
            rounded += Math.abs(rest);
          }
        }
        row[pivot] = rest;
      }
      pivots[i] = pivot;
      defects[i] = UNIT * rounded;
      errors[i][pivot] = 0;
      errors[i][pivot] = MARGIN * (Arrays.stream(errors[i]).sum() + defects[i]);
    }
    return this;
  }

  /**
   * The product of this {@link #stochastic} matrix with another. The true rows average the other's
   * errors, and a row's own errors sum to 0, so they count only as far as the other's rows differ.
   * Errors thus stop doubling with each squaring once the fast states have mixed.
   */
  TaylorMatrix times(TaylorMatrix right, Monitor monitor) {
    int width = right.errors[0].length;
    TaylorMatrix product = new TaylorMatrix(errors.length, width, degree);
    double[][][] tails = right.tails();
    for (int i = 0; i < errors.length; i++) {
      monitor.check();
      int pivot = pivots[i];
      double[] error = product.errors[i];
      add(error, 1, right.errors[pivot]);
      add(error, defects[i], tails[pivot][0]);
      for (int k = 0; k < errors.length; k++) {
        double variation = -Math.abs(coefficients[i][0][k]);
        double size = 0;
        for (int power = 0; power <= degree; power++) {
          double factor = coefficients[i][power][k];
          size += Math.abs(factor);
          for (int other = 0; factor != 0 && power + other <= degree; other++) {
            add(product.coefficients[i][power + other], factor, right.coefficients[k][other]);
          }
          add(error, Math.abs(factor), tails[k][degree + 1 - power]);
        }
        add(error, (errors.length + 1) * (degree + 1) * UNIT / 2 * size, tails[k][0]);
        if (k != pivot) {
          double reach = variation + size + errors[i][k] + (degree + 2) * UNIT * size;
          right.addAverage(error, k, pivot, coefficients[i][0][k], reach);
          right.addDifference(error, k, pivot, errors[i][k]);
        }
      }
      product.finish(i, right.errors[pivot]);
    }
    return product;
  }

  /** Adds the most that a probability within {@code reach} of a centre can shift the errors. */
  private void addAverage(double[] error, int row, int pivot, double centre, double reach) {
    double least = Math.max(0, centre - reach);
    double most = Math.min(1, centre + reach);
    for (int j = 0; j < error.length; j++) {
      double more = errors[row][j] - errors[pivot][j];
      error[j] += more * (more > 0 ? most : least);
    }
  }

  private void addDifference(double[] error, int row, int pivot, double factor) {
    for (int power = 0; power <= degree; power++) {
      double[] own = coefficients[row][power];
      double[] other = coefficients[pivot][power];
      for (int j = 0; j < error.length; j++) {
        error[j] += factor * Math.abs(own[j] - other[j]);
      }
    }
  }

  /** Covers the rounding of a row's bounds, and drops what would underflow. */
  private void finish(int row, double[] subtracted) {
    for (int j = 0; j < subtracted.length; j++) {
      errors[row][j] =
          MARGIN * errors[row][j] + (MARGIN - 1) * subtracted[j] + (degree + 2) * LEAST;
      for (double[] power : coefficients[row]) {
        power[j] = Math.abs(power[j]) < LEAST ? 0 : power[j];
      }
    }
  }

  /** For each row, power and column, the size of the coefficients from that power on. */
  private double[][][] tails() {
    double[][][] tails = new double[errors.length][degree + 2][errors[0].length];
    for (int i = 0; i < tails.length; i++) {
      for (int power = degree; power >= 0; power--) {
        for (int j = 0; j < errors[i].length; j++) {
          tails[i][power][j] = tails[i][power + 1][j] + Math.abs(coefficients[i][power][j]);
        }
      }
    }
    return tails;
  }

  private static void add(double[] sums, double factor, double[] row) {
    for (int j = 0; j < sums.length; j++) {
      sums[j] += factor * row[j];
    }
  }
}
