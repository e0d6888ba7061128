package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Monitor;
import java.util.BitSet;
import java.util.List;

/**
 * Finds the derivatives that are exactly 0 at a point, which in rounded numbers show as noise at
 * any precision. Like the circuit's test of equality, it works modulo two random primes.
 */
final class VanishingDerivatives {
  private VanishingDerivatives() {}

  /** The parameters by which the first output's derivative vanishes; none if it divides by 0. */
  static BitSet of(Program program, Rational[] point, Monitor monitor) {
    BitSet vanishing = new BitSet();
    vanishing.set(0, point.length);
    for (PrimeField field : List.of(PrimeField.FIRST, PrimeField.SECOND)) {
      long[] values = new long[program.size()];
      long[] inverses = new long[program.size()];
      if (!evaluate(program, point, field, values, inverses, monitor)) {
        return new BitSet();
      }
      long[] adjoints = sweepBack(program, field, values, inverses);
      for (int step = 0; step < values.length; step++) {
        if (program.isParameter(step) && adjoints[step] != 0) {
          vanishing.clear(program.left(step));
        }
      }
    }
    return vanishing;
  }

  /** Fills in each step's value and each divisor's inverse, and says whether all have one. */
  private static boolean evaluate(
      Program program,
      Rational[] point,
      PrimeField field,
      long[] values,
      long[] inverses,
      Monitor monitor) {
    for (int step = 0; step < values.length; step++) {
      if (step % 4096 == 0) {
        monitor.check();
      }
      if (!program.isOperation(step)) {
        values[step] =
            field.of(
                program.isConstant(step)
                    ? program.constant(step).value()
                    : point[program.left(step)]);
        continue;
      }
      int right = program.right(step);
      if (program.op(step) != Op.DIVIDE) {
        values[step] = field.apply(program.op(step), values[program.left(step)], values[right]);
      } else if (values[right] == 0) {
        return false;
      } else {
        inverses[right] = inverses[right] != 0 ? inverses[right] : field.inverse(values[right]);
        values[step] = field.multiply(values[program.left(step)], inverses[right]);
      }
    }
    return true;
  }

  private static long[] sweepBack(
      Program program, PrimeField field, long[] values, long[] inverses) {
    long[] adjoints = new long[values.length];
    adjoints[program.output(0)] = field.one();
    for (int step = values.length - 1; step >= 0; step--) {
      if (program.isOperation(step)) {
        int left = program.left(step);
        int right = program.right(step);
        Op op = program.op(step);
        long toLeft =
            op.isAdditive()
                ? adjoints[step]
                : field.multiply(
                    adjoints[step], op == Op.MULTIPLY ? values[right] : inverses[right]);
        long toRight =
            op.isAdditive()
                ? adjoints[step]
                : op == Op.MULTIPLY
                    ? field.multiply(adjoints[step], values[left])
                    : field.multiply(toLeft, values[step]);
        adjoints[left] = field.add(adjoints[left], toLeft);
        adjoints[right] =
            op == Op.ADD || op == Op.MULTIPLY
                ? field.add(adjoints[right], toRight)
                : field.subtract(adjoints[right], toRight);
      }
    }
    return adjoints;
  }
}
