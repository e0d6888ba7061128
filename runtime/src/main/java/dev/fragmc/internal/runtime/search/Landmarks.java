package dev.fragmc.internal.runtime.search;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.runtime.search.RootFinder.Kind;
import dev.fragmc.internal.runtime.search.RootFinder.Spot;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The points along a line at which something may change: one for each run of touching spots. */
final class Landmarks {
  /** A landmark that is known less sharply than this share of the line is reported as uncertain. */
  private static final double SHARP = 1e-6;

  /** A fraction is taken for the root if one so simple has less chance than this to lie there. */
  private static final double COINCIDENCE = 1e-3;

  private final NavigableSet<Rational> marks = new TreeSet<>();
  private final Map<Rational, Set<Kind>> roots = new HashMap<>();
  private final Set<Rational> edges = new HashSet<>();

  /** From the spots of the function in question, and those of the valid region's conditions. */
  Landmarks(
      LineSearch.Range range, List<Spot> ofSubject, List<Spot> ofRegion, Consumer<String> warn) {
    Set<Spot> subject = new HashSet<>(ofSubject);
    Set<Spot> region = new HashSet<>(ofRegion);
    List<Spot> spots =
        Stream.concat(ofSubject.stream(), ofRegion.stream())
            .sorted(Comparator.comparingDouble(Spot::low))
            .toList();
    for (int i = 0; i < spots.size(); ) {
      int first = i;
      double low = spots.get(i).low();
      double high = low;
      for (; i < spots.size() && spots.get(i).low() <= high; i++) {
        high = Math.max(high, spots.get(i).high());
      }
      if (high - low > SHARP * (range.high().doubleValue() - range.low().doubleValue())) {
        warn.accept(
            "is too flat between "
                + Numbers.text(low, 8)
                + " and "
                + Numbers.text(high, 8)
                + " for doubles to place a change exactly");
        marks.addAll(List.of(Rational.ofDecimal(low), Rational.ofDecimal(high)));
      }
      Rational mark = simplestWithin(low, high);
      marks.add(mark);
      for (Spot spot : spots.subList(first, i)) {
        if (subject.contains(spot)) {
          roots.computeIfAbsent(mark, unused -> EnumSet.noneOf(Kind.class)).add(spot.kind());
        }
        if (region.contains(spot) && spot.kind() == Kind.CROSSING) {
          edges.add(mark);
        }
      }
    }
    marks.removeIf(mark -> mark.compareTo(range.low()) < 0 || mark.compareTo(range.high()) > 0);
    for (Rational end : List.of(range.low(), range.high())) {
      // An end stands for itself, however near to a root it is.
      marks.add(end);
      roots.remove(end);
      edges.remove(end);
    }
  }

  List<Rational> ascending() {
    return List.copyOf(marks);
  }

  /** Whether the point stands for a spot of this kind, and of no other, in the function. */
  boolean is(Kind kind, Rational x) {
    return Set.of(kind).equals(roots.get(x));
  }

  /** Whether the point is, or stands for, an edge of the valid region. */
  boolean isEdge(Rational x) {
    return edges.contains(x);
  }

  /** The root itself, if it is a simple fraction or a short decimal. */
  private static Rational simplestWithin(double low, double high) {
    if (low <= 0 && high >= 0) {
      return Rational.ZERO;
    }
    Rational fraction = simplestFraction(Rational.ofBinary(low), Rational.ofBinary(high));
    if (Math.pow(fraction.denominator().doubleValue(), 2) * (high - low + Math.ulp(high))
        < COINCIDENCE) {
      return fraction;
    }
    for (int digits = 1; ; digits++) {
      BigDecimal candidate = new BigDecimal(low / 2 + high / 2, new MathContext(digits));
      if (candidate.doubleValue() >= low && candidate.doubleValue() <= high) {
        return Rational.of(candidate);
      }
    }
  }

  /** The fraction with the least denominator in an interval, by continued fractions. */
  private static Rational simplestFraction(Rational low, Rational high) {
    if (Rational.of(low.ceiling()).compareTo(high) <= 0) {
      return Rational.of(low.ceiling());
    }
    Rational whole = Rational.of(low.floor());
    return whole.add(
        Rational.ONE.divide(
            simplestFraction(
                Rational.ONE.divide(high.subtract(whole)),
                Rational.ONE.divide(low.subtract(whole)))));
  }
}
