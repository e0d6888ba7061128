package dev.fragmc.internal.algebra;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Evaluates and differentiates a program's first output in doubles. Not thread-safe. */
public final class DoubleEvaluation {
  /** A sum this much smaller than its operands has lost half its digits. */
  private static final double CANCELLED = 1e-8;

  /** A derivative this much smaller than its terms has about nine digits left. */
  private static final double CANCELLED_IN_DERIVATIVE = 1e-7;

  private static final double[] FIRST_OUTPUT = {1};

  private final Program program;
  private final double[] values;
  private final double[] adjoints;
  private double @Nullable [] exact;

  public DoubleEvaluation(Program program) {
    this.program = program;
    values = new double[program.size()];
    adjoints = new double[program.size()];
    for (int step = 0; step < values.length; step++) {
      if (program.isConstant(step)) {
        values[step] = program.constant(step).value().doubleValue();
      }
    }
  }

  public double evaluate(double[] point) {
    return evaluate(point, null);
  }

  /**
   * The same where some steps are known to be exact, so that a 0 among them is no cause for doubt.
   *
   * @param known the exact value of each step at this point, or NaN
   */
  public double evaluate(double[] point, double @Nullable [] known) {
    exact = known;
    for (int step = 0; step < values.length; step++) {
      if (known != null && !Double.isNaN(known[step])) {
        values[step] = known[step];
      } else if (program.isOperation(step)) {
        values[step] =
            program.op(step).apply(values[program.left(step)], values[program.right(step)]);
      } else if (program.isParameter(step)) {
        values[step] = point[program.left(step)];
      }
    }
    return values[program.output(0)];
  }

  /** Any output of the last evaluation. */
  public double output(int index) {
    return values[program.output(index)];
  }

  /** The partial derivatives at the last point, by one reverse sweep (Linnainmaa 1976). */
  public void gradient(double[] derivatives) {
    sweepBack(FIRST_OUTPUT);
    Arrays.fill(derivatives, 0);
    for (int step = 0; step < values.length; step++) {
      if (program.isParameter(step)) {
        derivatives[program.left(step)] = adjoints[step];
      }
    }
  }

  /** Adds the partial derivatives of a weighted sum of all outputs. */
  public void addGradient(double[] weights, double[] derivatives) {
    sweepBack(weights);
    for (int step = 0; step < values.length; step++) {
      if (program.isParameter(step)) {
        derivatives[program.left(step)] += adjoints[step];
      }
    }
  }

  /**
   * The rounding error of the last evaluation, to first order: each step's error times its effect
   * on the output. Infinite where first order says nothing, after underflow or heavy cancellation.
   */
  public double error() {
    sweepBack(FIRST_OUTPUT);
    double sum = 0;
    for (int step = 0; step < values.length; step++) {
      if (exact != null && !Double.isNaN(exact[step])) {
        continue;
      }
      if (isSuspect(step)) {
        return Double.POSITIVE_INFINITY;
      }
      sum += Math.abs(adjoints[step] * values[step]);
    }
    return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum * 0x1p-53;
  }

  private boolean isSuspect(int step) {
    if (program.isConstant(step) && (values[step] == 0 || program.error() > Accuracy.WORST)) {
      return !program.constant(step).equals(Constant.ZERO);
    }
    return !Scalars.inRange(values[step])
        || (program.isOperation(step)
            && program.op(step).isAdditive()
            && Math.abs(values[step]) < CANCELLED * Math.abs(values[program.left(step)]));
  }

  private void sweepBack(double[] weights) {
    Arrays.fill(adjoints, 0);
    for (int i = 0; i < weights.length; i++) {
      adjoints[program.output(i)] += weights[i];
    }
    for (int step = values.length - 1; step >= 0; step--) {
      if (!program.isOperation(step)) {
        continue;
      }
      int left = program.left(step);
      int right = program.right(step);
      double adjoint = adjoints[step];
      switch (program.op(step)) {
        case ADD -> {
          adjoints[left] += adjoint;
          adjoints[right] += adjoint;
        }
        case SUBTRACT -> {
          adjoints[left] += adjoint;
          adjoints[right] -= adjoint;
        }
        case MULTIPLY -> {
          adjoints[left] += adjoint * values[right];
          adjoints[right] += adjoint * values[left];
        }
        case DIVIDE -> {
          adjoints[left] += adjoint / values[right];
          adjoints[right] -= adjoint / values[right] * values[step];
        }
      }
    }
  }

  /**
   * Whether the last {@link #gradient} kept its digits. The derivative of a/(a+f) by a is a
   * difference of two terms that nearly cancel when f is tiny, though the value is accurate.
   */
  public boolean isGradientAccurate() {
    return doubtfulDerivatives().isEmpty();
  }

  /** The parameters whose derivatives did not. */
  BitSet doubtfulDerivatives() {
    BitSet doubtful = new BitSet();
    double[] sizes = new double[values.length];
    sizes[program.output(0)] = 1;
    for (int step = values.length - 1; step >= 0; step--) {
      if (program.isParameter(step)
          && sizes[step] * CANCELLED_IN_DERIVATIVE > Math.abs(adjoints[step])) {
        doubtful.set(program.left(step));
      }
      if (!program.isOperation(step)) {
        continue;
      }
      int left = program.left(step);
      int right = program.right(step);
      switch (program.op(step)) {
        case ADD, SUBTRACT -> {
          sizes[left] += sizes[step];
          sizes[right] += sizes[step];
        }
        case MULTIPLY -> {
          sizes[left] += sizes[step] * Math.abs(values[right]);
          sizes[right] += sizes[step] * Math.abs(values[left]);
        }
        case DIVIDE -> {
          sizes[left] += sizes[step] / Math.abs(values[right]);
          sizes[right] += sizes[step] * Math.abs(values[step] / values[right]);
        }
      }
    }
    return doubtful;
  }
}
