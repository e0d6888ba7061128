package dev.fragmc.internal.algebra;

import java.math.BigDecimal;
import java.math.MathContext;

/** Decimal text for numbers, independent of the locale. */
public final class Numbers {
  private Numbers() {}

  /** Digits that read back as the same double, or Infinity, -Infinity or NaN. */
  public static String text(double value) {
    return laidOut(Double.toString(value));
  }

  /**
   * A number in the form of {@link Double#toString}, with its digits laid out as all others are.
   */
  public static String laidOut(String text) {
    int mark = text.indexOf('E');
    if (mark < 0) {
      return withoutZero(text);
    }
    int exponent = Integer.parseInt(text, mark + 1, text.length(), 10);
    return isEveryday(exponent)
        ? text(new BigDecimal(text))
        : withoutZero(text.substring(0, mark)) + "e" + exponent;
  }

  private static String withoutZero(String digits) {
    return digits.endsWith(".0") ? digits.substring(0, digits.length() - 2) : digits;
  }

  private static boolean isEveryday(long exponent) {
    return exponent >= -5 && exponent < 15;
  }

  /** Plain digits for everyday sizes, an exponent for the rest. */
  public static String text(BigDecimal value) {
    return layout(value.stripTrailingZeros());
  }

  /** The value to so many significant digits. */
  public static String text(double value, int digits) {
    return Double.isFinite(value)
        ? text(new BigDecimal(value, new MathContext(digits)))
        : text(value);
  }

  /** The value with trailing zeros, where it has fewer significant digits than {@code least}. */
  static String padded(BigDecimal value, int least) {
    BigDecimal stripped = value.stripTrailingZeros();
    return layout(stripped.setScale(stripped.scale() + Math.max(0, least - stripped.precision())));
  }

  private static String layout(BigDecimal value) {
    long exponent = (long) value.precision() - value.scale() - 1;
    return isEveryday(exponent)
        ? value.toPlainString()
        : value.scaleByPowerOfTen((int) -exponent).toPlainString() + "e" + exponent;
  }
}
