package dev.fragmc.internal.numerics.squaring;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.Recurrence;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Takes a small chain through very many steps, or a long time, by squaring its matrix. Nothing is
 * subtracted, so the errors are relative to each value, however rare the event. But the number of
 * steps multiplies them, which is why doubles would not do.
 */
public final class MatrixPowers {
  public static final int MAX_STATES = 1024;

  /** The time for a term of a product, over that for an entry in a step of a sparse iteration. */
  private static final double COST_PER_TERM = 1;

  private static final double COST_PER_ENTRY = 50;
  private static final double COST_TO_START = 300_000;
  private static final int USUAL_DEGREE = 30;

  /** With fewer slices, the jumps might be many times their mean. */
  private static final int LEAST_HALVINGS = 12;

  private static final double TRUNCATION = 0x1p-60;

  /** Covers the rounding of the bounds themselves, and the terms of second order. */
  private static final double SLACK = 1.01;

  /**
   * The values at the end, and their derivatives if a slope was given.
   *
   * @param repeats the true values move by at most this many times a relative error of the weights
   * @param share where nothing is negative, a value is within a factor exp(share) of the true one
   * @param underflow a further absolute error, for each unit of the largest value on the way, or 1
   */
  public record Result(
      double[] values, double[] slopes, double repeats, double share, double underflow) {}

  /** A matrix and its derivative. */
  private record Dual(WideMatrix value, @Nullable WideMatrix slope) {
    Dual times(Dual right, Monitor monitor) {
      return new Dual(
          right.value.blank().addProduct(value, right.value, monitor),
          slope == null || right.slope == null
              ? null
              : right
                  .value
                  .blank()
                  .addProduct(slope, right.value, monitor)
                  .addProduct(value, right.slope, monitor));
    }
  }

  private MatrixPowers() {}

  /** The predicted time for so many steps, in entries of a sparse iteration. */
  public static double costOfSteps(int states, double count) {
    double size = states + 1;
    return states > MAX_STATES
        ? Double.POSITIVE_INFINITY
        : COST_TO_START
            + (1 + Math.getExponent(count + 1))
                * size
                * size
                * (size * COST_PER_TERM + COST_PER_ENTRY);
  }

  /** The same for a time in which the fastest state would be left so many times. */
  public static double costOfTime(int states, long entries, double jumps) {
    return costOfSteps(states, Math.max(1 << LEAST_HALVINGS, 4 * jumps))
        + USUAL_DEGREE * (states + 1.0) * (entries * COST_PER_TERM + states * COST_PER_ENTRY);
  }

  /** Applies a map so many times. Its matrix is not negative, and no row sums to more than 1. */
  public static Result afterSteps(
      AffineMap step, @Nullable AffineMap slope, long count, Monitor monitor) {
    return result(
        raise(matrix(step, slope), vector(step, slope), count, monitor), (double) count, 0, 3);
  }

  /**
   * Solves {@code x' = A x + b} from time 0 to 1, where A is the generator of a chain that may be
   * left, with rates below 2^60.
   */
  public static Result afterUnitTime(AffineMap flow, @Nullable AffineMap slope, Monitor monitor) {
    double fastest = 0;
    for (int i = 0; i < flow.size(); i++) {
      fastest = Math.max(fastest, -flow.rows()[i][i].doubleValue());
    }
    if (!(fastest < 0x1p60)) {
      throw new IllegalArgumentException("a rate of " + fastest + " is too fast");
    }
    // Uniformised at this rate, a slice has one jump on average, and at least half of them stay.
    long slices = 1L << Math.max(LEAST_HALVINGS, Math.getExponent(fastest) + 2);
    Dual jump =
        matrix(
            flow.slice(Rational.ONE, Rational.of(slices)),
            slope == null ? null : slope.slice(Rational.ZERO, Rational.of(slices)));
    // By Bernstein's inequality, more jumps than this have a probability below 1e-300.
    double jumps = slices + 38 * Math.sqrt((double) slices) + 500;
    // The series omits paths with more than `degree` jumps in one slice. Where the jumps fall is
    // independent of where they lead, so those are at most this share of any event.
    double omitted = jumps;
    int degree = 0;
    while (omitted > TRUNCATION) {
      degree++;
      omitted *= jumps / slices / (degree + 1);
    }
    Dual end = raise(poissonMean(jump, degree, monitor), vector(flow, slope), slices, monitor);
    return result(end, jumps, 2 * omitted, 2 * degree + 3);
  }

  /** The powers up to a degree, weighted as 1/k!, by Horner's rule. */
  private static Dual poissonMean(Dual jump, int degree, Monitor monitor) {
    Rational total = Rational.ONE;
    Rational term = Rational.ONE;
    for (int k = degree; k > 0; k--) {
      term = term.multiply(Rational.of(k));
      total = total.add(term);
    }
    Rational weight = Rational.ONE.divide(total);
    Dual sum = new Dual(jump.value.blank(), jump.slope == null ? null : jump.slope.blank());
    sum.value.addToDiagonal(weight);
    for (int k = degree; k > 0; k--) {
      weight = weight.multiply(Rational.of(k));
      sum = jump.times(sum, monitor);
      sum.value.addToDiagonal(weight);
    }
    return sum;
  }

  private static Dual raise(Dual matrix, Dual start, long count, Monitor monitor) {
    Dual power = matrix;
    Dual values = start;
    int bits = Long.SIZE - Long.numberOfLeadingZeros(count);
    for (int bit = 0; bit < bits; bit++) {
      monitor.progress(bit, bits);
      power = bit == 0 ? power : power.times(power, monitor);
      values = ((count >> bit) & 1) == 0 ? values : power.times(values, monitor);
    }
    return values;
  }

  private static Result result(Dual end, double repeats, double truncation, int productsEach) {
    double[] values = end.value.firstColumn();
    int size = values.length - 1;
    return new Result(
        Arrays.copyOf(values, size),
        end.slope == null ? new double[size] : Arrays.copyOf(end.slope.firstColumn(), size),
        SLACK * repeats,
        SLACK * (end.value.error() + truncation + 0x1p-53),
        4 * Recurrence.LEAST_VALUE * (repeats + 1) * productsEach * values.length);
  }

  private static Dual matrix(AffineMap map, @Nullable AffineMap slope) {
    return new Dual(map.matrix(Rational.ONE), slope == null ? null : slope.matrix(Rational.ZERO));
  }

  private static Dual vector(AffineMap map, @Nullable AffineMap slope) {
    return new Dual(map.vector(Rational.ONE), slope == null ? null : slope.vector(Rational.ZERO));
  }
}
