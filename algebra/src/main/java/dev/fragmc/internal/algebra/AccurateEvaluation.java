package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Evaluates a program's first output to about twelve digits or better, however badly it cancels and
 * however far it is from the range of a double. Not thread-safe.
 */
public final class AccurateEvaluation {
  private static final double ACCEPTED_ERROR = 1e-12;
  private static final long EXACT_BUDGET = 200_000;
  private static final Rational AGREEMENT = Rational.of(1, 1L << 60);
  private static final int CAREFUL_OPERATIONS = 5_000;
  private static final int MAX_DIGITS = 40_000;

  private final Program program;
  private final DoubleEvaluation doubles;

  public AccurateEvaluation(Program program) {
    this.program = program;
    doubles = new DoubleEvaluation(program);
  }

  /** The value in doubles, or NaN where they cannot be trusted. */
  public double quickly(double[] point) {
    double value = doubles.evaluate(point);
    return doubles.error() <= ACCEPTED_ERROR * Math.abs(value) ? value : Double.NaN;
  }

  /**
   * The value, which is marked exact if it could be had so cheaply.
   *
   * @throws ArithmeticException on a division by zero
   */
  public Constant at(Rational[] point) {
    Optional<Rational> exact = ExactEvaluation.within(program, point, EXACT_BUDGET);
    if (exact.isPresent()) {
      return new Constant(exact.get(), program.isExact());
    }
    double[] approximate = new double[point.length];
    int bits = 0;
    for (int i = 0; i < point.length; i++) {
      approximate[i] = point[i].doubleValue();
      bits = Math.max(bits, point[i].bits());
    }
    double value = quickly(approximate);
    if (!Double.isNaN(value)) {
      return new Constant(Rational.ofBinary(value), false);
    }
    return isZero(point)
        ? new Constant(Rational.ZERO, program.isExact())
        : new Constant(refine(point, 36 + bits / 3), false);
  }

  /**
   * The derivative by each parameter. Doubles serve unless they cannot be trusted, or {@code
   * careful} asks for full accuracy in derivatives that are tiny beside the value.
   */
  public double[] gradient(double[] approximate, Supplier<Rational[]> exact, boolean careful) {
    double[] gradient = new double[approximate.length];
    if (!Double.isNaN(quickly(approximate))
        && !(careful && program.operations() < CAREFUL_OPERATIONS)) {
      doubles.gradient(gradient);
      if (doubles.isGradientAccurate()) {
        return gradient;
      }
    }
    Program derivatives = Derivatives.of(program);
    // A derivative of exactly 0 shows as noise that shrinks with the precision, until it
    // underflows.
    for (int digits = 60; digits < MAX_DIGITS; digits *= 3) {
      double[] previous = gradient;
      gradient =
          derivatives.run(new DecimalEvaluation(exact.get(), new MathContext(digits))).stream()
              .skip(1)
              .mapToDouble(value -> Double.parseDouble(value.toString()) + 0.0)
              .toArray();
      if (digits > 60 && Arrays.equals(previous, gradient)) {
        break;
      }
    }
    return gradient;
  }

  /** Decides by residues, in which no precision is lost, whether the value is exactly zero. */
  private boolean isZero(Rational[] point) {
    PrimeField field = PrimeField.FIRST;
    record Fraction(long top, long bottom) {}
    return program
            .run(
                new Arithmetic<Fraction>() {
                  @Override
                  public Fraction constant(Constant constant) {
                    return of(constant.value());
                  }

                  @Override
                  public Fraction parameter(int index) {
                    return of(point[index]);
                  }

                  private Fraction of(Rational value) {
                    return new Fraction(field.of(value), field.one());
                  }

                  @Override
                  public Fraction apply(Op op, Fraction a, Fraction b) {
                    if (op == Op.DIVIDE) {
                      if (b.top == 0) {
                        throw new ArithmeticException("division by zero");
                      }
                      return new Fraction(
                          field.multiply(a.top, b.bottom), field.multiply(a.bottom, b.top));
                    }
                    long top =
                        op == Op.MULTIPLY
                            ? field.multiply(a.top, b.top)
                            : field.apply(
                                op,
                                field.multiply(a.top, b.bottom),
                                field.multiply(b.top, a.bottom));
                    return new Fraction(top, field.multiply(a.bottom, b.bottom));
                  }
                })
            .get(0)
            .top
        == 0;
  }

  /** Raises the precision until two runs agree on a value, which is known not to be zero. */
  private Rational refine(Rational[] point, int firstDigits) {
    Rational previous = Rational.ZERO;
    for (int digits = firstDigits; digits <= Math.max(MAX_DIGITS, 4 * firstDigits); digits *= 2) {
      Rational next = withPrecision(point, new MathContext(digits));
      if (next.subtract(previous).abs().compareTo(next.abs().multiply(AGREEMENT)) < 0) {
        return next;
      }
      previous = next;
    }
    throw Failures.limit(
        "the formula cancels by more than " + Words.count(MAX_DIGITS, "digit") + " at this point");
  }

  /** The value with so many digits, or zero where they are too few to get one. */
  private Rational withPrecision(Rational[] point, MathContext precision) {
    BigDecimal value;
    try {
      value = program.run(new DecimalEvaluation(point, precision)).get(0);
    } catch (ArithmeticException divisorCancelled) {
      return Rational.ZERO;
    }
    if (Math.abs((long) value.precision() - value.scale()) > Rational.MAX_LITERAL_DIGITS) {
      throw Failures.limit(
          "the value's decimal exponent is beyond " + Words.grouped(Rational.MAX_LITERAL_DIGITS));
    }
    return Rational.of(value.round(new MathContext(30)));
  }
}
