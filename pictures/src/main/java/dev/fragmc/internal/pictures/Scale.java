package dev.fragmc.internal.pictures;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Lays a range of numbers along the pixels from {@code start} to {@code end}. */
record Scale(double low, double high, boolean logarithmic, int start, int end) {
  private static final double LOGARITHMIC_SPAN = 1000;
  private static final int TICKS = 7;

  /** A scale with some room around the values, of which there must be one. */
  static Scale around(DoubleSummaryStatistics values, int start, int end) {
    double low = values.getMin();
    double high = values.getMax();
    if (low > 0 && high > LOGARITHMIC_SPAN * low) {
      return new Scale(low / 2, high * 2, true, start, end);
    }
    double room = 0.05 * (high > low ? high - low : low == 0 ? 1 : Math.abs(low));
    return new Scale(low - room, high + room, false, start, end);
  }

  /** A number beyond the range is put at its end. */
  double pixel(double value) {
    double within = Math.max(low, Math.min(high, value));
    double share =
        logarithmic
            ? (Math.log(within) - Math.log(low)) / (Math.log(high) - Math.log(low))
            : (within - low) / (high - low);
    return start + (high > low ? share : 0) * (end - start);
  }

  /** Round numbers within the range; fewer where they are long. */
  List<BigDecimal> ticks() {
    if (!(high > low)) {
      return List.of(BigDecimal.valueOf(low));
    }
    List<BigDecimal> ticks = new ArrayList<>();
    if (logarithmic) {
      int step = (int) Math.ceil((Math.log10(high) - Math.log10(low)) / TICKS);
      for (int power = (int) Math.ceil(Math.log10(low)); power <= Math.log10(high); power += step) {
        ticks.add(BigDecimal.ONE.scaleByPowerOfTen(power));
      }
      return ticks;
    }
    double least = (high - low) / (high - low < 1e-5 * Math.abs(high) ? 3 : TICKS);
    int power = (int) Math.floor(Math.log10(least));
    double lead = least / Math.pow(10, power);
    BigDecimal step =
        BigDecimal.valueOf(lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10, -power);
    for (BigDecimal tick =
            BigDecimal.valueOf(low).divide(step, 0, RoundingMode.CEILING).multiply(step);
        tick.compareTo(BigDecimal.valueOf(high)) <= 0;
        tick = tick.add(step)) {
      ticks.add(tick);
    }
    return ticks;
  }
}
