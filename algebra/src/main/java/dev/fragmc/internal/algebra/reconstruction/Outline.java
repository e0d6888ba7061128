package dev.fragmc.internal.algebra.reconstruction;

import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What one pass over a program tells of the polynomial that it computes, if it divides by constants
 * alone: a bound on the degrees of each step, and an estimate of the length of the coefficients.
 */
final class Outline {
  private final Program program;
  private final int[] variables;
  private final long[] boxes;
  private long terms;
  private double coefficientBits;

  private Outline(Program program) {
    this.program = program;
    variables = program.usedParameters().stream().toArray();
    boxes = new long[program.size()];
  }

  /** Null if the program is no polynomial in few variables, or may have more than so many terms. */
  static @Nullable Outline of(Program program, int maxTerms) {
    for (int step = 0; step < program.size(); step++) {
      if (program.isOperation(step)
          && program.op(step) == Op.DIVIDE
          && !program.isConstant(program.right(step))) {
        return null;
      }
    }
    Outline outline = new Outline(program);
    if (outline.variables.length > Boxes.VARIABLES || !outline.boundDegrees(maxTerms)) {
      return null;
    }
    outline.lengthenRows();
    outline.estimateCoefficients();
    return outline;
  }

  private boolean boundDegrees(int maxTerms) {
    for (int step = 0; step < boxes.length; step++) {
      boxes[step] = boxOf(step);
      if (!Boxes.isValid(boxes[step]) || Boxes.size(boxes[step]) > maxTerms) {
        return false;
      }
      terms += Boxes.size(boxes[step]);
    }
    return true;
  }

  private long boxOf(int step) {
    if (!program.isOperation(step)) {
      return program.isConstant(step)
          ? Boxes.POINT
          : Boxes.ofVariable(Arrays.binarySearch(variables, program.left(step)));
    }
    long left = boxes[program.left(step)];
    long right = boxes[program.right(step)];
    return program.op(step).isAdditive() ? Boxes.ofSum(left, right) : Boxes.ofProduct(left, right);
  }

  /** Puts first the variable with the highest degrees, as few long rows are the fastest. */
  private void lengthenRows() {
    int first = 0;
    long highest = 0;
    for (int variable = 0; variable < variables.length; variable++) {
      long total = 0;
      for (long box : boxes) {
        total += Boxes.degree(box, variable);
      }
      if (total > highest) {
        first = variable;
        highest = total;
      }
    }
    if (first != 0) {
      int parameter = variables[first];
      variables[first] = variables[0];
      variables[0] = parameter;
      for (int step = 0; step < boxes.length; step++) {
        boxes[step] = Boxes.withFirst(boxes[step], first);
      }
    }
  }

  /**
   * The sum of the coefficients' sizes is at most the program's value with every sign made a plus
   * and every variable 1. Of two denominators in a sum, the longer is taken to contain the other.
   */
  private void estimateCoefficients() {
    double[] sizes = new double[boxes.length];
    float[] denominatorBits = new float[boxes.length];
    for (int step = 0; step < boxes.length; step++) {
      estimate(step, sizes, denominatorBits);
    }
    double size = sizes[program.output(0)];
    double denominator = denominatorBits[program.output(0)];
    coefficientBits =
        Double.isFinite(size)
            ? denominator + Math.max(0, Math.getExponent(size) + 1)
            : Double.POSITIVE_INFINITY;
  }

  private void estimate(int step, double[] sizes, float[] denominatorBits) {
    if (program.isParameter(step)) {
      sizes[step] = 1;
    } else if (program.isConstant(step)) {
      Rational value = program.constant(step).value();
      sizes[step] = Math.abs(value.doubleValue());
      denominatorBits[step] = value.denominator().bitLength() - 1f;
    } else {
      int left = program.left(step);
      int right = program.right(step);
      Op op = program.op(step);
      sizes[step] = (op.isAdditive() ? Op.ADD : op).apply(sizes[left], sizes[right]);
      float added =
          op == Op.DIVIDE
              ? program.constant(right).value().numerator().bitLength()
              : denominatorBits[right];
      denominatorBits[step] =
          op.isAdditive() ? Math.max(denominatorBits[left], added) : denominatorBits[left] + added;
    }
  }

  Program program() {
    return program;
  }

  /** The parameter that each variable of the boxes is. */
  int[] variables() {
    return variables;
  }

  long[] boxes() {
    return boxes;
  }

  /** How many coefficients all steps have together. */
  long terms() {
    return terms;
  }

  long box(int step) {
    return boxes[step];
  }

  /** The box of the program's first output. */
  long box() {
    return boxes[program.output(0)];
  }

  /** About how long the coefficients are when written over their common denominator. */
  double coefficientBits() {
    return coefficientBits;
  }
}
