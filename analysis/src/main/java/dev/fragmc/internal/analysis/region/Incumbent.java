package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The best point so far, and what that leaves to be found or proved. Not thread-safe. */
final class Incumbent {
  /** A point gets the fewest of these digits that cost it next to nothing. */
  private static final int[] DIGITS = {2, 4, 6, 9, 12, 15, 17};

  /** With so many, a point is read whatever it costs. */
  private static final int FULL = 15;

  /** Where the value jumps at a point, it is approached by these shares of the way inwards. */
  private static final double[] NUDGES = {1e-3, 1e-7, 1e-12};

  /** The share of the precision that is left for the rounding of what is printed. */
  private static final double SPARE = 0.02;

  private final Judge judge;
  private final int sign;
  private final double precision;
  private final Subject.@Nullable Limit toBreak;
  private final Function<Point, Optional<Boolean>> test;
  private @Nullable Witness best;
  private double value = Double.NEGATIVE_INFINITY;
  private boolean broken;
  private double cutBelow = Double.NEGATIVE_INFINITY;

  /** It seeks the greatest value of the objective or, with a limit, only one that breaks that. */
  Incumbent(Judge judge, boolean negated, double precision, Subject.@Nullable Limit toBreak) {
    this.judge = judge;
    this.precision = precision;
    this.toBreak = toBreak;
    sign = negated ? -1 : 1;
    test = toBreak == null ? point -> Optional.empty() : judge.test(toBreak);
  }

  @Nullable Witness best() {
    return best;
  }

  /** The objective at the best point. */
  double value() {
    return value;
  }

  Subject.@Nullable Limit toBreak() {
    return toBreak;
  }

  /** Whether the best point is shown to meet the limit that is to be broken. */
  boolean isWithinLimit() {
    return best != null && test.apply(best.point()).orElse(false);
  }

  /** Whether the best point is a counterexample. */
  boolean isBroken() {
    return broken;
  }

  /** Points with a smaller objective are of no interest. */
  double level() {
    // Short of the threshold, so that a proof also shows a margin.
    return best == null || toBreak == null
        ? value
        : Math.min(threshold(), value / 4 + threshold() / 4 * 3);
  }

  /** Notes that points were dropped for being below the {@link #level}. */
  void noteCut() {
    cutBelow = Math.max(cutBelow, level());
  }

  /** No point that was dropped in that way has a greater objective. */
  double cutBelow() {
    return cutBelow;
  }

  /** Below this, the objective breaks no limit. */
  private double threshold() {
    return toBreak == null ? Double.POSITIVE_INFINITY : toBreak.level(sign < 0).low();
  }

  /** Whether nothing more need be known of a box with this bound. */
  boolean isSettledBy(double bound) {
    if (best == null) {
      return false;
    }
    if (toBreak != null) {
      return toBreak.isProvedBy(bound);
    }
    if (best.value() instanceof Value.Precise precise
        && precise.number().value().signum() != 0
        && (Math.abs(value) < Double.MIN_NORMAL || Double.isInfinite(value))) {
      // No double tells how far a bound is from such a value.
      return bound < value;
    }
    double allowed = (1 - SPARE) * precision * Math.abs(value) - best.errorBound();
    return bound <= value || (Double.isFinite(value) && bound - value <= allowed);
  }

  /** Whether a point with this estimate is worth reading. */
  boolean wants(double estimate) {
    return !broken
        && (best == null
            || estimate > value + negligible(estimate)
            || (toBreak != null && estimate >= threshold() - negligible(estimate)));
  }

  private double negligible(double estimate) {
    return Double.isFinite(estimate) ? Math.min(1e-9, precision / 100) * Math.abs(estimate) : 0;
  }

  /** Takes a point of a part if it is better, and says whether it was. */
  boolean offer(Part part, double[] point, double estimate) {
    Witness before = best;
    if (!(read(part, point, estimate) >= estimate - 2 * negligible(estimate))) {
      double[] centre = part.box().centre();
      for (double nudge : NUDGES) {
        double[] inside = new double[point.length];
        Arrays.setAll(inside, i -> point[i] + nudge * (centre[i] - point[i]));
        double there = part.smooth().at(inside, null);
        if (wants(there)) {
          read(part, inside, there);
        }
      }
    }
    return !Objects.equals(before, best);
  }

  /** The objective at the shortest valid decimals near a point, or NaN. */
  private double read(Part part, double[] point, double estimate) {
    Set<List<@Nullable String>> tried = new HashSet<>();
    List<Point> worse = new ArrayList<>();
    double found = Double.NaN;
    for (int digits : DIGITS) {
      Point exact = part.placement().point(snapped(point, part.box(), digits), digits).orElse(null);
      if (exact == null || !tried.add(Arrays.asList(exact.texts()))) {
        continue;
      }
      if (digits < FULL
          && part.smooth().at(exact.doubles(), null) < estimate - negligible(estimate)) {
        worse.add(exact);
        continue;
      }
      found = offer(exact);
      // A limit may be broken by less than the digits cost.
      boolean close = toBreak != null && !broken && estimate >= threshold();
      if (!Double.isNaN(found) && !close) {
        break;
      }
    }
    // The limits may leave just one point, which only short decimals hit.
    for (int k = worse.size() - 1; best == null && k >= 0; k--) {
      offer(worse.get(k));
    }
    return found;
  }

  /** The point with 0 for each value that is as good as that, to so many digits of its range. */
  private static double[] snapped(double[] point, Box box, int digits) {
    double share = digits < FULL ? Math.pow(10, -digits) / 2 : 0;
    double[] snapped = new double[point.length];
    Arrays.setAll(
        snapped,
        i -> box.lows()[i] <= 0 && Math.abs(point[i]) < share * box.width(i) ? 0 : point[i]);
    return snapped;
  }

  /** Takes a point if it is better, and gives the objective there, or NaN. */
  double offer(Point point) {
    Witness witness = judge.witness(point).orElse(null);
    if (witness == null) {
      return Double.NaN;
    }
    double found = sign * witness.value().toDouble();
    boolean breaks = !test.apply(point).orElse(true);
    if (best == null || (breaks == broken ? found > value : breaks)) {
      best = witness;
      value = found;
      broken = breaks;
    }
    return found;
  }
}
