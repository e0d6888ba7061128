package dev.fragmc.internal.analysis.line;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.roots.Place;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.runtime.Value;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A line cut at the edges of the valid region, with the chain's own values there. */
final class Outline {
  private final Line line;
  private final Landmarks landmarks;
  private final List<BigDecimal> decimals;
  private final List<Enclosure> places = new ArrayList<>();
  private final List<Line.Standing> standings = new ArrayList<>();
  private final Map<Integer, Optional<Value>> values = new HashMap<>();
  private final BitSet unknown = new BitSet();
  private @Nullable FragmcException limit;

  /** Fails with the reason if no part of the range is inside the region. */
  Outline(Line line, Span range) {
    this.line = line;
    landmarks = new Landmarks(line, range, Edges.of(line.document(), line.formula(), range));
    landmarks.validPart(line);
    BitSet cells = new BitSet();
    for (Landmarks.Mark mark : landmarks.marks()) {
      cells.set(2 * places.size());
      mark.place.narrow(Rounding.DOUBLE.bits());
      places.add(Bisection.around(mark.place.span()));
      standings.add(
          mark.place.isRational() ? line.standing(mark.place.low()) : Line.Standing.OUTSIDE);
    }
    Ruler ruler = new Ruler(landmarks, List.of(cells));
    decimals = IntStream.range(0, places.size()).mapToObj(ruler::at).toList();
  }

  int marks() {
    return places.size();
  }

  BigDecimal decimal(int mark) {
    return decimals.get(mark);
  }

  /** A mark's exact place, if that is a fraction. */
  Optional<Rational> fraction(int mark) {
    return Optional.of(landmarks.marks().get(mark).place).filter(Place::isRational).map(Place::low);
  }

  Enclosure place(int mark) {
    return places.get(mark);
  }

  /** A mark that is no fraction counts as outside. */
  Line.Standing standing(int mark) {
    return standings.get(mark);
  }

  /** Whether it is not known of the points after a mark that they are all inside or all outside. */
  boolean isVagueAfter(int mark) {
    Landmarks.Piece piece = landmarks.pieces().get(mark);
    return !piece.gaps().isEmpty() || piece.standing() == Line.Standing.EDGE;
  }

  /** The stretches between marks in which every point is graph-preserving. */
  List<Cover.Stretch> stretches() {
    return IntStream.range(0, marks() - 1)
        .filter(i -> landmarks.pieces().get(i).isInside() && !isVagueAfter(i))
        .mapToObj(i -> new Cover.Stretch(i, Bisection.hull(place(i), place(i + 1))))
        .toList();
  }

  /**
   * The value at a mark on an edge, if it has one: a number with its error bound, or infinite.
   *
   * @throws TooClose if it cannot be found
   */
  Optional<Value> valueAtEdge(int mark) {
    if (!values.containsKey(mark) && !unknown.get(mark)) {
      try {
        values.put(mark, line.value(landmarks.marks().get(mark).place.low()));
      } catch (TooClose e) {
        unknown.set(mark);
      } catch (FragmcException e) {
        if (e.kind() != FragmcException.Kind.LIMIT) {
          throw e;
        }
        limit = e;
        unknown.set(mark);
      }
    }
    Optional<Value> value = values.getOrDefault(mark, Optional.empty());
    if (unknown.get(mark) || value.filter(Outline::lacksBound).isPresent()) {
      throw new TooClose();
    }
    return value;
  }

  /** Finds the values on the edges now, so that a limit of the run that comes later leaves them. */
  void readEdges() {
    for (int mark = 0; mark < marks(); mark++) {
      try {
        if (standing(mark) == Line.Standing.EDGE) {
          valueAtEdge(mark);
        }
      } catch (TooClose e) {
        // It is named as undecided when it is asked for.
      }
    }
  }

  /** Counts the ends of a stretch that has no value as outside, unless they are edges. */
  void leaveOut(Cover.Stretch stretch) {
    for (int mark = stretch.index(); mark <= stretch.index() + 1; mark++) {
      if (standing(mark) == Line.Standing.INSIDE) {
        standings.set(mark, Line.Standing.OUTSIDE);
      }
    }
  }

  private static boolean lacksBound(Value value) {
    return !(value instanceof Value.Precise) && !Double.isInfinite(value.toDouble());
  }

  /** The limit of the run that kept a value from being found. */
  Optional<FragmcException> limit() {
    return Optional.ofNullable(limit);
  }
}
