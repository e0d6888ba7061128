package dev.fragmc.internal.algebra;

import java.math.BigDecimal;

/**
 * How to take the numbers in a formula's text.
 *
 * @param saved whether fragmc wrote the text, so that each division in it must stay
 * @param error the relative error of the rounded numbers
 * @param leastDigits a number with fewer significant digits is not a rounded one
 */
record Literals(boolean saved, double error, int leastDigits) {
  static final Literals EXACT = new Literals(false, 0, 0);

  Constant constant(Rational value, String text) {
    return error > 0 && value.signum() != 0 && new BigDecimal(text).precision() >= leastDigits
        ? Constant.rounded(value, error)
        : Constant.of(value);
  }
}
