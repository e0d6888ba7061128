package dev.fragmc.internal.analysis.line;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.roots.Place;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.analysis.roots.Work;
import dev.fragmc.internal.common.Failures;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A line cut at every place where something may change. Nothing does within a piece that is in no
 * gap, so one reading at each mark and one in each piece tell all.
 */
final class Landmarks {
  /** A place on the line. */
  static final class Mark {
    final Place place;

    /** Whether it is a root and no more. Otherwise, one that is no fraction is left out. */
    boolean plainRoot;

    Mark(Place place, boolean plainRoot) {
      this.place = place;
      this.plainRoot = plainRoot;
    }
  }

  /** What lies strictly between two marks, with a point of it, and the gaps that it is in. */
  record Piece(Rational sample, Line.Standing standing, List<Chart.Gap> gaps) {
    boolean isInside() {
      return standing == Line.Standing.INSIDE;
    }
  }

  private final Span range;
  private final Work work;
  private final List<Chart.Gap> edgeGaps;
  private final List<Mark> marks = new ArrayList<>();
  private final List<Piece> pieces = new ArrayList<>();

  /** The marks of the valid region's edges alone. */
  Landmarks(Line line, Span range, Chart edges) {
    this(line, range, edges, new Chart(List.of(), List.of(), List.of(), false));
  }

  Landmarks(Line line, Span range, Chart edges, Chart subject) {
    this.range = range;
    work = new Work(Double.POSITIVE_INFINITY, line.formula().monitor());
    List<Place> holes = new ArrayList<>(edges.holes());
    holes.addAll(subject.holes());
    List<Place> roots = new ArrayList<>(subject.roots());
    edgeGaps = new ArrayList<>(edges.gaps());
    List<Chart.Gap> gaps = new ArrayList<>(edgeGaps);
    gaps.addAll(subject.gaps());
    List<Rational> samples = null;
    while (samples == null) {
      samples = arrange(holes, roots, gaps);
    }
    if (subject.level()) {
      // Every point is a root, and one in each piece stands for them all.
      samples.forEach(sample -> roots.add(Place.of(sample)));
      samples = requireNonNull(arrange(holes, roots, gaps));
    }
    for (Rational sample : samples) {
      Line.Standing standing = line.standing(sample);
      pieces.add(
          new Piece(
              sample,
              standing,
              (standing == Line.Standing.OUTSIDE ? edgeGaps : gaps)
                  .stream().filter(gap -> isWithin(sample, gap.span())).toList()));
    }
  }

  /**
   * Puts the marks in order, and gives a point between each two. If a place is too vague for that,
   * it is turned into a gap instead.
   */
  private @Nullable List<Rational> arrange(
      List<Place> holes, List<Place> roots, List<Chart.Gap> gaps) {
    marks.clear();
    marks.add(new Mark(Place.of(range.low()), false));
    marks.add(new Mark(Place.of(range.high()), false));
    List<Place> involved = new ArrayList<>();
    try {
      for (Chart.Gap gap : gaps) {
        insert(Place.of(gap.span().low()), false, involved);
        insert(Place.of(gap.span().high()), false, involved);
        if (!gap.values().isBounded()) {
          // A pole is most often at a simple fraction.
          insert(Place.of(gap.span().simplest()), false, involved);
        }
      }
      holes.forEach(hole -> insert(hole, false, involved));
      roots.forEach(root -> insert(root, true, involved));
      List<Rational> samples = new ArrayList<>();
      for (int i = 1; i < marks.size(); i++) {
        involved.clear();
        involved.addAll(List.of(marks.get(i - 1).place, marks.get(i).place));
        samples.add(marks.get(i - 1).place.between(marks.get(i).place));
      }
      return samples;
    } catch (TooClose e) {
      for (Place place : involved) {
        if (!place.isExact()) {
          place.narrow(Rounding.DOUBLE.bits());
          Chart.Gap gap = new Chart.Gap(place.span(), Enclosure.ALL);
          gaps.add(gap);
          roots.remove(place);
          if (holes.remove(place)) {
            edgeGaps.add(gap);
          }
        }
      }
      return null;
    }
  }

  /** Leaves the two places that were last compared in {@code involved}. */
  private void insert(Place place, boolean plainRoot, List<Place> involved) {
    int low = 0;
    int high = marks.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      Mark mark = marks.get(middle);
      involved.clear();
      involved.addAll(List.of(place, mark.place));
      int order = place.order(mark.place, work);
      if (order == 0) {
        mark.plainRoot &= plainRoot;
        return;
      }
      low = order > 0 ? middle + 1 : low;
      high = order > 0 ? high : middle;
    }
    if (low > 0 && low < marks.size()) {
      marks.add(low, new Mark(place, plainRoot));
    }
  }

  private static boolean isWithin(Rational x, Span span) {
    return span.low().compareTo(x) <= 0 && x.compareTo(span.high()) <= 0;
  }

  List<Mark> marks() {
    return marks;
  }

  /** Piece i lies between marks i and i+1. */
  List<Piece> pieces() {
    return pieces;
  }

  /** A span around all that may be inside the region, or an error that says why nothing is. */
  Span validPart(Line line) {
    int[] valid =
        IntStream.range(0, pieces.size())
            .filter(i -> pieces.get(i).isInside() || !pieces.get(i).gaps().isEmpty())
            .toArray();
    if (valid.length == 0) {
      if (pieces.stream().allMatch(piece -> piece.standing() == Line.Standing.OUTSIDE)) {
        line.requireValid(pieces.get(0).sample());
      }
      throw Failures.unsupported(
          "a transition vanishes all along the line, so the formula need not hold; fix that"
              + " parameter with --const and check again");
    }
    Place first = marks.get(valid[0]).place;
    Place last = marks.get(valid[valid.length - 1] + 1).place;
    first.narrow(Rounding.DOUBLE.bits());
    last.narrow(Rounding.DOUBLE.bits());
    return new Span(first.low(), last.high());
  }
}
