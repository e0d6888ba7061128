package dev.fragmc.internal.logic.query;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Decision;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.Transcendentals;
import dev.fragmc.internal.common.Words;
import java.math.BigInteger;

/**
 * Powers and logarithms: exact where they are rational, and else to 60 digits, with an error bound.
 */
final class Powers {
  private static final int BITS = 210;

  /**
   * An operand next to 1 gets more digits, so that 1-pow(1-x, 0.5) keeps some; but no more than
   * this.
   */
  private static final int MAX_BITS = 960;

  /** The logarithm of the largest result. */
  private static final Rational MAX_EXPONENT = Rational.of(690);

  private Powers() {}

  /** With {@code whole}, both operands are integers, and so must the result be. */
  static Constant power(Constant base, Constant exponent, boolean whole) {
    Rational x = base.value();
    Rational y = exponent.value();
    if (whole && y.signum() < 0) {
      throw new ArithmeticException("an integer power needs an exponent of at least 0, not " + y);
    }
    Constant nearest = Constant.of(Rational.of(y.add(Rational.of(1, 2)).floor()));
    if (exponent.isRounded() ? Decision.isTie(exponent, nearest) : y.isWhole()) {
      Constant power = wholePower(base, nearest.value());
      return new Constant(power.value(), power.exact() && exponent.exact(), power.error());
    }
    if (Decision.sign(base) < 0) {
      throw new ArithmeticException("pow(" + base + ", " + exponent + ") is not a real number");
    }
    if (x.signum() == 0) {
      return wholePower(base, Rational.of(Decision.sign(exponent)));
    }
    if (y.bits() < 16 && !base.isRounded() && !exponent.isRounded()) {
      int degree = y.denominator().intValueExact();
      Rational root = Rational.of(root(x.numerator(), degree), root(x.denominator(), degree));
      if (root.pow(degree).equals(x)) {
        return wholePower(
            new Constant(root, base.exact() && exponent.exact(), 0), Rational.of(y.numerator()));
      }
    }
    Constant logarithm = exponent.apply(Op.MULTIPLY, naturalLog(base));
    if (logarithm.value().abs().compareTo(MAX_EXPONENT) > 0) {
      throw undefined("pow", base, exponent);
    }
    return Transcendentals.exp(logarithm, bitsBeside(logarithm.value()));
  }

  private static Constant wholePower(Constant base, Rational exponent) {
    Rational x = base.value();
    if (!base.isRounded() && x.isWhole() && x.abs().compareTo(Rational.ONE) <= 0) {
      // Any power of -1, 0 or 1 is small; only the exponent's sign and parity matter.
      return new Constant(
          x.pow(exponent.signum() * (exponent.numerator().testBit(0) ? 1 : 2)), base.exact(), 0);
    }

    Functions.requireSize(
        Math.abs(exponent.doubleValue())
            * (base.isRounded() ? 1 + Math.abs(x.magnitude()) : x.bits()));
    int count = exponent.numerator().intValueExact();
    if (!base.isRounded()) {
      return new Constant(x.pow(count), base.exact(), 0);
    }
    Constant result = Constant.ONE;
    for (int bit = Integer.highestOneBit(Math.abs(count)); bit != 0; bit >>= 1) {
      result = result.apply(Op.MULTIPLY, result);
      result =
          Rounding.FINEST.apply(
              (Math.abs(count) & bit) == 0 ? result : result.apply(Op.MULTIPLY, base));
    }
    return count < 0 ? Constant.ONE.apply(Op.DIVIDE, result) : result;
  }

  /** The whole number nearest to a root, as far as a double can tell. */
  private static BigInteger root(BigInteger value, int degree) {
    return value.bitLength() > 1000
        ? BigInteger.ONE
        : BigInteger.valueOf(Math.round(StrictMath.pow(value.doubleValue(), 1.0 / degree)));
  }

  static Constant log(Constant value, Constant base) {
    if (Decision.sign(value) <= 0
        || Decision.sign(base) <= 0
        || Decision.presumedOrder(base, Constant.ONE) == 0) {
      throw undefined("log", value, base);
    }
    double estimate =
        StrictMath.log(value.value().doubleValue()) / StrictMath.log(base.value().doubleValue());
    int whole = (int) Math.rint(estimate);
    if (!value.isRounded()
        && !base.isRounded()
        && Math.abs(estimate) * base.value().bits() < Functions.MAX_BITS
        && base.value().pow(whole).equals(value.value())) {
      return new Constant(Rational.of(whole), value.exact() && base.exact(), 0);
    }
    return Rounding.FINEST.apply(naturalLog(value).apply(Op.DIVIDE, naturalLog(base)));
  }

  private static Constant naturalLog(Constant positive) {
    return Transcendentals.log(positive, bitsBeside(positive.value().subtract(Rational.ONE)));
  }

  /** The bits with which a small number, added to 1, keeps {@link #BITS} of its own. */
  private static int bitsBeside(Rational small) {
    return Math.min(MAX_BITS, BITS + Math.max(0, -small.magnitude()));
  }

  private static ArithmeticException undefined(String function, Constant a, Constant b) {
    return new ArithmeticException(
        Words.abridged(function + "(" + a + ", " + b, 80)
            + ") is undefined or beyond the range of a double");
  }
}
