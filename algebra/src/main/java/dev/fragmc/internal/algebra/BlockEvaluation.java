package dev.fragmc.internal.algebra;

import java.util.Arrays;

/**
 * Evaluates a program at a block of points at once, in doubles with proved error bounds. Each step
 * is a plain loop over the points, which the compiler turns into vector instructions. Not
 * thread-safe.
 */
public final class BlockEvaluation {
  /** Covers the roundings in the computation of a bound itself. */
  private static final double SLACK = 1 + 0x1p-49;

  private static final double ROUNDING = 0x1p-53 * SLACK;

  /** Covers underflow. */
  private static final double FLOOR = 1e-300;

  /** An error is at least one rounding of its value, so this many cover that of an end too. */
  private static final double RADII = 3;

  private final Program program;
  private final double[][] values;
  private final double[][] errors;

  /** For blocks of so many points. */
  public BlockEvaluation(Program program, int width) {
    this.program = program;
    values = new double[program.size()][width];
    errors = new double[program.size()][width];
    for (int step = 0; step < values.length; step++) {
      if (program.isConstant(step)) {
        Enclosure around = Enclosure.around(program.constant(step));
        double value = program.constant(step).value().doubleValue();
        Arrays.fill(values[step], value);
        Arrays.fill(
            errors[step], SLACK * Math.max(around.high() - value, value - around.low()) + FLOOR);
      }
    }
  }

  /**
   * Moves to a block, which has a row for each parameter with the doubles nearest to its values.
   */
  public void evaluate(double[][] block) {
    for (int step = 0; step < values.length; step++) {
      int a = program.left(step);
      int b = program.right(step);
      if (program.isParameter(step)) {
        values[step] = block[a];
        rounded(block[a], errors[step]);
      } else if (program.isOperation(step)) {
        Op op = program.op(step);
        if (op.isAdditive()) {
          double sign = op == Op.ADD ? 1 : -1;
          add(values[a], errors[a], sign, values[b], errors[b], values[step], errors[step]);
        } else if (op == Op.MULTIPLY) {
          multiply(values[a], errors[a], values[b], errors[b], values[step], errors[step]);
        } else {
          divide(values[a], errors[a], values[b], errors[b], values[step], errors[step]);
        }
      }
    }
  }

  /** An output at one of the points, or NaN unless it is proved to meet the {@link Accuracy}. */
  public double accurate(int output, int point) {
    double value = values[program.output(output)][point];
    double error = errors[program.output(output)][point];
    return Double.isFinite(value) && error <= Accuracy.TARGET * Math.abs(value)
        ? value
        : Double.NaN;
  }

  /** Encloses an output at one of the points; an end may be NaN where nothing is known. */
  public Enclosure enclosure(int output, int point) {
    double value = values[program.output(output)][point];
    double radius = RADII * errors[program.output(output)][point];
    return new Enclosure(value - radius, value + radius);
  }

  /** Marks the points at which an output is not proved to be strictly within a range. */
  public void doubtOutside(int output, Enclosure range, boolean[] doubtful) {
    double[] v = values[program.output(output)];
    double[] e = errors[program.output(output)];
    double low = range.low();
    double high = range.high();
    for (int i = 0; i < v.length; i++) {
      if (!(v[i] - RADII * e[i] > low && v[i] + RADII * e[i] < high)) {
        doubtful[i] = true;
      }
    }
  }

  private static void rounded(double[] v, double[] e) {
    for (int i = 0; i < e.length; i++) {
      e[i] = ROUNDING * Math.abs(v[i]) + FLOOR;
    }
  }

  private static void add(
      double[] a, double[] ea, double sign, double[] b, double[] eb, double[] v, double[] e) {
    for (int i = 0; i < v.length; i++) {
      v[i] = a[i] + sign * b[i];
    }
    for (int i = 0; i < v.length; i++) {
      e[i] = SLACK * (ea[i] + eb[i]) + ROUNDING * Math.abs(v[i]);
    }
  }

  private static void multiply(
      double[] a, double[] ea, double[] b, double[] eb, double[] v, double[] e) {
    for (int i = 0; i < v.length; i++) {
      v[i] = a[i] * b[i];
    }
    for (int i = 0; i < v.length; i++) {
      e[i] = (Math.abs(a[i]) + ea[i]) * eb[i] + Math.abs(b[i]) * ea[i];
    }
    round(v, e);
  }

  private static void divide(
      double[] a, double[] ea, double[] b, double[] eb, double[] v, double[] e) {
    for (int i = 0; i < v.length; i++) {
      v[i] = a[i] / b[i];
    }
    // A divisor that may be 0 makes the error infinite.
    for (int i = 0; i < v.length; i++) {
      e[i] = (ea[i] + Math.abs(v[i]) * eb[i]) / Math.max(0, Math.abs(b[i]) - eb[i]);
    }
    round(v, e);
  }

  private static void round(double[] v, double[] e) {
    for (int i = 0; i < v.length; i++) {
      e[i] = SLACK * e[i] + ROUNDING * Math.abs(v[i]) + FLOOR;
    }
  }
}
