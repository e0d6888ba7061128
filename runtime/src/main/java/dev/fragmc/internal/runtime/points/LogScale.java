package dev.fragmc.internal.runtime.points;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/** Short numbers from one positive end to another, which may be the lesser, by even factors. */
record LogScale(Rational first, Rational last) {
  private static final int MAX_VALUES = 10_000;
  private static final double LARGEST = 1e300;
  private static final int LEAST_DIGITS = 3;
  private static final int MOST_DIGITS = 12;

  /** A value that is this close to one of so many digits is that one, as 4096 is in doublings. */
  private static final double NOISE = 2e-14;

  private static final MathContext RECOGNISED = new MathContext(10);

  LogScale {
    for (Rational end : List.of(first, last)) {
      if (!(end.doubleValue() >= 1 / LARGEST / 1.01 && end.doubleValue() <= LARGEST)) {
        throw new IllegalArgumentException(
            end.signum() <= 0
                ? "the ends of a logarithmic range must be positive"
                : "the ends of a logarithmic range must lie between 1e-300 and 1e300");
      }
    }
  }

  /** The ends, and between them each number that is 1, 2 or 5 times a power of ten. */
  List<Rational> roundNumbers() {
    boolean rising = first.compareTo(last) <= 0;
    Rational low = rising ? first : last;
    Rational high = rising ? last : first;
    TreeSet<Rational> values = new TreeSet<>(List.of(low, high));
    int top = (int) Math.log10(high.doubleValue()) + 1;
    for (int exponent = (int) Math.log10(low.doubleValue()) - 1; exponent <= top; exponent++) {
      for (int digit : new int[] {1, 2, 5}) {
        values.add(Rational.of(BigDecimal.valueOf(digit, -exponent)));
      }
    }
    TreeSet<Rational> between = new TreeSet<>(values.subSet(low, true, high, true));
    return List.copyOf(rising ? between : between.descendingSet());
  }

  /** So many values with the ends, each within a tenth of a step of its place. */
  List<Rational> spread(Rational count) {
    if (!count.isWhole() || count.doubleValue() < 2 || count.doubleValue() > MAX_VALUES) {
      throw new IllegalArgumentException(
          "in log:LOW:HIGH:COUNT, the count is a whole number from 2 to "
              + Words.grouped(MAX_VALUES));
    }
    int steps = count.numerator().intValueExact() - 1;
    double from = Math.log10(first.doubleValue());
    double span = Math.log10(last.doubleValue()) - from;
    double gap = -Math.expm1(-Math.abs(span) * Math.log(10) / steps);
    double digits = Math.max(LEAST_DIGITS, Math.ceil(Math.log10(50 / gap)));
    if (!(digits > 0 && digits <= MOST_DIGITS)) {
      throw new IllegalArgumentException("its ends are too close for so many values");
    }
    List<Rational> values = new ArrayList<>(List.of(first));
    for (int i = 1; i < steps; i++) {
      values.add(shortened(StrictMath.pow(10, from + span * i / steps), (int) digits));
    }
    values.add(last);
    return values;
  }

  private static Rational shortened(double value, int digits) {
    BigDecimal near = new BigDecimal(value, RECOGNISED);
    boolean meant = Math.abs(near.doubleValue() / value - 1) < NOISE;
    return Rational.of(meant ? near : new BigDecimal(value, new MathContext(digits)));
  }
}
