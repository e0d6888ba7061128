package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.runtime.Value;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** A decimal for a number that is known only to lie in an interval, and how far off it may be. */
record Blur(BigDecimal decimal, double error) {
  private static final MathContext ONE_DIGIT_UP = new MathContext(1, RoundingMode.UP);

  /**
   * A decimal that is off by no more than 1 in its last digit. It has no digits far past a relative
   * {@code aim}, which would differ from one run to the next.
   */
  static Blur of(Enclosure range, double aim) {
    BigDecimal low = new BigDecimal(range.low());
    BigDecimal high = new BigDecimal(range.high());
    double width = Math.max(Cover.width(range), Math.max(aim / 10, 2e-16) * Cover.size(range));
    BigDecimal decimal =
        range.containsZero()
            ? BigDecimal.ZERO
            : low.add(high)
                .multiply(new BigDecimal("0.5"))
                .setScale(
                    (int) -Math.ceil(Math.log10(Math.max(width, Double.MIN_NORMAL))),
                    RoundingMode.HALF_EVEN)
                .stripTrailingZeros();
    BigDecimal error = high.subtract(decimal).max(decimal.subtract(low));
    return new Blur(decimal, error.round(ONE_DIGIT_UP).doubleValue());
  }

  Value value() {
    return new Value.Precise(Constant.within(Rational.of(decimal), error));
  }

  /** A short decimal just below an interval, or with {@code CEILING} just above it. */
  static BigDecimal outwards(Enclosure range, RoundingMode mode) {
    double end = mode == RoundingMode.CEILING ? range.high() : range.low();
    double step = Math.max(Math.min(Cover.width(range), Math.abs(end)) / 10, Math.ulp(end));
    return new BigDecimal(end)
        .setScale((int) -Math.floor(Math.log10(step)), mode)
        .stripTrailingZeros();
  }
}
