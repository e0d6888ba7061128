package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Where the wait ends for a rectangle of time and reward, in exact numbers.
 *
 * <p>A path rises through that plane from the origin. It enters the rectangle by the left edge or
 * the bottom, or misses it by passing above the left edge or by running out of time below it. With
 * no end to the time, the border is the whole line on which the time interval starts.
 *
 * <p>Paths that keep to one reward level lie on a ray, and meet the border in one point with a
 * positive probability. Only for them does it matter which ends are open. The others are spread
 * over stretches, cut so that the density and the value beyond are both smooth on each.
 */
final class Border {
  /** What becomes of a path at the border. */
  enum Outcome {
    INSIDE,
    MISSED,
    /** The time has come and has no end, but more reward must be earned. */
    SHORT
  }

  record Point(Rational time, Rational reward) {}

  /** Where the ray of a level meets the border. */
  record Ray(int level, Point point, Outcome outcome) {}

  /** A piece of the border within one wedge, at one time or else at one reward. */
  record Stretch(int wedge, Point from, Point to, Outcome outcome) {
    boolean isBottom() {
      return !from.time().equals(to.time());
    }

    Point middle() {
      return new Point(mean(from.time(), to.time()), mean(from.reward(), to.reward()));
    }
  }

  private final Span time;
  private final Span reward;
  private final Comparator<Constant> order;
  private final List<Constant> levels;
  private final int[] levelOf;

  /** All that is decided about the numbers is left to {@code order}. */
  Border(Span time, Span reward, Constant[] rewards, Comparator<Constant> order) {
    this.order = (a, b) -> a.equals(b) ? 0 : order.compare(a, b);
    this.time = closedUp(time);
    this.reward = closedUp(reward);
    TreeSet<Constant> distinct = new TreeSet<>(this.order);
    distinct.add(Constant.ZERO);
    distinct.addAll(Arrays.asList(rewards));
    levels = List.copyOf(distinct);
    levelOf =
        Arrays.stream(rewards)
            .mapToInt(earned -> Collections.binarySearch(levels, earned, this.order))
            .toArray();
  }

  /** Ends that count as equal get the same digits. */
  private Span closedUp(Span span) {
    Constant low = order.compare(span.low(), Constant.ZERO) == 0 ? Constant.ZERO : span.low();
    Constant high = span.high();
    return new Span(
        low,
        span.lowOpen(),
        high != null && order.compare(low, high) == 0 ? low : high,
        span.highOpen());
  }

  Span time() {
    return time;
  }

  Span reward() {
    return reward;
  }

  /** Whether paths start outside the rectangle. */
  boolean isDelayed() {
    return time.isDelayed() || reward.isDelayed();
  }

  /** Whether the reward is within its bounds on every path, with room to spare. */
  boolean rewardNeverMatters() {
    Constant end = time.high();
    return !reward.isDelayed()
        && end != null
        && compareToEnd(times(levels.get(levels.size() - 1), end), reward) < 0;
  }

  int levels() {
    return levels.size();
  }

  Rational level(int index) {
    return levels.get(index).value();
  }

  /** How far a wedge's upper level is above its lower one. */
  Rational gap(int wedge) {
    return level(wedge + 1).subtract(level(wedge));
  }

  int[] levelOf() {
    return levelOf.clone();
  }

  /** The highest level at which so much reward lasts for the time. */
  int levelUnder(Rational duration, Rational amount) {
    int low = 0;
    for (int high = levels.size() - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (level(middle).multiply(duration).compareTo(amount) <= 0) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  List<Ray> rays() {
    return IntStream.range(0, levels.size()).mapToObj(this::ray).toList();
  }

  private Ray ray(int index) {
    Constant level = levels.get(index);
    Constant end = time.high();
    Constant atStart = times(level, time.low());
    if (index == 0 && !reward.isDelayed()) {
      return new Ray(index, point(time.low(), Constant.ZERO), Outcome.INSIDE);
    }
    int atEnd = index == 0 ? -1 : end == null ? 1 : order.compare(times(level, end), reward.low());
    if (end != null && (atEnd < 0 || (atEnd == 0 && (time.highOpen() || reward.lowOpen())))) {
      return new Ray(index, point(end, times(level, end)), Outcome.MISSED);
    }
    if (index == 0 || order.compare(atStart, reward.low()) < 0) {
      return end == null
          ? new Ray(index, point(time.low(), atStart), Outcome.SHORT)
          : new Ray(
              index,
              point(atEnd == 0 ? end : reward.low().apply(Op.DIVIDE, level), reward.low()),
              Outcome.INSIDE);
    }
    int excess = compareToEnd(atStart, reward);
    boolean missed = excess > 0 || (excess == 0 && (time.lowOpen() || reward.highOpen()));
    return new Ray(
        index,
        point(time.low(), excess == 0 ? reward.last() : atStart),
        missed ? Outcome.MISSED : Outcome.INSIDE);
  }

  List<Stretch> stretches() {
    List<Stretch> stretches = new ArrayList<>();
    Constant end = time.high();
    Constant top = levels.get(levels.size() - 1);
    List<Constant> cuts = new ArrayList<>(List.of(reward.low(), reward.last()));
    for (Constant level : levels) {
      cuts.add(times(level, time.low()));
      if (end != null && reward.high() != null) {
        cuts.add(minus(reward.last(), times(level, length(time))));
      }
    }
    Constant lowest = end == null ? Constant.ZERO : reward.low();
    cut(lowest, times(top, time.low()), cuts, y -> point(time.low(), y), stretches);
    if (end == null || !reward.isDelayed()) {
      return stretches;
    }
    cuts.clear();
    for (Constant level : levels.subList(1, levels.size())) {
      cuts.add(reward.low().apply(Op.DIVIDE, level));
      if (reward.high() != null) {
        cuts.add(minus(end, length(reward).apply(Op.DIVIDE, level)));
      }
    }
    cut(time.low(), end, cuts, t -> point(t, reward.low()), stretches);
    cuts = levels.stream().map(level -> times(level, end)).toList();
    cut(Constant.ZERO, reward.low(), cuts, y -> point(end, y), stretches);
    return stretches;
  }

  /** Cuts an edge into stretches, and keeps those that a path can reach. */
  private void cut(
      Constant from,
      Constant to,
      List<Constant> cuts,
      Function<Constant, Point> place,
      List<Stretch> stretches) {
    if (order.compare(from, to) >= 0) {
      return;
    }
    TreeSet<Constant> ends = new TreeSet<>(order);
    ends.addAll(List.of(from, to));
    ends.addAll(cuts);
    List<Point> points = ends.subSet(from, true, to, true).stream().map(place).toList();
    for (int i = 1; i < points.size(); i++) {
      Point first = points.get(i - 1);
      Point last = points.get(i);
      Rational earned = mean(first.reward(), last.reward());
      int wedge = levelUnder(mean(first.time(), last.time()), earned);
      if (wedge < levels.size() - 1) {
        stretches.add(new Stretch(wedge, first, last, outcomeWith(earned)));
      }
    }
  }

  private Outcome outcomeWith(Rational earned) {
    if (earned.compareTo(reward.low().value()) < 0) {
      return time.high() == null ? Outcome.SHORT : Outcome.MISSED;
    }
    return reward.high() != null && earned.compareTo(reward.last().value()) > 0
        ? Outcome.MISSED
        : Outcome.INSIDE;
  }

  private int compareToEnd(Constant amount, Span span) {
    return span.high() == null ? -1 : order.compare(amount, span.last());
  }

  private Constant length(Span span) {
    return minus(span.last(), span.low());
  }

  private static Point point(Constant time, Constant reward) {
    return new Point(time.value(), reward.value());
  }

  private static Constant times(Constant a, Constant b) {
    return a.apply(Op.MULTIPLY, b);
  }

  private Constant minus(Constant a, Constant b) {
    return order.compare(a, b) == 0 ? Constant.ZERO : a.apply(Op.SUBTRACT, b);
  }

  private static Rational mean(Rational a, Rational b) {
    return a.add(b).divide(Rational.of(2));
  }
}
