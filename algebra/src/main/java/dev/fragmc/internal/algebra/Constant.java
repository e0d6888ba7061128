package dev.fragmc.internal.algebra;

import dev.fragmc.internal.algebra.WideNumbers.Wide;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/**
 * A number, with a bound on how far the true one may be from it.
 *
 * @param exact false if it was rounded, or comes from a row that was scaled
 * @param error the bound: relative to the value, or absolute where the value is 0
 */
public record Constant(Rational value, boolean exact, double error) {
  public static final Constant ZERO = of(Rational.ZERO);
  public static final Constant ONE = of(Rational.ONE);

  /** A rounded constant is written with at least so many digits, which tells it from the others. */
  public static final int WRITTEN_DIGITS = 17;

  /** Assumed for a rounded number from a file that states no bound. */
  public static final double UNSTATED_ERROR = 1e-11;

  private static final int MAX_WRITTEN_DIGITS = 70;

  /** Covers the rounding of the few operations that compute a bound. */
  private static final double SLACK = 1 + 0x1p-46;

  static final double LEAST_ERROR = 0x1p-1000;

  public static Constant of(Rational value) {
    return new Constant(value, true, 0);
  }

  public static Constant of(long whole) {
    return of(Rational.of(whole));
  }

  /** A number that stands in place of the one written. Decisions take it as it is. */
  public static Constant adjusted(Rational value) {
    return new Constant(value, false, 0);
  }

  /** A number other than 0 that is off by at most this share of itself. */
  public static Constant rounded(Rational value, double relativeError) {
    return new Constant(
        value,
        false,
        Double.isNaN(relativeError)
            ? Double.POSITIVE_INFINITY
            : Math.max(LEAST_ERROR, relativeError));
  }

  /** A number that is off by at most this much. */
  public static Constant within(Rational value, double absoluteError) {
    return Double.isFinite(absoluteError)
        ? within(value, Wide.of(absoluteError, 0))
        : rounded(value, absoluteError);
  }

  static Constant within(Rational value, Wide radius) {
    return rounded(
        value,
        SLACK * (value.signum() == 0 ? radius : radius.apply(Op.DIVIDE, size(value))).over(0));
  }

  /** Whether the true number may be another. */
  public boolean isRounded() {
    return error > 0;
  }

  /** Whether the true number may be 0, or have the other sign. */
  public boolean isSignUnknown() {
    return error >= 1 || (error > 0 && value.signum() == 0);
  }

  /** The bound as a distance. */
  public double absoluteError() {
    return error == 0 || Double.isInfinite(error)
        ? error
        : Math.max(Double.MIN_NORMAL, radius().over(0));
  }

  /** The same number, with a bound that is greater by a distance. */
  public Constant widened(double distance) {
    return distance == 0 ? this : apply(Op.ADD, within(Rational.ZERO, distance));
  }

  /** The same number, with a bound that holds for the other too. */
  public Constant covering(Constant other) {
    return Double.isInfinite(error + other.error)
        ? rounded(value, Double.POSITIVE_INFINITY)
        : within(
            value,
            size(value.subtract(other.value))
                .apply(Op.ADD, radius())
                .apply(Op.ADD, other.radius()));
  }

  /**
   * * Applies an operation with no further rounding.
   *
   * @throws TooClose if the divisor may or may not be zero
   */
  public Constant apply(Op op, Constant other) {
    if (op == Op.DIVIDE && other.isSignUnknown()) {
      throw new TooClose();
    }
    Rational result = op.apply(value, other.value);
    if (!isRounded() && !other.isRounded()) {
      return new Constant(result, exact && other.exact, 0);
    }
    if (!op.isAdditive() && result.signum() != 0) {
      return rounded(
          result,
          SLACK
              * (op == Op.MULTIPLY
                  ? (error + other.error) * (1 + Math.min(error, other.error))
                  : (error + other.error) / (1 - other.error)));
    }
    if (!op.isAdditive() && (isTrueZero() || other.isTrueZero())) {
      return adjusted(result);
    }
    if (Double.isInfinite(error + other.error)) {
      return rounded(result, Double.POSITIVE_INFINITY);
    }
    return within(
        result,
        switch (op) {
          case ADD, SUBTRACT -> radius().apply(Op.ADD, other.radius());
          case MULTIPLY -> greatestSize().apply(op, other.greatestSize());
          case DIVIDE ->
              radius().apply(op, size(other.value).apply(Op.MULTIPLY, Wide.of(1 - other.error, 0)));
        });
  }

  private boolean isTrueZero() {
    return error == 0 && value.signum() == 0;
  }

  Wide radius() {
    return value.signum() == 0 || error == 0
        ? Wide.of(error, 0)
        : size(value).apply(Op.MULTIPLY, Wide.of(error, 0));
  }

  private Wide greatestSize() {
    return size(value).apply(Op.ADD, radius());
  }

  private static Wide size(Rational number) {
    return Wide.of(number.abs());
  }

  /** The number cut to so many significant bits. */
  Constant roundedTo(int bits) {
    double cut = Math.scalb(1.0, 1 - bits);
    return value.signum() == 0
        ? this
        : rounded(value.rounded(bits), SLACK * (error + cut) / (1 - cut));
  }

  // Written out because a record's own equals and hashCode are linked at run time, which slows
  // start-up.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Constant that
        && exact == that.exact
        && error == that.error
        && value.equals(that.value);
  }

  @Override
  public int hashCode() {
    return value.hashCode();
  }

  /** The bound for the number as {@link #text} writes it. */
  double writtenError(boolean inFull) {
    return isRounded()
        ? SLACK * (error + (1 + error) * Math.pow(10, 1 - writtenDigits(inFull)))
        : 0;
  }

  private int writtenDigits(boolean inFull) {
    return (int)
        Math.max(WRITTEN_DIGITS, inFull ? Math.min(MAX_WRITTEN_DIGITS, 1 - Math.log10(error)) : 0);
  }

  /**
   * The number; a rounded one with a double's digits or, {@code inFull}, with all that are right.
   */
  String text(boolean inFull) {
    return isRounded()
        ? Numbers.padded(value.toDecimal(new MathContext(writtenDigits(inFull))), WRITTEN_DIGITS)
        : value.toString();
  }

  @Override
  public String toString() {
    return isRounded()
        ? Numbers.text(value.toDecimal(new MathContext(WRITTEN_DIGITS)))
        : value.toString();
  }
}
