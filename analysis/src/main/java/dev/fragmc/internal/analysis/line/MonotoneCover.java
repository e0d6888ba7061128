package dev.fragmc.internal.analysis.line;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.enclosure.Trend;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Covers a line on which the value is monotone, so that it lies between those at the ends of any
 * interval. It works upwards, as a long time costs more than a short one and is often not needed.
 */
record MonotoneCover(Course course, Outline outline, List<Cover.Stretch> stretches, Trend trend)
    implements Covering {
  private static final int MAX_POINTS = 2000;

  /** How much further the next point lies, while the value at the far end is not known. */
  private static final double STRIDE = 4;

  /** An interval and the values at its ends, of which the far one may be yet to be found. */
  private record Bracket(Enclosure range, Enclosure first, @Nullable Enclosure last) {}

  @Override
  public Optional<FragmcException> limit() {
    return course.limit();
  }

  @Override
  public List<Cover.Leaf> leaves(Cover.Goal goal) {
    List<Cover.Leaf> leaves = new ArrayList<>();
    outline.readEdges();
    for (Cover.Stretch stretch : stretches) {
      Deque<Bracket> pending = new ArrayDeque<>();
      if (!course.attempt(
          () -> pending.push(new Bracket(stretch.range(), atEnd(stretch.index(), goal), null)))) {
        pending.push(new Bracket(stretch.range(), Enclosure.ALL, null));
      }
      for (int points = 0; !pending.isEmpty(); points++) {
        Bracket bracket = pending.pop();
        Enclosure values = values(bracket);
        if (points > MAX_POINTS
            || goal.isSettledBy(values)
            || isFinal(bracket, goal)
            || !course.attempt(() -> refine(stretch, bracket, goal, pending))) {
          leaves.add(new Cover.Leaf(stretch, bracket.range, values));
        }
      }
    }
    return leaves;
  }

  private Enclosure atEnd(int mark, Cover.Goal goal) {
    course.showEnd(outline, mark, 0, goal);
    return outline.fraction(mark).map(course::at).orElse(Enclosure.ALL);
  }

  private Enclosure values(Bracket bracket) {
    Enclosure last = bracket.last == null ? Enclosure.ALL : bracket.last;
    return course
        .bounds()
        .intersect(
            switch (trend) {
              case RISING -> new Enclosure(bracket.first.low(), last.high());
              case FALLING -> new Enclosure(last.low(), bracket.first.high());
              default -> bracket.first.intersect(last);
            });
  }

  /** Whether points in between would tell no more. */
  private static boolean isFinal(Bracket bracket, Cover.Goal goal) {
    Enclosure last = bracket.last;
    return last != null
        && (goal.isNegligible(bracket.range)
            || Cover.isTiny(bracket.range)
            || (last.isBounded() == bracket.first.isBounded()
                && !last.isBelow(bracket.first)
                && !bracket.first.isBelow(last)));
  }

  private void refine(
      Cover.Stretch stretch, Bracket bracket, Cover.Goal goal, Deque<Bracket> pending) {
    Enclosure range = bracket.range;
    double stride = range.low() > Double.MIN_NORMAL ? STRIDE * range.low() : 1;
    if (bracket.last == null && (goal.seeksExtreme() || STRIDE * stride > range.high())) {
      pending.push(new Bracket(range, bracket.first, atEnd(stretch.index() + 1, goal)));
      return;
    }
    double x = bracket.last == null ? stride : Course.split(range);
    Enclosure value = course.at(Rational.ofBinary(x));
    pending.push(new Bracket(new Enclosure(x, range.high()), value, bracket.last));
    pending.push(new Bracket(new Enclosure(range.low(), x), bracket.first, value));
  }
}
