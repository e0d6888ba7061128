package dev.fragmc.internal.analysis.line;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Decision;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.enclosure.CoreEnclosures;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.CoredForm;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;

/**
 * Follows a result with a numeric core, or any other with a covering, along one parameter, by
 * enclosures. The ends of ranges and the extremes come with error bounds, and what no enclosure
 * settles is named as undecided.
 */
final class CoreSearch implements Search {
  /** A wider relative bound is no answer, unless it is what was asked for. */
  private static final double LOOSEST = 1e-6;

  private final Outline outline;
  private final Covering cover;
  private final double epsilon;
  private final double loosest;
  private final boolean continuous;

  /** Unless the value is {@code continuous}, it may jump past a threshold that it never equals. */
  CoreSearch(Outline outline, Covering cover, double epsilon, boolean continuous) {
    this.outline = outline;
    this.cover = cover;
    this.epsilon = epsilon;
    this.continuous = continuous;
    loosest = Math.max(LOOSEST, 4 * epsilon);
  }

  CoreSearch(Line line, CoredForm form, Span range, Numerics numerics) {
    Formula along = line.formula();
    outline = new Outline(line, range);
    epsilon = numerics.tolerance();
    continuous = true;
    loosest = Math.max(LOOSEST, 4 * epsilon);
    try {
      CoreEnclosures enclosures =
          new CoreEnclosures(
              form,
              along.fixed(),
              States.of(along.variable()),
              numerics.threads(),
              along.monitor().withoutProgress());
      cover = new Cover(enclosures, outline.stretches(), epsilon, along.monitor());
    } catch (ArithmeticException e) {
      throw Failures.undefined("the formula divides by zero all along the line");
    } catch (TooClose e) {
      throw Failures.undefined("a divisor cannot be told from 0 anywhere on the line");
    }
  }

  @Override
  public Optional<FragmcException> limit() {
    return cover.limit().or(outline::limit);
  }

  @Override
  public Ranges ranges(Entry.Comparison comparison) {
    return ranges(comparison, cover.leaves(goal(comparison)));
  }

  private static ToIntFunction<Enclosure> sideOf(Entry.Comparison comparison) {
    Enclosure threshold = Enclosure.around(comparison.threshold());
    return values -> values.isBelow(threshold) ? -1 : threshold.isBelow(values) ? 1 : 0;
  }

  Cover.Goal goal(Entry.Comparison comparison) {
    ToIntFunction<Enclosure> side = sideOf(comparison);
    return new Cover.Goal() {
      @Override
      public boolean isSettledBy(Enclosure values) {
        return side.applyAsInt(values) != 0;
      }

      @Override
      public boolean isNegligible(Enclosure range) {
        return Cover.width(range) <= epsilon / 4 * Cover.size(range);
      }
    };
  }

  Ranges ranges(Entry.Comparison comparison, List<Cover.Leaf> leaves) {
    ToIntFunction<Enclosure> side = sideOf(comparison);
    Operator relation = comparison.relation();
    boolean mayBeSkipped =
        !continuous && (relation == Operator.EQUAL || relation == Operator.UNEQUAL);
    Sections sections =
        new Sections(
            outline,
            leaves,
            side,
            sign ->
                sign == 0 && mayBeSkipped
                    ? Sections.Verdict.UNKNOWN
                    : Sections.Verdict.of(relation.holds(sign)),
            mark -> verdictAtEdge(mark, comparison),
            epsilon,
            loosest);
    return new Ranges(
        sections.ranges(Sections.Verdict.HOLDS),
        sections.ranges(Sections.Verdict.UNKNOWN),
        sections.errorBound());
  }

  private Sections.Verdict verdictAtEdge(int mark, Entry.Comparison comparison) {
    try {
      return Sections.Verdict.of(
          outline
              .valueAtEdge(mark)
              .map(
                  value ->
                      value instanceof Value.Precise precise
                          ? Decision.order(precise.number(), comparison.threshold())
                          : (int) Math.signum(value.toDouble()))
              .filter(comparison.relation()::holds)
              .isPresent());
    } catch (TooClose e) {
      return Sections.Verdict.UNKNOWN;
    }
  }

  @Override
  public List<Extreme> extremes(List<Extreme.Kind> kinds) {
    List<Extreme> extremes = new ArrayList<>();
    for (Extreme.Kind kind : kinds) {
      new Summit(outline, kind, epsilon, loosest).find(cover).ifPresent(extremes::add);
    }
    if (extremes.size() < kinds.size() && limit().isEmpty()) {
      throw LineSearch.nothingProved();
    }
    return extremes;
  }
}
