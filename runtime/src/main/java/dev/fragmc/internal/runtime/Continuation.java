package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Accuracy;
import dev.fragmc.internal.algebra.DoubleEvaluation;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.TooClose;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A property's own formula at the boundary points where the property is continuous. That needs no
 * work on the chain but a search, so it also serves patterns that never recur. Not thread-safe.
 */
final class Continuation {
  private final Exits exits;
  private final Entry entry;
  private final FormReader form;
  private final WholeValues wholeValues;
  private final DoubleEvaluation doubles;

  private Continuation(Exits exits, Entry entry, FormReader form) {
    this.exits = exits;
    this.entry = entry;
    this.form = form;
    Program program = entry.form().orElseThrow().program();
    wholeValues = new WholeValues(program);
    doubles = new DoubleEvaluation(program);
  }

  /** Null unless the entry has a formula for which {@link Exits} can vouch. */
  static @Nullable Continuation of(
      Document document, Entry entry, Function<Entry, FormReader> forms) {
    if (entry.form().isEmpty()) {
      return null;
    }
    Exits exits = Exits.of(document, entry);
    return exits == null ? null : new Continuation(exits, entry, forms.apply(entry));
  }

  /** Whether the formula is proved to hold at this point, and so on all of its face. */
  boolean holdsAt(Point point) {
    return exits.areOpenAt(point);
  }

  /** The property at a point where the formula holds, or null if that does not decide it. */
  @Nullable Reading read(Point point) {
    if (!point.has(form.used())) {
      return null;
    }
    Entry.Comparison comparison = entry.comparison();
    try {
      if (comparison != null && !form.isNumeric()) {
        return Reading.of(form.truthAt(point, comparison));
      }
      double tracked = form.trackedAt(point);
      double value = Double.isNaN(tracked) ? quickly(point) : tracked;
      return Double.isNaN(value) ? null : form.reading(point, new Value.Real(value));
    } catch (TooClose | ArithmeticException e) {
      return null;
    }
  }

  /** The derivatives at a point where the formula holds, or null unless doubles give them. */
  double @Nullable [] gradient(Point point) {
    if (entry.comparison() != null || !point.has(form.used()) || Double.isNaN(quickly(point))) {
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
