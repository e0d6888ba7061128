package dev.fragmc.internal.analysis.roots;

import dev.fragmc.internal.algebra.Rational;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;

/** The numbers between two, of which the first is the smaller. */
public record Span(Rational low, Rational high) {
  private static final Rational TWO = Rational.of(2);

  /**
   * A short binary fraction strictly inside. It halves the decades while there are many, and then
   * the width, so that a search takes few steps at any scale.
   */
  public Rational split() {
    if (low.signum() < 0) {
      return high.signum() > 0
          ? Rational.ZERO
          : new Span(high.negate(), low.negate()).split().negate();
    }
    if (low.signum() == 0) {
      return TWO.pow(
          Math.min(high.magnitude() - 2, high.magnitude() > 0 ? -1 : 2 * high.magnitude()));
    }
    if (high.magnitude() - low.magnitude() > 4) {
      return TWO.pow((low.magnitude() + high.magnitude()) / 2);
    }
    Rational unit = TWO.pow(width().magnitude() - 3);
    return Rational.of(middle().divide(unit).floor()).multiply(unit);
  }

  public Rational middle() {
    return low.add(high).divide(TWO);
  }

  public Rational width() {
    return high.subtract(low);
  }

  /** Whether the ends agree in about so many leading bits. */
  public boolean isNarrowerThan(int bits) {
    return low.equals(high)
        || (low.signum() * high.signum() > 0 && width().magnitude() + bits < low.magnitude());
  }

  /** The fraction with the least denominator here or at an end, by continued fractions. */
  public Rational simplest() {
    if (low.signum() * high.signum() <= 0) {
      return Rational.ZERO;
    }
    Deque<Rational> terms = new ArrayDeque<>();
    Span rest = this;
    while (Rational.of(rest.low.ceiling()).compareTo(rest.high) > 0) {
      Rational whole = Rational.of(rest.low.floor());
      terms.push(whole);
      rest = new Span(rest.high.subtract(whole).pow(-1), rest.low.subtract(whole).pow(-1));
    }
    Rational fraction = Rational.of(rest.low.ceiling());
    for (Rational term : terms) {
      fraction = term.add(fraction.pow(-1));
    }
    return fraction;
  }

  /** A common denominator of the ends. */
  BigInteger scale() {
    return low.denominator()
        .divide(low.denominator().gcd(high.denominator()))
        .multiply(high.denominator());
  }

  /** A polynomial that does between 0 and 1 what the given one does here, times scale^degree. */
  IntegerPolynomial onUnitInterval(IntegerPolynomial polynomial, Work work) {
    Rational scale = Rational.of(scale());
    return polynomial.stretched(
        low.multiply(scale).numerator(),
        width().multiply(scale).numerator(),
        scale.numerator(),
        work);
  }
}
