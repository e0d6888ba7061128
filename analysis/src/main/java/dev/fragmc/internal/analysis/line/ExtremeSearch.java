package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Decision;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.roots.Place;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/**
 * Finds extremes from the landmarks of the slope. The value is monotone in each piece, so only
 * values at marks and limits towards them can be extreme.
 */
final class ExtremeSearch {
  private static final int BITS = 80;

  /** Irrational values that agree in so many bits count as equal. */
  private static final int BITS_FOR_TIES = 400;

  private record Candidate(Value value, int mark, boolean attained) {}

  private final Line line;
  private final Curve curve;
  private final Landmarks landmarks;
  private final int bits;
  private final List<Candidate> candidates = new ArrayList<>();

  /** The cells, as {@link Ruler} numbers them, of the marks whose values could not be found. */
  private final BitSet unknown = new BitSet();

  private boolean tied;

  private ExtremeSearch(Line line, Curve curve, Landmarks landmarks, int bits) {
    this.line = line;
    this.curve = curve;
    this.landmarks = landmarks;
    this.bits = bits;
    for (int mark = 0; mark < landmarks.marks().size(); mark++) {
      collect(mark);
    }
    // Of equal candidates the first wins.
    candidates.sort(Comparator.comparing(candidate -> !candidate.attained()));
  }

  static Finding<List<Extreme>> of(
      Line line, Curve curve, Landmarks landmarks, List<Extreme.Kind> kinds) {
    ExtremeSearch search = new ExtremeSearch(line, curve, landmarks, BITS);
    Finding<List<Extreme>> finding = search.find(kinds);
    return search.tied && curve instanceof ExactCurve
        ? new ExtremeSearch(line, curve, landmarks, BITS_FOR_TIES).find(kinds)
        : finding;
  }

  private void collect(int index) {
    Landmarks.Mark mark = landmarks.marks().get(index);
    Place place = mark.place;
    List<Landmarks.Piece> sides =
        landmarks
            .pieces()
            .subList(Math.max(0, index - 1), Math.min(index + 1, landmarks.pieces().size()))
            .stream()
            .filter(Landmarks.Piece::isInside)
            .toList();
    Value own = null;
    try {
      Line.Standing standing = place.isRational() ? line.standing(place.low()) : null;
      if (standing != null && standing != Line.Standing.OUTSIDE) {
        own = line.value(place.low()).orElse(null);
      }
      if (standing == null ? mark.plainRoot : standing == Line.Standing.INSIDE && own != null) {
        // The formula is continuous here.
        own = null;
        if (!sides.isEmpty()) {
          candidates.add(
              new Candidate(curve.limit(place, sides.get(0).sample(), bits), index, true));
        }
        return;
      }
      for (Landmarks.Piece side : sides) {
        Value limit = curve.limit(place, side.sample(), bits);
        if (own != null && isOpen(own, limit)) {
          own = number(limit).error() < number(own).error() ? limit : own;
        } else {
          candidates.add(new Candidate(limit, index, false));
        }
      }
    } catch (TooClose e) {
      unknown.set(2 * index);
    }
    if (own != null) {
      candidates.add(new Candidate(own, index, true));
    }
  }

  private Finding<List<Extreme>> find(List<Extreme.Kind> kinds) {
    if (candidates.isEmpty()) {
      throw new TooClose();
    }
    List<Extreme> extremes = new ArrayList<>();
    List<Range> undecided = new ArrayList<>();
    boolean blurred = false;
    for (Extreme.Kind kind : kinds) {
      int sign = kind == Extreme.Kind.LEAST ? -1 : 1;
      Candidate best =
          candidates.stream()
              .reduce(
                  (a, b) -> !isOpen(a.value, b.value) && sign * order(b.value, a.value) > 0 ? b : a)
              .orElseThrow();
      BitSet open = mayPass(best, sign);
      Ruler ruler = new Ruler(landmarks, List.of(open, States.of(new int[] {2 * best.mark})));
      extremes.add(
          new Extreme(kind, best.value, ruler.at(best.mark), best.attained, ruler.ranges(open)));
      undecided.addAll(ruler.ranges(open));
      blurred |= ruler.isBlurred();
    }
    return new Finding<>(extremes, undecided, blurred);
  }

  /** The cells in which it is not proved that no value passes the best. */
  private BitSet mayPass(Candidate best, int sign) {
    BitSet open = new BitSet();
    if (best.value instanceof Value.Real infinite && sign * infinite.number() > 0) {
      return open;
    }
    open.or(unknown);
    for (Candidate other : candidates) {
      if (other.mark != best.mark
          && (isOpen(other.value, best.value)
              ? !Decision.isTie(number(other.value), number(best.value))
              : sign * order(other.value, best.value) > 0)) {
        open.set(2 * other.mark);
        tied = true;
      }
    }
    Enclosure bound =
        best.value instanceof Value.Precise precise
            ? Enclosure.around(precise.number())
            : Enclosure.ALL;
    for (int i = 0; i < landmarks.pieces().size(); i++) {
      // Within a piece, the value comes as near as it likes to those at the ends.
      if (landmarks.pieces().get(i).isInside() && (open.get(2 * i) || open.get(2 * i + 2))) {
        open.set(2 * i + 1);
      }
    }
    for (int i = 0; i < landmarks.pieces().size(); i++) {
      for (Chart.Gap gap : landmarks.pieces().get(i).gaps()) {
        if (!(sign > 0 ? gap.values().isBelow(bound) : bound.isBelow(gap.values()))) {
          open.set(i > 0 && open.get(2 * i - 1) ? 2 * i : 2 * i + 1, 2 * i + 2);
        }
      }
    }
    return open;
  }

  private static boolean isOpen(Value a, Value b) {
    return a instanceof Value.Precise first
        && b instanceof Value.Precise second
        && Decision.isOpen(first.number(), second.number());
  }

  private static int order(Value a, Value b) {
    return a instanceof Value.Precise && b instanceof Value.Precise
        ? Decision.order(number(a), number(b))
        : Integer.compare(infinity(a), infinity(b));
  }

  private static int infinity(Value value) {
    return value instanceof Value.Real real ? (int) Math.signum(real.number()) : 0;
  }

  private static Constant number(Value finite) {
    return ((Value.Precise) finite).number();
  }
}
