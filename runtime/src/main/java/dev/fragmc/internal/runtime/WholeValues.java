package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;

/**
 * Finds the steps of a program that parameters of exactly 0 or 1 make whole numbers. Those are
 * exact in doubles, where an enclosure would leave their sign open. Not thread-safe.
 */
final class WholeValues {
  /** The product of two numbers of so many bits is exact. */
  private static final int MAX_BITS = 26;

  private final Program program;
  private final double[] values;

  WholeValues(Program program) {
    this.program = program;
    values = new double[program.size()];
    for (int step = 0; step < values.length; step++) {
      if (program.isConstant(step)) {
        Constant constant = program.constant(step);
        Rational value = constant.value();
        values[step] =
            !constant.isRounded() && value.isWhole() && value.bits() < MAX_BITS
                ? value.doubleValue()
                : Double.NaN;
      }
    }
  }

  void evaluate(Point point) {
    for (int step = 0; step < values.length; step++) {
      if (program.isOperation(step)) {
        values[step] =
            apply(program.op(step), values[program.left(step)], values[program.right(step)]);
      } else if (program.isParameter(step)) {
        int index = program.left(step);
        values[step] = point.isZeroOrOne(index) ? point.nearest(index) : Double.NaN;
      }
    }
  }

  /** An output's exact value, provided that nothing divides by zero; NaN if it is not known. */
  double output(int index) {
    return values[program.output(index)];
  }

  /** The same for each step. Do not change them. */
  double[] steps() {
    return values;
  }

  private static double apply(Op op, double left, double right) {
    if (op == Op.DIVIDE
        ? left == 0 && right != 0
        : op == Op.MULTIPLY && (left == 0 || right == 0)) {
      return 0;
    }
    double result = op.apply(left, right);
    boolean whole = op != Op.DIVIDE || left % right == 0;
    return whole && Math.abs(result) < (1 << MAX_BITS) ? result : Double.NaN;
  }
}
