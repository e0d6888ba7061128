package dev.fragmc.internal.algebra.incremental;

import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import java.util.BitSet;

/**
 * A program as instructions a·b+c and a/b, which round as its operations do. So one shape serves
 * for sums, differences and products, with no branch that cannot be foreseen, and a sum takes in a
 * product that nothing else uses. Thread-safe.
 */
public final class Instructions {
  private static final int QUOTIENT = -1;

  private final Cones cones;

  /** The constants in the cells of their steps, and after all steps 1, -1 and -0. */
  private final double[] constants;

  /** For each step, the cells of a, b and c; or of a and b, and {@link #QUOTIENT}. */
  private final int[] code;

  public Instructions(Cones all) {
    Program program = all.program();
    int one = program.size();
    constants = new double[one + 3];
    constants[one] = 1;
    constants[one + 1] = -1;
    constants[one + 2] = -0.0;
    code = new int[3 * one];
    BitSet takenIn = new BitSet();
    for (int step = 0; step < one; step++) {
      if (program.isConstant(step)) {
        constants[step] = program.constant(step).value().doubleValue();
      } else if (program.isOperation(step)) {
        int left = program.left(step);
        int right = program.right(step);
        int[] operands =
            switch (program.op(step)) {
              case ADD -> new int[] {right, one, left};
              case SUBTRACT -> new int[] {right, one + 1, left};
              case MULTIPLY -> new int[] {left, right, one + 2};
              case DIVIDE -> new int[] {left, right, QUOTIENT};
            };
        int product = isLoneProduct(all, left) ? left : right;
        if (program.op(step) == Op.ADD && isLoneProduct(all, product)) {
          takenIn.set(product);
          operands =
              new int[] {program.left(product), program.right(product), left + right - product};
        }
        System.arraycopy(operands, 0, code, 3 * step, 3);
      }
    }
    cones = new Cones(program, takenIn);
  }

  private static boolean isLoneProduct(Cones cones, int step) {
    return cones.program().isOperation(step)
        && cones.program().op(step) == Op.MULTIPLY
        && cones.uses(step) == 1;
  }

  /** The instructions that depend on each parameter. */
  Cones cones() {
    return cones;
  }

  /** Cells to run on, with 0 for every parameter. */
  double[] newCells() {
    return constants.clone();
  }

  /** Runs some instructions, and gives the sum of the sizes of their results. */
  double run(int[] steps, double[] cells) {
    double sizes = 0;
    for (int step : steps) {
      double a = cells[code[3 * step]];
      double b = cells[code[3 * step + 1]];
      int c = code[3 * step + 2];
      double value = c == QUOTIENT ? a / b : a * b + cells[c];
      cells[step] = value;
      sizes += Math.abs(value);
    }
    return sizes;
  }
}
