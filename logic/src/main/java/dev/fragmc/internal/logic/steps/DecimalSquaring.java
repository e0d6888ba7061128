package dev.fragmc.internal.logic.steps;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.InputErrors;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.Recurrence;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Takes very many steps in a small chain by squaring its matrix in wide decimals, where {@link
 * DenseChain} has too few digits or too small a range.
 */
final class DecimalSquaring {
  /**
   * Beyond the digits of the result: the count of steps magnifies each rounding up to 2^62 times.
   */
  private static final int GUARD_DIGITS = 30;

  /** Smaller entries are dropped, before their exponents overflow. */
  private static final BigDecimal NEGLIGIBLE = new BigDecimal("1e-5000");

  /** The dropped entries may matter to a result whose binary exponent is less than this. */
  private static final int LEAST_MAGNITUDE = -15_000;

  private final Context context;
  private final MathContext wide;
  private final int digits;

  DecimalSquaring(Context context) {
    this.context = context;
    digits = Math.max(30, context.circuit().rounding().bits() * 3 / 10);
    wide = new MathContext(digits + GUARD_DIGITS);
  }

  /** The values of the moving states, in order, after so many steps; all nodes are constants. */
  int[] run(int[] start, BitSet moving, int @Nullable [] rewards, long count) {
    Matrix matrix = context.chain().matrix();
    int[] states = moving.stream().toArray();
    // The last coordinate is always 1, and carries what a step adds.
    int last = states.length;
    BigDecimal[][] power = new BigDecimal[last + 1][last + 1];
    BigDecimal[][] values = new BigDecimal[last + 1][1];
    Arrays.stream(power).forEach(row -> Arrays.fill(row, BigDecimal.ZERO));
    power[last][last] = BigDecimal.ONE;
    values[last][0] = BigDecimal.ONE;
    for (int i = 0; i < last; i++) {
      values[i][0] = decimal(start[states[i]]);
      power[i][last] = rewards == null ? BigDecimal.ZERO : decimal(rewards[states[i]]);
      for (int e = matrix.start(states[i]); e < matrix.end(states[i]); e++) {
        BigDecimal weight = decimal(matrix.weight(e));
        int j = Arrays.binarySearch(states, matrix.target(e));
        if (j >= 0) {
          power[i][j] = weight;
        } else {
          power[i][last] =
              power[i][last].add(weight.multiply(decimal(start[matrix.target(e)])), wide);
        }
      }
    }
    for (long left = count; left > 0; left >>= 1) {
      values = (left & 1) == 0 ? values : product(power, values);
      power = product(power, power);
    }
    Circuit circuit = context.circuit();
    InputErrors given = InputErrors.of(circuit, start);
    double share =
        Math.expm1(
            count * InputErrors.worstShare(circuit, matrix.weightsOf(moving))
                + given.relative()
                + (rewards == null
                    ? 0
                    : InputErrors.worstShare(circuit, States.within(rewards, moving)))
                + Math.pow(10, 2 - digits));
    return Arrays.stream(values, 0, last)
        .map(row -> Rational.of(row[0].round(new MathContext(digits))))
        .mapToInt(
            value ->
                circuit.constant(
                    (value.magnitude() < LEAST_MAGNITUDE || value.signum() == 0
                            ? Constant.within(value, Recurrence.LEAST_VALUE)
                            : Constant.rounded(value, share))
                        .widened(given.absolute())))
        .toArray();
  }

  private BigDecimal decimal(int node) {
    return context.circuit().constantAt(node).value().toDecimal(wide);
  }

  private BigDecimal[][] product(BigDecimal[][] a, BigDecimal[][] b) {
    BigDecimal[][] product = new BigDecimal[a.length][b[0].length];
    for (int i = 0; i < a.length; i++) {
      context.monitor().check();
      for (int j = 0; j < b[0].length; j++) {
        BigDecimal sum = BigDecimal.ZERO;
        for (int k = 0; k < b.length; k++) {
          if (a[i][k].signum() != 0 && b[k][j].signum() != 0) {
            sum = sum.add(a[i][k].multiply(b[k][j]), wide);
          }
        }
        product[i][j] = sum.abs().compareTo(NEGLIGIBLE) < 0 ? BigDecimal.ZERO : sum;
      }
    }
    return product;
  }
}
