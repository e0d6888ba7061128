package dev.fragmc.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Accuracy;
import dev.fragmc.internal.algebra.DoubleEvaluation;
import dev.fragmc.internal.algebra.FormulaOrder;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Monitor;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A property's own formula at the boundary points where the property is continuous. That needs no
 * work on the chain but a search, so it also serves patterns that never recur. Not thread-safe.
 */
final class Continuation {
  private final Exits exits;
  private final Entry.@Nullable Comparison comparison;
  private final BitSet used;
  private final WholeValues wholeValues;
  private final DoubleEvaluation doubles;
  private final @Nullable FormulaOrder order;

  private Continuation(Exits exits, Entry.Solved solved, Monitor monitor) {
    this.exits = exits;
    Program program = solved.form().program();
    comparison = solved.comparison();
    used = program.usedParameters();
    wholeValues = new WholeValues(program);
    doubles = new DoubleEvaluation(program);
    order = comparison == null ? null : new FormulaOrder(program, monitor);
  }

  /** Null unless the entry has a formula for which {@link Exits} can vouch. */
  static @Nullable Continuation of(Document document, Entry entry, Monitor monitor) {
    if (!(entry.finding() instanceof Entry.Solved solved)) {
      return null;
    }
    Exits exits = Exits.of(document, entry);
    return exits == null ? null : new Continuation(exits, solved, monitor);
  }

  /** Whether the formula is proved to hold at this point, and so on all of its face. */
  boolean holdsAt(Point point) {
    return exits.areOpenAt(point);
  }

  /** The property at a point where the formula holds, or null if that does not decide it. */
  @Nullable Reading read(Point point) {
    if (!point.has(used)) {
      return null;
    }
    if (comparison == null) {
      double value = quickly(point);
      return Double.isNaN(value) ? null : Reading.of(new Value.Real(value));
    }
    try {
      int side =
          requireNonNull(order).compare(point.doubles(), point::exact, comparison.threshold());
      return Reading.of(new Value.Truth(comparison.relation().holds(side)));
    } catch (TooClose | ArithmeticException e) {
      return null;
    }
  }

  /** The derivatives at a point where the formula holds, or null unless doubles give them. */
  double @Nullable [] gradient(Point point) {
    if (comparison != null || !point.has(used) || Double.isNaN(quickly(point))) {
      return null;
    }
    double[] gradient = new double[point.doubles().length];
    doubles.gradient(gradient);
    return doubles.isGradientAccurate() ? gradient : null;
  }

  /** The value, or NaN where doubles cannot be trusted. */
  private double quickly(Point point) {
    wholeValues.evaluate(point);
    double value = doubles.evaluate(point.doubles(), wholeValues.steps());
    return Double.isFinite(value) && doubles.error() <= Accuracy.TARGET * Math.abs(value)
        ? value
        : Double.NaN;
  }
}
