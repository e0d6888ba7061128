package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.roots.Place;
import dev.fragmc.internal.analysis.roots.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/**
 * Charts a formula or its slope by interval arithmetic. An interval is dropped only when it is
 * proved to have no root or pole, and a root is given only when it is proved to be the only one in
 * its interval. All else is a gap.
 */
final class Bisection {
  private static final long MAX_WORK = 12_000_000;
  private static final int MIN_INTERVALS = 200;
  private static final int MAX_INTERVALS = 100_000;

  /** Halving stops at so many bits, and at numbers this small. That only makes a gap. */
  private static final int RESOLUTION = 44;

  private static final double SMALLEST = 0x1p-500;

  /** A root that rounded constants leave fewer bits than this is a gap. */
  private static final int LEAST_BITS = 30;

  /** The function in question over an interval, and at its centre, and its derivative. */
  record Subject(Enclosure value, Enclosure centre, Enclosure slope) {}

  /** An interval with a sign of the slope, or with none and the formula's values. */
  private record Leaf(Enclosure range, int direction, Enclosure values) {}

  private final Jets jets;
  private final Function<Jets.Jet, Subject> subject;
  private final ToIntFunction<Rational> sign;
  private final List<Place> roots = new ArrayList<>();
  private final List<Chart.Gap> gaps = new ArrayList<>();

  /** The {@code sign} of the subject at a point may throw {@link TooClose}. */
  Bisection(Jets jets, Function<Jets.Jet, Subject> subject, ToIntFunction<Rational> sign) {
    this.jets = jets;
    this.subject = subject;
    this.sign = sign;
  }

  /** The least interval of doubles around a span. */
  static Enclosure around(Span span) {
    double low = span.low().doubleValue();
    double high = span.high().doubleValue();
    return new Enclosure(
        Rational.ofBinary(low).compareTo(span.low()) > 0 ? Math.nextDown(low) : low,
        Rational.ofBinary(high).compareTo(span.high()) < 0 ? Math.nextUp(high) : high);
  }

  private static Span spanOf(Enclosure range) {
    return new Span(Rational.ofBinary(range.low()), Rational.ofBinary(range.high()));
  }

  Chart chart(Span span) {
    for (Leaf leaf : joined(leaves(around(span)))) {
      if (leaf.direction == 0) {
        gaps.add(new Chart.Gap(spanOf(leaf.range), leaf.values));
      } else {
        findRoot(spanOf(leaf.range), leaf.direction);
      }
    }
    return new Chart(roots, List.of(), gaps, false);
  }

  /** Goes breadth first, so that little is left when the budget ends. */
  private List<Leaf> leaves(Enclosure whole) {
    long budget = Math.max(MIN_INTERVALS, Math.min(MAX_INTERVALS, MAX_WORK / (jets.size() + 1)));
    List<Leaf> leaves = new ArrayList<>();
    Deque<Enclosure> pending = new ArrayDeque<>(List.of(whole));
    while (!pending.isEmpty()) {
      Enclosure range = pending.remove();
      Jets.Jet jet = jets.over(range);
      Subject there = subject.apply(jet);
      budget--;
      if (jet.value().isBounded() && excludesZero(there.value)) {
        continue;
      }
      if (jet.value().isBounded() && excludesZero(there.slope)) {
        leaves.add(new Leaf(range, there.slope.low() > 0 ? 1 : -1, jet.value()));
      } else if (budget < pending.size() + 2 || isHopeless(range, there)) {
        leaves.add(new Leaf(range, 0, jet.value()));
      } else {
        double split = spanOf(range).split().doubleValue();
        pending.add(new Enclosure(range.low(), split));
        pending.add(new Enclosure(split, range.high()));
      }
    }
    return leaves;
  }

  static boolean excludesZero(Enclosure values) {
    return values.isBounded() && !values.containsZero();
  }

  /** Halving no longer helps once the interval is tiny, or rounding alone hides the sign. */
  private static boolean isHopeless(Enclosure range, Subject there) {
    double noise = there.centre.high() - there.centre.low();
    return spanOf(range).isNarrowerThan(RESOLUTION)
        || Math.max(-range.low(), range.high()) < SMALLEST
        || (there.value.isBounded()
            && there.centre.containsZero()
            && there.value.high() - there.value.low() <= 2 * noise);
  }

  private static List<Leaf> joined(List<Leaf> leaves) {
    leaves.sort(Comparator.comparingDouble(leaf -> leaf.range.low()));
    List<Leaf> joined = new ArrayList<>();
    for (Leaf leaf : leaves) {
      Leaf last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last != null
          && last.direction == leaf.direction
          && last.range.high() == leaf.range.low()) {
        joined.set(
            joined.size() - 1,
            new Leaf(hull(last.range, leaf.range), leaf.direction, hull(last.values, leaf.values)));
      } else {
        joined.add(leaf);
      }
    }
    return joined;
  }

  static Enclosure hull(Enclosure a, Enclosure b) {
    return new Enclosure(Math.min(a.low(), b.low()), Math.max(a.high(), b.high()));
  }

  /** In a span where the subject is strictly monotone. */
  private void findRoot(Span span, int direction) {
    ToIntFunction<Rational> side = x -> direction * sign.applyAsInt(x);
    boolean certain = true;
    for (int end = -1; end <= 1; end += 2) {
      Rational x = end < 0 ? span.low() : span.high();
      try {
        int outwards = end * side.applyAsInt(x);
        if (outwards == 0) {
          roots.add(Place.of(x));
        }
        if (outwards <= 0) {
          return;
        }
      } catch (TooClose e) {
        certain = false;
      }
    }
    Place root = Place.crossing(span, side);
    root.guess();
    if (certain && root.span().isNarrowerThan(LEAST_BITS)) {
      roots.add(root);
    } else {
      gaps.add(new Chart.Gap(root.span(), jets.over(around(root.span())).value()));
    }
  }
}
