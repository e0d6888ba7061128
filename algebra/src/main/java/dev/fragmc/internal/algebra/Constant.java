package dev.fragmc.internal.algebra;

import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** A number, and whether it is exactly the true one or was rounded on its way. */
public record Constant(Rational value, boolean exact) {
  public static final Constant ZERO = of(Rational.ZERO);
  public static final Constant ONE = of(Rational.ONE);

  public static Constant of(Rational value) {
    return new Constant(value, true);
  }

  public static Constant of(long whole) {
    return of(Rational.of(whole));
  }

  /** Applies an operation of {@link Op} with no further rounding. */
  public Constant apply(Op op, Constant other) {
    return new Constant(op.apply(value, other.value), exact && other.exact);
  }

  // Written out because a record's own equals and hashCode are linked at run time, which slows
  // start-up.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Constant that && exact == that.exact && value.equals(that.value);
  }

  @Override
  public int hashCode() {
    return value.hashCode();
  }

  /** An exact constant in full; a rounded one to 17 digits, or 40 if it was worked out to more. */
  @Override
  public String toString() {
    return exact
        ? value.toString()
        : Numbers.text(value.toDecimal(new MathContext(isDouble() ? 17 : 40)));
  }

  private boolean isDouble() {
    return value.numerator().bitLength() - value.numerator().getLowestSetBit() <= 64;
  }
}
