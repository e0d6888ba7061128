package dev.fragmc.internal.analysis.roots;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import java.math.BigInteger;

/**
 * An exact function of one variable: {@code top / (scale * bottom)}. The polynomials have no common
 * factor, the bottom is primitive, and the scale is positive.
 */
public record ExactFunction(IntegerPolynomial top, BigInteger scale, IntegerPolynomial bottom) {
  public static final ExactFunction VARIABLE =
      new ExactFunction(
          IntegerPolynomial.vanishingAt(Rational.ZERO), BigInteger.ONE, IntegerPolynomial.ONE);

  public static ExactFunction of(Rational value) {
    return new ExactFunction(
        IntegerPolynomial.of(value.numerator()), value.denominator(), IntegerPolynomial.ONE);
  }

  /**
   * Applies an operation.
   *
   * @throws ArithmeticException if a divisor is 0 everywhere
   */
  public ExactFunction apply(Op op, ExactFunction other, Work work) {
    return switch (op) {
      case ADD, SUBTRACT -> sum(op, other, work);
      case MULTIPLY -> times(other, work);
      case DIVIDE -> times(other.reciprocal(work), work);
    };
  }

  /** Only a factor that the bottoms share can cancel (Henrici 1956). */
  private ExactFunction sum(Op op, ExactFunction other, Work work) {
    IntegerPolynomial shared = CommonFactor.of(bottom, other.bottom, work);
    IntegerPolynomial own = bottom.over(shared, work);
    BigInteger common = scale.equals(other.scale) ? scale : work.gcd(scale, other.scale);
    BigInteger widening = other.scale.divide(common);
    IntegerPolynomial sum =
        top.times(other.bottom.over(shared, work), work)
            .times(widening, work)
            .apply(op, other.top.times(own, work).times(scale.divide(common), work), work);
    if (sum.isZero()) {
      return of(Rational.ZERO);
    }
    IntegerPolynomial cancelled = CommonFactor.of(sum, shared, work);
    return reduced(
        sum.over(cancelled, work),
        scale.multiply(widening),
        own.times(other.bottom.over(cancelled, work), work),
        work);
  }

  private ExactFunction times(ExactFunction other, Work work) {
    if (top.isZero() || other.top.isZero()) {
      return of(Rational.ZERO);
    }
    IntegerPolynomial first = CommonFactor.of(top, other.bottom, work);
    IntegerPolynomial second = CommonFactor.of(other.top, bottom, work);
    return reduced(
        top.over(first, work).times(other.top.over(second, work), work),
        scale.multiply(other.scale),
        bottom.over(second, work).times(other.bottom.over(first, work), work),
        work);
  }

  private ExactFunction reciprocal(Work work) {
    if (top.isZero()) {
      throw new ArithmeticException("division by zero");
    }
    IntegerPolynomial primitive = top.primitive(work);
    BigInteger content = top.leading().divide(primitive.leading());
    return new ExactFunction(
        bottom.times(content.signum() < 0 ? scale.negate() : scale, work),
        content.abs(),
        primitive);
  }

  private static ExactFunction reduced(
      IntegerPolynomial top, BigInteger scale, IntegerPolynomial bottom, Work work) {
    BigInteger common = top.content(scale, work);
    return new ExactFunction(top.over(common, work), scale.divide(common), bottom);
  }

  /** A polynomial that has the derivative's sign. */
  public IntegerPolynomial slope(Work work) {
    return top.derivative()
        .times(bottom, work)
        .apply(Op.SUBTRACT, top.times(bottom.derivative(), work), work);
  }

  /** The value at a place that is no pole, with so many right bits or exactly. */
  public Constant valueAt(Place place, int bits, Work work) {
    if (top.isZero() || place.isRootOf(top, work)) {
      return Constant.ZERO;
    }
    for (int narrowed = bits + 16; ; narrowed *= 2) {
      place.narrow(narrowed);
      Constant divisor = valueOf(bottom, place, bits + 16, work);
      if (!divisor.isSignUnknown()) {
        Constant value =
            valueOf(top, place, bits + 16, work)
                .apply(Op.DIVIDE, divisor)
                .apply(Op.DIVIDE, Constant.of(Rational.of(scale)));
        if (!value.isSignUnknown() && value.error() <= Math.scalb(1.0, -bits)) {
          return value;
        }
      }
    }
  }

  private static Constant valueOf(IntegerPolynomial polynomial, Place place, int bits, Work work) {
    if (place.isRational()) {
      BigInteger value = polynomial.scaledValueAt(place.low(), work);
      BigInteger divisor = place.low().denominator().pow(polynomial.degree());
      work.spend(256, value.bitLength(), divisor.bitLength());
      return Constant.of(Rational.of(value, divisor));
    }
    Span span = new Span(place.low(), place.high());
    IntegerPolynomial local = span.onUnitInterval(polynomial, work);
    BigInteger drift = BigInteger.ZERO;
    for (int power = 1; power <= local.degree(); power++) {
      drift = drift.add(local.get(power).abs());
    }
    double error =
        drift.signum() * Math.scalb(2.0, drift.bitLength() - local.get(0).abs().bitLength());
    return local.get(0).signum() == 0
        ? Constant.within(Rational.ZERO, Double.POSITIVE_INFINITY)
        : leadingBits(local.get(0), bits, error)
            .apply(Op.DIVIDE, leadingBits(span.scale().pow(polynomial.degree()), bits, 0));
  }

  /** Cutting a number short spares the reduction of a long fraction. */
  private static Constant leadingBits(BigInteger number, int bits, double error) {
    int cut = Math.max(0, number.bitLength() - bits - 2);
    return Constant.rounded(
        Rational.of(number.shiftRight(cut).shiftLeft(cut)), 2 * (error + Math.scalb(1.0, -bits)));
  }
}
