package dev.fragmc.internal.bounds;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Rational;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * What one submodel proves. The numbers are rounded outwards.
 *
 * @param lower null stands for infinity
 * @param upper null for a reward, which has no upper bound
 * @param complete whether no unknown state can be reached, so that {@code estimate} is the value
 * @param estimate the lower bound before its allowance for rounding; null stands for infinity
 */
public record Bound(
    int states,
    @Nullable BigDecimal lower,
    @Nullable BigDecimal upper,
    boolean complete,
    @Nullable BigDecimal estimate) {
  private static final int DIGITS = 15;

  static Bound of(
      int states,
      Rational lower,
      @Nullable Rational upper,
      double relativeError,
      boolean complete) {
    Rational error = Rational.ofBinary(Math.min(1, relativeError));
    // An error of up to e in a quotient needs 1/(1-e) to undo, which is below 1+2e while e is
    // small.
    BigDecimal above =
        upper == null
            ? null
            : relativeError > 0.25
                ? BigDecimal.ONE
                : upper
                    .multiply(Rational.ONE.add(error).add(error))
                    .toDecimal(new MathContext(DIGITS, RoundingMode.CEILING))
                    .min(BigDecimal.ONE);
    return new Bound(
        states,
        lower
            .multiply(Rational.ONE.subtract(error))
            .toDecimal(new MathContext(DIGITS, RoundingMode.FLOOR)),
        above,
        complete,
        lower.toDecimal(new MathContext(DIGITS)));
  }

  /** This bound, except where an earlier one was tighter. */
  Bound atLeastAsTightAs(Bound earlier) {
    return new Bound(
        states,
        lower == null || earlier.lower == null ? null : lower.max(earlier.lower),
        upper == null || earlier.upper == null ? null : upper.min(earlier.upper),
        complete,
        estimate);
  }

  public static String text(@Nullable BigDecimal number) {
    return number == null ? "Infinity" : Numbers.text(number);
  }
}
