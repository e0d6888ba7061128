package dev.fragmc.internal.analysis.line;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.enclosure.Trend;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Value;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.LongToIntFunction;
import java.util.function.Predicate;

/**
 * Follows a number along a parameter that takes whole numbers only. It bisects where the form of
 * the query makes it monotone, and otherwise reads every point.
 */
final class WholeSearch implements Search {
  private static final int MAX_POINTS = 100_000;

  private final Course course;
  private final long first;
  private final long last;
  private final boolean monotone;
  private final double epsilon;

  WholeSearch(Course course, Span range, double epsilon) {
    this.course = course;
    this.epsilon = epsilon;
    BigInteger low = range.low().ceiling();
    BigInteger high = range.high().floor();
    if (low.compareTo(high) > 0 || Math.max(low.bitLength(), high.bitLength()) > 60) {
      throw Failures.input(
          "--in must hold a whole number, and none past 1e18, as the parameter is an int");
    }
    first = low.longValueExact();
    last = high.longValueExact();
    monotone = Trend.of(course.query(), course.model(), course.slopes(), true) != Trend.UNKNOWN;
    course.line().requireValid(Rational.of(first));
  }

  @Override
  public Optional<FragmcException> limit() {
    return course.limit();
  }

  /**
   * Visits the numbers in order, and skips to the end of each run that is {@code alike} at both its
   * ends. Gives the first number that it did not get to.
   */
  private long walk(BiPredicate<Long, Long> alike, BiConsumer<Long, Long> visitor) {
    long[] next = {first};
    course.attempt(
        () -> {
          long stride = 0;
          for (int points = 0; next[0] <= last && points < MAX_POINTS; points++) {
            long end = Math.min(last, next[0] + stride);
            if (end == next[0] || alike.test(next[0], end)) {
              visitor.accept(next[0], end);
              next[0] = end + 1;
              stride = monotone ? Math.min(last - first, 2 * stride + 1) : 0;
            } else {
              stride = (end - next[0]) / 4;
            }
          }
        });
    return next[0];
  }

  private Enclosure at(long k) {
    return course.at(Rational.of(k));
  }

  @Override
  public Ranges ranges(Entry.Comparison comparison) {
    Enclosure threshold = Enclosure.around(comparison.threshold());
    LongToIntFunction side = k -> at(k).isBelow(threshold) ? -1 : threshold.isBelow(at(k)) ? 1 : 0;
    Predicate<Rational> test = course.line().test(comparison);
    Map<Long, Sections.Verdict> known = new HashMap<>();
    Function<Long, Sections.Verdict> verdict =
        k ->
            known.computeIfAbsent(
                k,
                unused ->
                    side.applyAsInt(k) != 0
                        ? Sections.Verdict.of(comparison.relation().holds(side.applyAsInt(k)))
                        : closely(test, k));
    List<Range> holding = new ArrayList<>();
    List<Range> undecided = new ArrayList<>();
    long reached =
        walk(
            (a, b) ->
                at(a).isBounded()
                    && at(b).isBounded()
                    && side.applyAsInt(a) == side.applyAsInt(b)
                    && verdict.apply(a) == verdict.apply(b)
                    // Two that miss a threshold by a hair may have it between them.
                    && (side.applyAsInt(a) != 0
                        || !missesEitherWay(comparison.relation(), verdict.apply(a))),
            (a, b) -> {
              if (verdict.apply(a) != Sections.Verdict.FAILS) {
                extend(verdict.apply(a) == Sections.Verdict.HOLDS ? holding : undecided, a, b);
              }
            });
    extend(undecided, reached, last);
    requireSomeValue();
    return new Ranges(holding, undecided);
  }

  /** Whether a verdict says that a value is not the threshold, but not on which side it lies. */
  private static boolean missesEitherWay(Operator relation, Sections.Verdict verdict) {
    return relation.holds(-1) == relation.holds(1)
        && verdict == Sections.Verdict.of(relation.holds(1));
  }

  private static Sections.Verdict closely(Predicate<Rational> test, long k) {
    try {
      return Sections.Verdict.of(test.test(Rational.of(k)));
    } catch (TooClose e) {
      return Sections.Verdict.UNKNOWN;
    }
  }

  private void requireSomeValue() {
    if (limit().isEmpty() && !course.hasSeenAValue()) {
      course.line().requireValue(Rational.of(first));
    }
  }

  private static void extend(List<Range> ranges, long from, long to) {
    if (from <= to) {
      BigDecimal low = BigDecimal.valueOf(from);
      if (!ranges.isEmpty() && ranges.get(ranges.size() - 1).high().longValueExact() == from - 1) {
        low = ranges.remove(ranges.size() - 1).low();
      }
      ranges.add(new Range(low, true, BigDecimal.valueOf(to), true));
    }
  }

  @Override
  public List<Extreme> extremes(List<Extreme.Kind> kinds) {
    List<Long> candidates = new ArrayList<>();
    List<Range> undecided = new ArrayList<>();
    long reached =
        walk(
            (a, b) -> at(a).isBounded() && at(b).isBounded(),
            (a, b) -> {
              if (at(a).isBounded()) {
                candidates.addAll(List.of(a, b));
              } else if (course.hasValue(Rational.of(a))) {
                extend(undecided, a, b);
              }
            });
    extend(undecided, reached, last);
    requireSomeValue();
    if (candidates.isEmpty()) {
      throw limit().orElseGet(LineSearch::nothingProved);
    }
    return kinds.stream().map(kind -> extreme(kind, candidates, undecided)).toList();
  }

  private Constant number(long k) {
    return ((Value.Precise) course.value(Rational.of(k)).orElseThrow()).number();
  }

  private Extreme extreme(Extreme.Kind kind, List<Long> candidates, List<Range> undecided) {
    int sign = kind == Extreme.Kind.LEAST ? -1 : 1;
    long best = candidates.get(0);
    for (long k : candidates) {
      best = sign * number(k).value().compareTo(number(best).value()) > 0 ? k : best;
    }
    Enclosure range = at(best);
    boolean exact = true;
    for (long k : candidates) {
      if (!at(k).isBelow(at(best)) && !at(best).isBelow(at(k))) {
        range = Bisection.hull(range, at(k));
        exact &= !number(k).isRounded();
      }
    }
    Blur blur = Blur.of(range, epsilon);
    return new Extreme(
        kind,
        exact ? new Value.Precise(number(best)) : blur.value(),
        BigDecimal.valueOf(best),
        true,
        undecided,
        exact ? 0 : blur.error());
  }
}
