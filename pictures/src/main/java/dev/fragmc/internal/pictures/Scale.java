package dev.fragmc.internal.pictures;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A range of numbers along an axis or a colour bar.
 *
 * @param whole whether only whole numbers occur, so that no tick lies between them
 */
record Scale(double low, double high, boolean logarithmic, boolean whole) {
  private static final double LOGARITHMIC_SPAN = 100;
  private static final int TICKS = 7;

  /** Values that differ by a smaller share are one constant, with the noise of rounding. */
  private static final double NOISE = 4e-15;

  /** A number on the scale, and its text. */
  record Tick(double value, String label) {}

  /**
   * The scale from the least to the greatest finite value. It is logarithmic if that is asked for,
   * or the values span decades and an even scale would crowd a quarter of them into its first
   * twentieth. It then leaves out any 0, so with a 0 the crowd must be worse.
   */
  static Scale of(DoubleStream values, boolean byFactors) {
    double[] all = values.filter(Double::isFinite).sorted().toArray();
    if (all.length == 0) {
      return new Scale(0, 1, false, false);
    }
    double high = all[all.length - 1];
    double[] positive = Arrays.stream(all).filter(value -> value > 0).toArray();
    boolean whole = Arrays.stream(all).allMatch(value -> value == Math.rint(value));
    if (all[0] >= 0 && positive.length > 1 && high >= 2 * positive[0]) {
      boolean crowded =
          all[0] == 0
              ? positive[positive.length / 2] < high / 100
              : positive[positive.length / 4] < high / 20;
      if (byFactors || (crowded && high >= LOGARITHMIC_SPAN * positive[0])) {
        return new Scale(positive[0], high, true, whole);
      }
    }
    if (high - all[0] > NOISE * Math.abs(high)) {
      return new Scale(all[0], high, false, whole);
    }
    double room = Math.max(Math.abs(high) / 10, whole && Math.abs(high) < 10 ? 1 : 0);
    room = Math.max(room, Double.MIN_VALUE);
    return new Scale(finite(high - room), finite(high + room), false, whole);
  }

  /** The same for positions, each of which counts once and must be on the scale. */
  static Scale ofPositions(DoubleStream positions, boolean byFactors) {
    double[] all = positions.filter(Double::isFinite).distinct().sorted().toArray();
    Scale scale = of(Arrays.stream(all), byFactors);
    return scale.logarithmic && all[0] == 0 ? scale.evenFromZero() : scale;
  }

  /** The same for values with a threshold. Near their top, as 0.99 is, factors would hide it. */
  static Scale ofCompared(double[] values, double[] thresholds, boolean showsThresholds) {
    double top = Arrays.stream(values).filter(Double::isFinite).max().orElse(0);
    DoubleStream shown =
        showsThresholds ? Arrays.stream(thresholds).distinct() : DoubleStream.empty();
    Scale scale = of(DoubleStream.concat(Arrays.stream(values), shown), false);
    return scale.logarithmic
            && Arrays.stream(thresholds).anyMatch(level -> level > top / 20 && level < 2 * top)
        ? scale.evenFromZero()
        : scale;
  }

  private Scale evenFromZero() {
    return new Scale(0, high, false, whole);
  }

  private static double finite(double value) {
    return Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, value));
  }

  /** The scale with further shares of its length before and after it. */
  Scale widened(double before, double after) {
    if (logarithmic) {
      double span = Math.log(high) - Math.log(low);
      return new Scale(
          Math.max(Double.MIN_VALUE, low * Math.exp(-before * span)),
          finite(high * Math.exp(after * span)),
          true,
          whole);
    }
    return new Scale(
        finite(low - (before * high - before * low)),
        finite(high + (after * high - after * low)),
        false,
        whole);
  }

  /** Whether the number has a place on this scale, or would have on a longer one. */
  boolean canShow(double value) {
    return Double.isFinite(value) && (!logarithmic || value > 0);
  }

  /** 0 at the low end and 1 at the high one; beyond them it goes on, as far as to infinity. */
  double share(double value) {
    if (logarithmic) {
      return (Math.log(Math.max(0, value)) - Math.log(low)) / (Math.log(high) - Math.log(low));
    }
    return Double.isFinite(high - low)
        ? (value - low) / (high - low)
        : (value / 2 - low / 2) / (high / 2 - low / 2);
  }

  /** Round numbers within the range, all with an exponent or all without. */
  List<Tick> ticks() {
    List<BigDecimal> values = logarithmic && high >= 10 * low ? factors() : steps();
    boolean exponents =
        values.stream().anyMatch(value -> exponent(value) < -4 || exponent(value) > 6);
    return values.stream()
        .map(BigDecimal::stripTrailingZeros)
        .map(
            value ->
                new Tick(
                    value.doubleValue(),
                    exponents && exponent(value) != 0
                        ? value.scaleByPowerOfTen(-exponent(value)).toPlainString()
                            + "e"
                            + exponent(value)
                        : value.toPlainString()))
        .toList();
  }

  private static int exponent(BigDecimal value) {
    return value.signum() == 0 ? 0 : value.precision() - value.scale() - 1;
  }

  private List<BigDecimal> factors() {
    double decades = Math.log10(high) - Math.log10(low);
    int step = roundUp(BigDecimal.valueOf(Math.max(1, decades / (TICKS + 1)))).intValue();
    List<BigDecimal> ticks = new ArrayList<>();
    for (int power = Math.floorDiv((int) Math.floor(Math.log10(low)), step) * step;
        power <= Math.log10(high) + 1;
        power += step) {
      for (int lead : decades < 2.5 ? new int[] {1, 2, 5} : new int[] {1}) {
        BigDecimal tick = BigDecimal.valueOf(lead, -power);
        if (tick.doubleValue() >= low && tick.doubleValue() <= high) {
          ticks.add(tick);
        }
      }
    }
    return ticks;
  }

  /** There are fewer where they are long. */
  private List<BigDecimal> steps() {
    BigDecimal first = BigDecimal.valueOf(low);
    BigDecimal last = BigDecimal.valueOf(high);
    int most = high - low < 1e-5 * Math.abs(high) ? 5 : TICKS;
    BigDecimal least = last.subtract(first).divide(new BigDecimal(most), MathContext.DECIMAL32);
    BigDecimal step = roundUp(whole ? least.max(BigDecimal.ONE) : least);
    List<BigDecimal> ticks = new ArrayList<>();
    for (BigDecimal tick = first.divide(step, 0, RoundingMode.CEILING).multiply(step);
        tick.compareTo(last) <= 0;
        tick = tick.add(step)) {
      ticks.add(tick);
    }
    return ticks;
  }

  /** The next 1, 2 or 5 times a power of ten. */
  private static BigDecimal roundUp(BigDecimal least) {
    double lead = least.scaleByPowerOfTen(-exponent(least)).doubleValue();
    return BigDecimal.valueOf(lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10, -exponent(least));
  }
}
