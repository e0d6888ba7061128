package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Enclosure;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/**
 * A line as decimals and what lies between them, each with a verdict, from the leaves of a {@link
 * Cover}. A narrow open run between two that lie on opposite sides holds a crossing, unless it may
 * hold a pole, and becomes one decimal with an error bound. Any other open run is unknown.
 */
final class Sections {
  enum Verdict {
    HOLDS,
    FAILS,
    UNKNOWN;

    static Verdict of(boolean holds) {
      return holds ? HOLDS : FAILS;
    }
  }

  /** Neighbouring leaves on one side, or with 0 on no known side. */
  private record Run(Enclosure range, int side, boolean bounded) {}

  private final IntFunction<Verdict> onSide;
  private final double epsilon;
  private final double loosest;
  private final List<BigDecimal> cuts = new ArrayList<>();

  /** That of cut i is at 2i, and that of the points after it at 2i+1. */
  private final List<Verdict> verdicts = new ArrayList<>();

  private double errorBound;

  /**
   * Reads the leaves, which are in order.
   *
   * @param side the side that some values are on, or 0
   * @param onSide the verdict for a side, and for 0 that at a crossing
   * @param atEdge the verdict at a mark that is on an edge
   * @param loosest the greatest relative width of a crossing
   */
  Sections(
      Outline outline,
      List<Cover.Leaf> leaves,
      ToIntFunction<Enclosure> side,
      IntFunction<Verdict> onSide,
      IntFunction<Verdict> atEdge,
      double epsilon,
      double loosest) {
    this.onSide = onSide;
    this.epsilon = epsilon;
    this.loosest = loosest;
    List<List<Run>> runs = runs(outline.marks(), leaves, side);
    for (int mark = 0; mark < outline.marks(); mark++) {
      List<Run> after = runs.get(mark);
      List<Run> before = mark == 0 ? List.of() : runs.get(mark - 1);
      cuts.add(outline.decimal(mark));
      // A leaf includes its ends, so it speaks for a mark that is inside the region.
      verdicts.add(
          switch (outline.standing(mark)) {
            case OUTSIDE -> Verdict.FAILS;
            case EDGE -> atEdge.apply(mark);
            case INSIDE ->
                !after.isEmpty()
                    ? verdict(after.get(0))
                    : before.isEmpty() ? Verdict.UNKNOWN : verdict(before.get(before.size() - 1));
          });
      if (!after.isEmpty()) {
        add(after, outline.decimal(mark + 1));
      } else if (mark + 1 < outline.marks()) {
        verdicts.add(outline.isVagueAfter(mark) ? Verdict.UNKNOWN : Verdict.FAILS);
      }
    }
  }

  private static List<List<Run>> runs(
      int marks, List<Cover.Leaf> leaves, ToIntFunction<Enclosure> side) {
    List<List<Run>> all = Stream.<List<Run>>generate(ArrayList::new).limit(marks).toList();
    for (Cover.Leaf leaf : leaves) {
      List<Run> runs = all.get(leaf.stretch().index());
      Run run = new Run(leaf.range(), side.applyAsInt(leaf.values()), leaf.values().isBounded());
      if (!runs.isEmpty() && runs.get(runs.size() - 1).side == run.side) {
        Run last = runs.remove(runs.size() - 1);
        run = new Run(Bisection.hull(last.range, run.range), run.side, last.bounded && run.bounded);
      }
      runs.add(run);
    }
    return all;
  }

  private Verdict verdict(Run run) {
    return run.side == 0 ? Verdict.UNKNOWN : onSide.apply(run.side);
  }

  /** Adds all that lies between the last cut and {@code end}. */
  private void add(List<Run> runs, BigDecimal end) {
    Enclosure whole = Bisection.hull(runs.get(0).range, runs.get(runs.size() - 1).range);
    for (int i = 0; i < runs.size(); i++) {
      Enclosure range = runs.get(i).range;
      boolean last = i == runs.size() - 1;
      if (runs.get(i).side != 0) {
        continue;
      }
      double scale = range.containsZero() ? Math.min(1, Cover.width(whole)) : Cover.size(range);
      if (i > 0
          && !last
          && runs.get(i).bounded
          && runs.get(i - 1).side != runs.get(i + 1).side
          && Cover.width(range) <= loosest * scale
          && addCrossing(range, verdict(runs.get(i - 1)), end)) {
        continue;
      }
      BigDecimal high = last ? end : Blur.outwards(range, RoundingMode.CEILING);
      if (i > 0) {
        BigDecimal low = Blur.outwards(range, RoundingMode.FLOOR);
        if (low.compareTo(end) >= 0) {
          verdicts.add(verdict(runs.get(i - 1)));
          return;
        }
        cut(verdict(runs.get(i - 1)), low, Verdict.UNKNOWN);
      }
      if (high.compareTo(end) >= 0) {
        verdicts.add(Verdict.UNKNOWN);
        return;
      }
      cut(Verdict.UNKNOWN, high, Verdict.UNKNOWN);
    }
    verdicts.add(verdict(runs.get(runs.size() - 1)));
  }

  /** False if its decimal cannot be told from its neighbours. */
  private boolean addCrossing(Enclosure range, Verdict before, BigDecimal end) {
    for (double aim : new double[] {epsilon, 0}) {
      Blur blur = Blur.of(range, aim);
      if (blur.decimal().compareTo(end) < 0 && cut(before, blur.decimal(), onSide.apply(0))) {
        errorBound = Math.max(errorBound, blur.error());
        return true;
      }
    }
    return false;
  }

  private boolean cut(Verdict before, BigDecimal place, Verdict there) {
    boolean ahead = place.compareTo(cuts.get(cuts.size() - 1)) > 0;
    if (ahead) {
      cuts.add(place);
      verdicts.add(before);
      verdicts.add(there);
    }
    return ahead;
  }

  /** How far a crossing may be from its decimal. */
  double errorBound() {
    return errorBound;
  }

  List<Range> ranges(Verdict wanted) {
    BitSet cells = new BitSet();
    for (int cell = 0; cell < verdicts.size(); cell++) {
      cells.set(cell, verdicts.get(cell) == wanted);
    }
    return Ruler.ranges(cells, cuts::get);
  }
}
