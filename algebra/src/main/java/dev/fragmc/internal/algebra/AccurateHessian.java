package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The second derivatives of a program's first output at one point, each to a double's digits
 * however its terms cancel. Pairs of doubles prove most of them. Residues then find those that are
 * exactly 0, and the rest get ever more bits. Rounded constants are taken as they are, as in a
 * gradient.
 */
public final class AccurateHessian {
  private static final double FULL_ACCURACY = 0x1p-56;
  private static final int FIRST_BITS = 192;
  private static final int MAX_BITS = 1 << 17;
  private static final int KEPT_BITS = 64;

  private record Pairs(Rational[] point) implements Arithmetic<double[]> {
    @Override
    public double[] constant(Constant constant) {
      double[] number = new double[DoubleBalls.WIDTH];
      DoubleBalls.set(number, 0, Constant.of(constant.value()));
      return number;
    }

    @Override
    public double[] parameter(int index) {
      return constant(Constant.of(point[index]));
    }

    @Override
    public double[] apply(Op op, double[] left, double[] right) {
      double[] result = new double[DoubleBalls.WIDTH];
      DoubleBalls.apply(op, left, 0, right, 0, result, 0);
      return result;
    }
  }

  private record Balls(Rational[] point, int bits) implements Arithmetic<Ball> {
    @Override
    public Ball constant(Constant constant) {
      return Ball.of(Constant.of(constant.value()), bits);
    }

    @Override
    public Ball parameter(int index) {
      return constant(Constant.of(point[index]));
    }

    @Override
    public Ball apply(Op op, Ball left, Ball right) {
      return left.apply(op, right, bits);
    }
  }

  /** Two primes make a 0 as certain as the sharing of nodes is. */
  private record BothResidues(Residues first, Residues second)
      implements Arithmetic<List<Residues.Quotient>> {
    @Override
    public List<Residues.Quotient> constant(Constant constant) {
      return List.of(first.constant(constant), second.constant(constant));
    }

    @Override
    public List<Residues.Quotient> parameter(int index) {
      return List.of(first.parameter(index), second.parameter(index));
    }

    @Override
    public List<Residues.Quotient> apply(
        Op op, List<Residues.Quotient> a, List<Residues.Quotient> b) {
      return List.of(first.apply(op, a.get(0), b.get(0)), second.apply(op, a.get(1), b.get(1)));
    }
  }

  private final Program program;
  private final int[] among;
  private final Monitor monitor;

  /** NaN where an entry is still open. */
  private final double[][] entries;

  private AccurateHessian(Program program, int[] among, Monitor monitor) {
    this.program = program;
    this.among = among;
    this.monitor = monitor;
    entries = new double[among.length][among.length];
    Arrays.stream(entries).forEach(row -> Arrays.fill(row, Double.NaN));
  }

  /**
   * The derivative by each two of some parameters.
   *
   * @throws ArithmeticException on a division by zero
   */
  public static double[][] of(Program program, Rational[] point, int[] among, Monitor monitor) {
    AccurateHessian work = new AccurateHessian(program, among, monitor);
    work.settle(
        new Pairs(point),
        number -> DoubleBalls.isWithin(FULL_ACCURACY, number, 0) ? number[0] : Double.NaN);
    work.settle(
        new BothResidues(
            new Residues(PrimeField.FIRST, point), new Residues(PrimeField.SECOND, point)),
        pair -> pair.get(0).top() == 0 && pair.get(1).top() == 0 ? 0 : Double.NaN);
    for (int bits = FIRST_BITS; work.isOpen(); bits *= 3) {
      if (bits > MAX_BITS) {
        throw Failures.limit(
            "the second derivatives cancel in more than " + Words.grouped(MAX_BITS) + " bits");
      }
      try {
        work.settle(new Balls(point, bits), AccurateHessian::nearest);
      } catch (TooClose divisor) {
        // It is not 0, or the residues would have shown that; more bits will tell it from 0.
      }
    }
    return work.entries;
  }

  private static double nearest(Ball ball) {
    Constant number = ball.toConstant(KEPT_BITS);
    return !number.isSignUnknown() && number.error() <= FULL_ACCURACY
        ? number.value().doubleValue() + 0.0
        : Double.NaN;
  }

  private boolean isOpen() {
    return Arrays.stream(entries).anyMatch(AccurateHessian::hasOpen);
  }

  private static boolean hasOpen(double[] row) {
    return Arrays.stream(row).anyMatch(Double::isNaN);
  }

  /** Fills in the open entries for which an arithmetic's result is good for a double, not NaN. */
  private <T> void settle(Arithmetic<T> arithmetic, ToDoubleFunction<T> proved) {
    if (!isOpen()) {
      return;
    }
    T one = arithmetic.constant(Constant.ONE);
    BitSet free = new BitSet();
    IntStream.range(0, among.length)
        .filter(i -> hasOpen(entries[i]))
        .forEach(i -> free.set(among[i]));
    SecondOrder<T> sweeps =
        new SecondOrder<>(program, arithmetic, List.of(one), free::get, monitor);
    for (int i = 0; i < among.length; i++) {
      if (!hasOpen(entries[i])) {
        continue;
      }
      int moved = among[i];
      List<@Nullable T> row = sweeps.along(parameter -> parameter == moved ? one : null).gradient();
      for (int j = 0; j < among.length; j++) {
        if (Double.isNaN(entries[i][j])) {
          T entry = row.get(among[j]);
          entries[i][j] = entry == null ? 0 : proved.applyAsDouble(entry);
          entries[j][i] = entries[i][j];
        }
      }
    }
  }
}
