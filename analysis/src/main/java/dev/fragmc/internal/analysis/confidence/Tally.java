package dev.fragmc.internal.analysis.confidence;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.region.Domain;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * How often the event of one parameter was seen.
 *
 * @param exposure in how many trials, or if {@code timed}, in how much time
 */
public record Tally(long count, Rational exposure, boolean timed) {
  /** A share of a quantile that is well above its error. */
  private static final double MARGIN = 1e-7;

  /** The digits that an end keeps, of itself and of the interval's width. */
  private static final int DIGITS = 5;

  /** From here the library's series grow too long, and Wilson and Hilferty's is off by 1e-10. */
  private static final double MANY = 1e8;

  /** Whether nothing was observed, so that the parameter may be anything. */
  public boolean isEmpty() {
    return exposure.signum() == 0;
  }

  public Rational frequency() {
    return Rational.of(count).divide(exposure);
  }

  Tally doubled() {
    return new Tally(2 * count, exposure.add(exposure), timed);
  }

  /**
   * The exact interval, which misses the parameter on each side with at most the probability {@code
   * tail}: Clopper and Pearson's, or Garwood's for a rate. There must be an observation.
   */
  Domain.Range interval(double tail) {
    double size = exposure.doubleValue();
    if (timed) {
      return outwards(
          count == 0 ? 0 : gamma((double) count, tail, -1) / size,
          gamma(count + 1.0, tail, 1) / size);
    }
    if (count > size / 2) {
      // Doubles near 1 have too few digits.
      Domain.Range failures = new Tally((long) size - count, exposure, false).interval(tail);
      return new Domain.Range(
          Rational.ONE.subtract(failures.high()), Rational.ONE.subtract(failures.low()));
    }
    Domain.Range range =
        outwards(
            count == 0
                ? 0
                : BetaDistribution.of((double) count, size - count + 1)
                    .inverseCumulativeProbability(tail),
            BetaDistribution.of(count + 1.0, size - count).inverseSurvivalProbability(tail));
    return range.high().compareTo(Rational.ONE) > 0
        ? new Domain.Range(range.low(), Rational.ONE)
        : range;
  }

  private static double gamma(double shape, double tail, int side) {
    if (shape >= MANY) {
      double deviations = side * NormalDistribution.of(0, 1).inverseSurvivalProbability(tail);
      return shape * Math.pow(1 - 1 / (9 * shape) + deviations / (3 * Math.sqrt(shape)), 3);
    }
    GammaDistribution gamma = GammaDistribution.of(shape, 1);
    return side < 0
        ? gamma.inverseCumulativeProbability(tail)
        : gamma.inverseSurvivalProbability(tail);
  }

  private static Domain.Range outwards(double low, double high) {
    return new Domain.Range(
        Rational.of(rounded(low * (1 - MARGIN), high - low, DIGITS, RoundingMode.FLOOR)),
        Rational.of(rounded(high * (1 + MARGIN), high - low, DIGITS, RoundingMode.CEILING)));
  }

  /** An end of an interval, with so many digits of itself and of the width, but 15 at most. */
  static BigDecimal rounded(double end, double width, int digits, RoundingMode way) {
    double shared = Math.floor(Math.log10(Math.abs(end))) - Math.floor(Math.log10(width));
    int kept = shared > 0 ? (int) Math.min(15, digits + shared) : digits;
    return new BigDecimal(end).round(new MathContext(kept, way));
  }
}
