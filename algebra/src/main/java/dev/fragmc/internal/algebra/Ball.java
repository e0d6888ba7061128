package dev.fragmc.internal.algebra;

import dev.fragmc.internal.algebra.WideNumbers.Wide;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import java.math.BigInteger;

/**
 * A binary floating-point number of any length, and the distance within which the true one lies. It
 * takes over where an {@link Enclosure} is too wide.
 */
record Ball(BigInteger mantissa, long exponent, Wide radius) {
  private static final Wide NONE = Wide.of(0, 0);

  /** Covers the rounding of the few operations that compute a radius. */
  private static final Wide SLACK = Wide.of(1 + 0x1p-46, 0);

  private static final long MAX_MAGNITUDE = Rational.MAX_LITERAL_DIGITS * 10L / 3;

  static final Ball ONE = new Ball(BigInteger.ONE, 0, NONE);

  /**
   * Encloses a constant.
   *
   * @throws TooClose if it has no bound
   */
  static Ball of(Constant constant, int bits) {
    if (Double.isInfinite(constant.error())) {
      throw new TooClose();
    }
    Rational value = constant.value();
    Ball top = cut(value.numerator(), 0, NONE, bits);
    Ball near = value.isWhole() ? top : top.divide(cut(value.denominator(), 0, NONE, bits), bits);
    return constant.isRounded() ? near.widened(constant.radius()) : near;
  }

  static Ball of(long whole) {
    return new Ball(BigInteger.valueOf(whole), 0, NONE);
  }

  /** The same as a constant of at most so many bits. */
  Constant toConstant(int bits) {
    if (mantissa.signum() != 0 && Math.abs(magnitude()) > MAX_MAGNITUDE) {
      throw Failures.limit(
          "the value's decimal exponent is beyond " + Words.grouped(Rational.MAX_LITERAL_DIGITS));
    }
    Ball shorter = cut(mantissa, exponent, radius, bits);
    Rational value =
        Rational.of(shorter.mantissa)
            .timesPowerOfTwo(mantissa.signum() == 0 ? 0 : (int) shorter.exponent);
    return shorter.radius.mantissa() == 0
        ? Constant.adjusted(value)
        : Constant.within(value, shorter.radius);
  }

  /** The power of two that the middle's size is just below. */
  long magnitude() {
    return exponent + mantissa.bitLength();
  }

  Ball timesPowerOfTwo(long power) {
    return new Ball(
        mantissa, exponent + power, Wide.of(radius.mantissa(), radius.exponent() + power));
  }

  /** The same, but off by up to the size of another as well. */
  Ball widened(Ball term) {
    return widened(sum(term.size(), term.radius));
  }

  private Ball widened(Wide distance) {
    return new Ball(mantissa, exponent, product(sum(radius, distance), SLACK));
  }

  /**
   * Applies an operation, and keeps so many bits.
   *
   * @throws TooClose if the divisor may be zero
   */
  Ball apply(Op op, Ball other, int bits) {
    return switch (op) {
      case ADD -> add(other, bits);
      case SUBTRACT -> add(new Ball(other.mantissa.negate(), other.exponent, other.radius), bits);
      case MULTIPLY ->
          cut(
              mantissa.multiply(other.mantissa),
              exponent + other.exponent,
              sum(product(size(), other.radius), product(radius, sum(other.size(), other.radius))),
              bits);
      case DIVIDE -> divide(other, bits);
    };
  }

  private Ball add(Ball other, int bits) {
    if (mantissa.signum() == 0 || other.mantissa.signum() == 0) {
      return mantissa.signum() == 0 ? other.widened(radius) : widened(other.radius);
    }
    long least = Math.min(exponent, other.exponent);
    long unit = Math.max(least, Math.max(magnitude(), other.magnitude()) - bits);
    return cut(
        inUnitsOf(unit).add(other.inUnitsOf(unit)),
        unit,
        sum(sum(radius, other.radius), unit == least ? NONE : Wide.of(2, unit)),
        bits);
  }

  private BigInteger inUnitsOf(long unit) {
    return mantissa.shiftLeft((int) Math.max(exponent - unit, -1L - mantissa.bitLength()));
  }

  private Ball divide(Ball other, int bits) {
    double share =
        other.mantissa.signum() == 0 ? 1 : other.radius.apply(Op.DIVIDE, other.size()).over(0);
    // Nearer to 1, the rounding of the share itself would matter.
    if (share > 0.5) {
      throw new TooClose();
    }
    int shift = Math.max(0, bits + other.mantissa.bitLength() - mantissa.bitLength());
    long unit = exponent - other.exponent - shift;
    Wide spread =
        sum(radius, product(size().apply(Op.DIVIDE, other.size()), other.radius))
            .apply(Op.DIVIDE, product(other.size(), Wide.of(1 - share, 0)));
    return cut(
        mantissa.shiftLeft(shift).divide(other.mantissa),
        unit,
        mantissa.signum() == 0 ? spread : sum(spread, Wide.of(1, unit)),
        bits);
  }

  private static Ball cut(BigInteger mantissa, long exponent, Wide radius, int bits) {
    int excess = Math.max(0, mantissa.bitLength() - bits);
    return new Ball(
        mantissa.shiftRight(excess),
        exponent + excess,
        product(excess == 0 ? radius : sum(radius, Wide.of(1, exponent + excess)), SLACK));
  }

  private Wide size() {
    int excess = Math.max(0, mantissa.bitLength() - 62);
    return Wide.of(Math.abs((double) mantissa.shiftRight(excess).longValue()), exponent + excess);
  }

  private static Wide sum(Wide a, Wide b) {
    return a.apply(Op.ADD, b);
  }

  private static Wide product(Wide a, Wide b) {
    return a.apply(Op.MULTIPLY, b);
  }
}
