package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Monitor;
import java.math.MathContext;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Evaluates a program's first output to about twelve digits or better, however badly it cancels and
 * however far it is from the range of a double. Not thread-safe.
 */
public final class AccurateEvaluation {
  /** An exact formula is worked out to more digits than a double has. */
  private static final double FULL_ACCURACY = 0x1p-60;

  private static final int CAREFUL_OPERATIONS = 5_000;
  private static final int MAX_DIGITS = 40_000;

  private final Program program;
  private final DoubleEvaluation doubles;

  private final Monitor monitor;
  private final Refinements refinements;

  public AccurateEvaluation(Program program) {
    this(program, Monitor.silent());
  }

  public AccurateEvaluation(Program program, Monitor monitor) {
    this.monitor = monitor;
    refinements = new Refinements(program, monitor);
    this.program = program;
    doubles = new DoubleEvaluation(program);
  }

  /** The value in doubles, or NaN where they cannot be trusted. */
  public double quickly(double[] point) {
    double value = doubles.evaluate(point);
    return Double.isFinite(value) && doubles.error() <= Accuracy.TARGET * Math.abs(value)
        ? value
        : Double.NaN;
  }

  /**
   * The value, which is marked exact if it could be had so cheaply. Its error may be an estimate,
   * so it is not for decisions: those are {@link FormulaOrder}'s.
   *
   * @throws TooClose if the program's rounded constants cancel here
   * @throws ArithmeticException on a division by zero
   */
  public Constant at(Rational[] point) {
    Optional<Constant> exact =
        ExactEvaluation.outputsWithin(program, point, Refinements.EXACT_BUDGET)
            .map(outputs -> outputs.get(0))
            .filter(this::isAccurate);
    if (exact.isPresent()) {
      return exact.get();
    }
    double value = quickly(Arrays.stream(point).mapToDouble(Rational::doubleValue).toArray());
    return Double.isNaN(value)
        ? refinements.first(this::isAccurate, point, Rational.ZERO)
        : value == 0
            ? Constant.adjusted(Rational.ZERO)
            : Constant.rounded(Rational.ofBinary(value), Accuracy.TARGET);
  }

  private boolean isAccurate(Constant value) {
    return program.error() > 0
        ? Accuracy.suffices(value, program.error())
        : !value.isSignUnknown() && value.error() <= FULL_ACCURACY;
  }

  /**
   * The derivative by each parameter. Doubles serve unless they cannot be trusted, or {@code
   * careful} asks for full accuracy in derivatives that are tiny beside the value.
   */
  public double[] gradient(double[] approximate, Supplier<Rational[]> exact, boolean careful) {
    double[] gradient = new double[approximate.length];
    BitSet doubtful = null;
    if (!Double.isNaN(quickly(approximate))
        && !(careful && program.operations() < CAREFUL_OPERATIONS)) {
      doubles.gradient(gradient);
      doubtful = doubles.doubtfulDerivatives();
      if (doubtful.isEmpty()) {
        return gradient;
      }
    }
    BitSet vanishing = VanishingDerivatives.of(program, exact.get(), monitor);
    if (doubtful != null && doubtful.stream().allMatch(vanishing::get)) {
      return withZeros(gradient, vanishing);
    }
    Program derivatives = Derivatives.of(program);

    for (int digits = 60; digits < MAX_DIGITS; digits *= 3) {
      double[] previous = gradient;
      gradient =
          derivatives
              .run(new DecimalEvaluation(exact.get(), new MathContext(digits)), monitor)
              .stream()
              .skip(1)
              .mapToDouble(value -> Double.parseDouble(value.toString()) + 0.0)
              .toArray();
      withZeros(gradient, vanishing);
      if (digits > 60 && Arrays.equals(previous, gradient)) {
        break;
      }
    }
    return gradient;
  }

  private static double[] withZeros(double[] gradient, BitSet vanishing) {
    vanishing.stream().forEach(parameter -> gradient[parameter] = 0);
    return gradient;
  }
}
