package dev.fragmc.internal.analysis.roots;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import java.math.MathContext;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A real number: a fraction, or the one place strictly between two fractions at which a function
 * changes its sign. Those two move closer as questions need it.
 */
public final class Place {
  /** Roots of functions that are not known exactly are not told apart beyond this. */
  private static final int MAX_BITS = 200;

  private static final int BITS_BEFORE_FACTORING = 40;
  private static final int GUESSED_DIGITS = 13;

  private final @Nullable IntegerPolynomial polynomial;

  /** Negative below the place and positive above; throws {@link TooClose} if it cannot tell. */
  private final ToIntFunction<Rational> side;

  private Span span;
  private boolean blurred;

  private Place(Span span, @Nullable IntegerPolynomial polynomial, ToIntFunction<Rational> side) {
    this.span = span;
    this.polynomial = polynomial;
    this.side = side;
  }

  public static Place of(Rational x) {
    return new Place(new Span(x, x), null, other -> other.compareTo(x));
  }

  /** Where {@code side} turns from negative to positive. It may throw {@link TooClose}. */
  public static Place crossing(Span span, ToIntFunction<Rational> side) {
    return new Place(span, null, side);
  }

  /** The only root in a span, which is simple, of a polynomial that is not 0 at its ends. */
  static Place root(IntegerPolynomial polynomial, Span span, Work work) {
    int above = polynomial.signAt(span.high(), work);
    return new Place(span, polynomial, x -> above * polynomial.signAt(x, work));
  }

  /** Whether it is known as a fraction, which is then {@link #low} and {@link #high}. */
  public boolean isRational() {
    return low().equals(high());
  }

  /** Whether it can be compared with any other such place, without {@link TooClose}. */
  public boolean isExact() {
    return polynomial != null || isRational();
  }

  /** Whether rounded constants keep it from being known any better. */
  public boolean isBlurred() {
    return blurred;
  }

  public Span span() {
    return span;
  }

  public Rational low() {
    return span.low();
  }

  public Rational high() {
    return span.high();
  }

  /** Works out so many leading bits, or as many as can be had. */
  public void narrow(int bits) {
    while (!blurred && !span.isNarrowerThan(bits)) {
      halve();
    }
  }

  private void halve() {
    Rational x = span.split();
    if (!tryCut(x)) {
      approach(x, true);
      approach(x, false);
      blurred = true;
    }
  }

  /** Moves one end towards a point whose side is unknown, until most of the way is unknown too. */
  private void approach(Rational unclear, boolean fromBelow) {
    Rational nearest = unclear;
    for (int step = 0; step < MAX_BITS && isInside(nearest); step++) {
      Span open = fromBelow ? new Span(low(), nearest) : new Span(nearest, high());
      if (open.width().compareTo(nearest.subtract(unclear).abs()) <= 0
          || open.isNarrowerThan(Rounding.DOUBLE.bits() + 8)) {
        return;
      }
      Rational x = open.split();
      nearest = tryCut(x) ? nearest : x;
    }
  }

  private boolean isInside(Rational x) {
    return low().compareTo(x) < 0 && x.compareTo(high()) < 0;
  }

  private boolean tryCut(Rational x) {
    try {
      cut(x);
      return true;
    } catch (TooClose e) {
      return false;
    }
  }

  private void cut(Rational x) {
    if (isInside(x)) {
      int sign = side.applyAsInt(x);
      span = new Span(sign > 0 ? low() : x, sign < 0 ? high() : x);
    }
  }

  /** Tries whether it is a simple fraction or a short decimal. */
  public void guess() {
    narrow(Rounding.DOUBLE.bits());
    tryCut(Rational.of(low().toDecimal(new MathContext(GUESSED_DIGITS))));
    tryCut(span.simplest());
  }

  /** Finds out whether a root of a polynomial is a fraction. */
  public void recognise() {
    if (polynomial == null || isRational()) {
      return;
    }
    // Such a fraction's denominator divides the leading coefficient.
    Rational grid = Rational.of(polynomial.leading().abs());
    if (polynomial.degree() == 1) {
      cut(Rational.of(polynomial.get(0).negate(), polynomial.leading()));
    }
    guess();
    while (span.width().multiply(grid).compareTo(Rational.ONE) >= 0) {
      halve();
    }
    cut(Rational.of(high().multiply(grid).floor()).divide(grid));
    if (!isRational()) {
      cut(Rational.of(low().multiply(grid).ceiling()).divide(grid));
    }
  }

  /** Whether a polynomial other than 0 vanishes here. */
  public boolean isRootOf(IntegerPolynomial other, Work work) {
    if (isRational()) {
      return other.signAt(low(), work) == 0;
    }
    if (polynomial == null) {
      throw new TooClose();
    }
    IntegerPolynomial common = CommonFactor.of(polynomial, other, work);
    return common.signAt(low(), work) != common.signAt(high(), work);
  }

  /**
   * The order of two places. After it, they are equal or no span holds the other's inside.
   *
   * @throws TooClose if they are not known well enough
   */
  public int order(Place other, Work work) {
    boolean distinct = false;
    while (true) {
      if (isRational() || other.isRational()) {
        cut(other.low());
        other.cut(low());
        if (isRational() && other.isRational()) {
          return low().compareTo(other.low());
        }
      }
      if (high().compareTo(other.low()) <= 0 || other.high().compareTo(low()) <= 0) {
        return high().compareTo(other.low()) <= 0 ? -1 : 1;
      }
      Place wider = span.width().compareTo(other.span.width()) >= 0 ? this : other;
      if (polynomial == null || other.polynomial == null) {
        if (wider.blurred || wider.span.isNarrowerThan(MAX_BITS)) {
          throw new TooClose();
        }
      } else if (!distinct && wider.span.isNarrowerThan(BITS_BEFORE_FACTORING)) {
        cut(other.low());
        cut(other.high());
        if (isWithin(other) && isRootOf(other.polynomial, work)) {
          return 0;
        }
        distinct = true;
        continue;
      }
      wider.halve();
    }
  }

  private boolean isWithin(Place other) {
    return other.low().compareTo(low()) <= 0 && high().compareTo(other.high()) <= 0;
  }

  /** A fraction strictly between this place and a greater one, whose order has been found. */
  public Rational between(Place next) {
    while (high().compareTo(next.low()) >= 0) {
      if (!isRational() && !next.isRational() && high().equals(next.low())) {
        return high();
      }
      Place vague = isRational() ? next : this;
      if (vague.blurred) {
        throw new TooClose();
      }
      vague.halve();
    }
    Rational third = next.low().subtract(high()).divide(Rational.of(3));
    return new Span(high().add(third), next.low().subtract(third)).split();
  }
}
