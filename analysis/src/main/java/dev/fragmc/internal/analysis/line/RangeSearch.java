package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.runtime.Entry;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;

/** Finds where a comparison holds, from the landmarks of the value less its threshold. */
final class RangeSearch {
  private RangeSearch() {}

  static Finding<Ranges> of(Line line, Landmarks landmarks, Entry.Comparison comparison) {
    Predicate<Rational> test = line.test(comparison);
    List<Landmarks.Piece> pieces = landmarks.pieces();
    BitSet holding = new BitSet();
    BitSet undecided = new BitSet();
    for (int cell = 0; cell <= 2 * pieces.size(); cell++) {
      Landmarks.Mark mark = landmarks.marks().get(cell / 2);
      Landmarks.Piece piece = pieces.get(Math.min(cell / 2, pieces.size() - 1));
      try {
        if (cell % 2 == 1) {
          undecided.set(cell, !piece.gaps().isEmpty());
          holding.set(
              cell, piece.gaps().isEmpty() && piece.isInside() && test.test(piece.sample()));
        } else if (cell > 0
            && undecided.get(cell - 1)
            && cell / 2 < pieces.size()
            && !piece.gaps().isEmpty()) {
          // One point amid what is undecided would tell nothing.
          undecided.set(cell);
        } else if (mark.place.isRational()) {
          Rational x = mark.place.low();
          holding.set(cell, line.standing(x) != Line.Standing.OUTSIDE && test.test(x));
        } else {
          holding.set(cell, mark.plainRoot && piece.isInside() && comparison.relation().holds(0));
        }
      } catch (TooClose e) {
        undecided.set(cell);
      }
    }
    Ruler ruler = new Ruler(landmarks, List.of(holding, undecided));
    List<Range> open = ruler.ranges(undecided);
    return new Finding<>(new Ranges(ruler.ranges(holding), open), open, ruler.isBlurred());
  }
}
