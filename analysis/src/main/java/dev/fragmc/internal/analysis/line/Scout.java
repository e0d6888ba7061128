package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Rational;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Samples what could not be proved. It takes the value to be monotone between neighbouring points,
 * so nothing that it gives is a proof.
 */
record Scout(Course course) {
  /** So many points are evenly spaced, and as many again evenly in their logarithm. */
  private static final int POINTS = 48;

  private static final int ZOOMS = 60;
  private static final MathContext DIGITS = new MathContext(7);

  /** Beside 0, the logarithmic points go down to this share of the range. */
  private static final double DEPTH = 1e-9;

  /** The leaves, with guesses in place of those that leave a goal open. */
  List<Cover.Leaf> guessed(List<Cover.Leaf> leaves, Cover.Goal goal) {
    List<Cover.Leaf> guessed = new ArrayList<>();
    for (Cover.Leaf leaf : joined(leaves, goal)) {
      if (goal.isSettledBy(leaf.values()) || isNarrow(leaf.range())) {
        guessed.add(leaf);
        continue;
      }
      double[] points = points(leaf.range());
      int last = points.length - 1;
      for (int i = -1; i <= last; i++) {
        Enclosure range =
            new Enclosure(
                i < 0 ? leaf.range().low() : points[i],
                i == last ? leaf.range().high() : points[i + 1]);
        bisect(
            leaf.stretch(),
            range,
            at(points[Math.max(0, i)]),
            at(points[Math.min(last, i + 1)]),
            goal,
            guessed);
      }
    }
    return guessed;
  }

  private static List<Cover.Leaf> joined(List<Cover.Leaf> leaves, Cover.Goal goal) {
    List<Cover.Leaf> joined = new ArrayList<>();
    for (Cover.Leaf leaf : leaves) {
      Cover.Leaf last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last != null
          && last.stretch().equals(leaf.stretch())
          && !goal.isSettledBy(last.values())
          && !goal.isSettledBy(leaf.values())) {
        joined.set(
            joined.size() - 1,
            new Cover.Leaf(
                leaf.stretch(),
                Bisection.hull(last.range(), leaf.range()),
                Bisection.hull(last.values(), leaf.values())));
      } else {
        joined.add(leaf);
      }
    }
    return joined;
  }

  private void bisect(
      Cover.Stretch stretch,
      Enclosure range,
      Enclosure first,
      Enclosure last,
      Cover.Goal goal,
      List<Cover.Leaf> leaves) {
    Enclosure values = Bisection.hull(first, last);
    if (goal.isSettledBy(values)
        || goal.isNegligible(range)
        || Cover.isTiny(range)
        || !(first.isBelow(last) || last.isBelow(first))) {
      leaves.add(new Cover.Leaf(stretch, range, values));
      return;
    }
    double middle = Course.middle(range);
    bisect(stretch, new Enclosure(range.low(), middle), first, at(middle), goal, leaves);
    bisect(stretch, new Enclosure(middle, range.high()), at(middle), last, goal, leaves);
  }

  /** The extreme, or a better one from the stretches that it leaves undecided. */
  Extreme improved(Extreme extreme, double epsilon) {
    int sign = extreme.kind() == Extreme.Kind.LEAST ? -1 : 1;
    Extreme best = extreme;
    for (Range open : extreme.undecided()) {
      Enclosure range = new Enclosure(open.low().doubleValue(), open.high().doubleValue());
      if (!isNarrow(range)) {
        BigDecimal at =
            new BigDecimal(peak(points(range), sign)).round(DIGITS).stripTrailingZeros();
        boolean inside = open.low().compareTo(at) < 0 && at.compareTo(open.high()) < 0;
        Enclosure value = inside ? course.at(Rational.of(at)) : Enclosure.ALL;
        if (height(value, sign) > sign * best.value().toDouble() + best.errorBound()) {
          Blur blur = Blur.of(value, epsilon);
          best =
              new Extreme(
                  extreme.kind(), blur.value(), at, true, extreme.undecided(), blur.error());
        }
      }
    }
    return best;
  }

  /** The highest of some points, moved uphill between its neighbours. */
  private double peak(double[] points, int sign) {
    int top = 0;
    for (int i = 0; i < points.length; i++) {
      top = height(at(points[i]), sign) > height(at(points[top]), sign) ? i : top;
    }
    double peak = points[top];
    double low = points[Math.max(0, top - 1)];
    double high = points[Math.min(points.length - 1, top + 1)];
    for (int zoom = 0; zoom < ZOOMS && !isNarrow(new Enclosure(low, high)); zoom++) {
      double x = (peak + (high - peak > peak - low ? high : low)) / 2;
      boolean higher = height(at(x), sign) > height(at(peak), sign);
      double loser = higher ? peak : x;
      peak = higher ? x : peak;
      low = loser < peak ? loser : low;
      high = loser > peak ? loser : high;
    }
    return peak;
  }

  private static double height(Enclosure value, int sign) {
    return sign > 0 ? value.low() : -value.high();
  }

  private Enclosure at(double x) {
    return course.at(Rational.ofBinary(x));
  }

  static boolean isNarrow(Enclosure range) {
    return Cover.width(range) <= 1e-7 * Cover.size(range);
  }

  /** Points strictly inside an interval, in order. */
  private static double[] points(Enclosure range) {
    double width = Cover.width(range);
    double least = Math.max(range.low(), DEPTH * range.high());
    DoubleStream even =
        IntStream.range(1, POINTS).mapToDouble(i -> range.low() + width * i / POINTS);
    DoubleStream spread =
        IntStream.range(0, range.high() > 4 * least ? POINTS : 0)
            .mapToDouble(i -> least * Math.pow(range.high() / least, (double) i / POINTS));
    DoubleStream ends = DoubleStream.of(range.low() + DEPTH * width, range.high() - DEPTH * width);
    return DoubleStream.concat(DoubleStream.concat(even, spread), ends)
        .filter(x -> range.low() < x && x < range.high())
        .sorted()
        .distinct()
        .toArray();
  }
}
