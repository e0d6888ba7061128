package dev.fragmc.internal.report;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.region.Freedom;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/** The values at which a parameter's slider stops: about a hundred short decimals, in order. */
record Slider(List<String> stops, boolean log) {
  private static final int STEPS = 100;
  private static final double NEAR = 0.01;

  /** Along a range that was given. */
  static Slider over(Domain.Range range) {
    BigDecimal low = range.low().toDecimal(new MathContext(17, RoundingMode.CEILING));
    BigDecimal high = range.high().toDecimal(new MathContext(17, RoundingMode.FLOOR));
    return of(low, high, low.signum() > 0 && high.doubleValue() >= 100 * low.doubleValue(), false);
  }

  /** Around a value, within bounds that may be {@link Freedom#FAR}. */
  static Slider around(double value, double least, double most, boolean rate, boolean whole) {
    boolean bounded = most < Freedom.FAR;
    boolean log = !whole && value > 0 && (bounded ? least >= 0 && value < NEAR * most : rate);
    double low;
    double high;
    if (log) {
      low = Math.max(least, Math.pow(10, Math.rint(Math.log10(value)) - 1));
      high = Math.min(most, Math.pow(10, Math.rint(Math.log10(value)) + 1));
    } else {
      double reach = value == 0 ? (whole ? 10 : 1) : roundedUp(2 * Math.abs(value)).doubleValue();
      low = least > -Freedom.FAR ? least : value < 0 ? -reach : 0;
      high = bounded ? most : value < 0 ? 0 : reach;
      if (most == 1 && value < 1 && 1 - value < NEAR) {
        low = Math.max(low, 1 - 10 * roundedUp(1 - value).doubleValue());
      }
    }
    MathContext brief = new MathContext(14);
    return of(new BigDecimal(low, brief), new BigDecimal(high, brief), log, whole);
  }

  private static Slider of(BigDecimal low, BigDecimal high, boolean log, boolean whole) {
    SortedSet<BigDecimal> stops = new TreeSet<>(List.of(low, high));
    double width = high.subtract(low).doubleValue();
    if (log) {
      double first = Math.log10(low.doubleValue());
      double decades = Math.log10(high.doubleValue()) - first;
      double perDecade = Math.max(1, Math.floor(Math.min(30, STEPS / decades)));
      for (double k = Math.ceil(first * perDecade); k < (first + decades) * perDecade; k++) {
        stops.add(new BigDecimal(Math.pow(10, k / perDecade), new MathContext(2)));
      }
    } else if (width > Double.MIN_NORMAL) {
      BigDecimal step = roundedUp(whole ? Math.max(1, width / STEPS) : width / STEPS);
      BigDecimal stop = low.divide(step, 0, RoundingMode.CEILING).multiply(step);
      for (; stop.compareTo(high) < 0; stop = stop.add(step)) {
        stops.add(stop);
      }
    }
    return new Slider(
        stops.stream()
            .filter(stop -> stop.compareTo(low) >= 0 && stop.compareTo(high) <= 0)
            .map(BigDecimal::stripTrailingZeros)
            .filter(stop -> !whole || stop.scale() <= 0)
            .map(Numbers::text)
            .toList(),
        log);
  }

  /** The next of 1, 2 and 5 times a power of ten. */
  private static BigDecimal roundedUp(double size) {
    BigDecimal near = new BigDecimal(size, new MathContext(6));
    int exponent = near.precision() - near.scale() - 1;
    double lead = near.scaleByPowerOfTen(-exponent).doubleValue();
    return BigDecimal.valueOf(lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10, -exponent);
  }
}
