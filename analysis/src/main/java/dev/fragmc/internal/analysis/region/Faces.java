package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.Program;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The faces of the valid region on which a search's numbers may differ from their formulae, one
 * after another, the deepest first.
 */
final class Faces {
  private static final int NAMED = 4;

  /** One number on one part, with the functions whose zeros were already given out. */
  private record Source(Part part, Forms forms, BitSet named) {}

  private final Deque<Source> sources = new ArrayDeque<>();
  private final Set<IntList> seen = new HashSet<>();
  private final Set<String> leftOut = new LinkedHashSet<>();

  /** Looks for the faces of a part too. */
  void add(Part part) {
    part.quantities()
        .map(Quantity::forms)
        .filter(Forms::touchesBoundary)
        .forEach(forms -> sources.push(new Source(part, forms, new BitSet())));
  }

  boolean mayHaveMore() {
    return !sources.isEmpty();
  }

  /** Takes one step, which may come upon a new face. */
  Optional<Placement> next() {
    Source source = sources.element();
    Optional<Jumps> jumps = source.forms().jumps();
    Optional<Program> zero = jumps.flatMap(all -> all.next(source.part().box(), source.named()));
    if (zero.isEmpty()) {
      sources.pop();
      if (jumps.isEmpty()) {
        leftOut.add("a transition vanishes, as the result holds no chain");
      }
      return Optional.empty();
    }
    try {
      return source.part().placement().where(zero.get()).filter(face -> seen.add(face.key()));
    } catch (Placement.Unsolved e) {
      leftOut.add(e.getMessage());
      return Optional.empty();
    }
  }

  /** Notes a face that was given out, but not searched. */
  void leaveOut(Placement face) {
    leftOut.add(face.describe());
  }

  /** Whether every point at which a number may jump lies on a face that was searched. */
  boolean isComplete() {
    return sources.isEmpty() && leftOut.isEmpty();
  }

  /** The points that do not, to follow "where". */
  String missing() {
    List<String> places = new ArrayList<>(leftOut.stream().limit(NAMED).toList());
    if (!sources.isEmpty() || leftOut.size() > NAMED) {
      places.add((places.isEmpty() ? "a" : "another") + " transition vanishes");
    }
    return String.join(", or ", places);
  }
}
