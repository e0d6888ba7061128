package dev.fragmc.internal.algebra;

import java.math.BigDecimal;
import java.math.MathContext;

/** Decimal text for numbers, independent of the locale. */
public final class Numbers {
  private Numbers() {}

  /** Digits that read back as the same double, or Infinity, -Infinity or NaN. */
  public static String text(double value) {
    String text = Double.toString(value);
    return text.indexOf('E') >= 0
        ? text(new BigDecimal(text))
        : text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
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
    return exponent >= -5 && exponent < 15
        ? value.toPlainString()
        : value.scaleByPowerOfTen((int) -exponent).toPlainString() + "e" + exponent;
  }
}
