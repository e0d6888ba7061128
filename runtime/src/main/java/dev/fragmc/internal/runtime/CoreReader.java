package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Decision;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.NumericSolving;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.numerics.linear.NoBound;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Reads a property that has a numeric core at points. Not thread-safe. */
final class CoreReader {
  private final Entry.Cored finding;
  private final BitSet used;
  private final CoreEvaluation evaluation;
  private @Nullable Point solvedAt;

  private @Nullable Exits exits;
  private boolean exitsKnown;

  CoreReader(Entry.Cored finding, Numerics numerics, Monitor monitor) {
    this.finding = finding;
    used = finding.form().usedParameters();
    evaluation = new CoreEvaluation(finding.form(), numerics, monitor);
  }

  /** Whether the core is proved to hold at a point where a transition vanishes. */
  boolean continuesTo(Point point, Document document, Entry entry) {
    if (!exitsKnown) {
      exits = Exits.of(document, entry);
      exitsKnown = true;
    }
    return exits != null && exits.areOpenAt(point);
  }

  /**
   * The reading at a point where the core holds.
   *
   * @throws TooClose if only the chain itself may tell
   */
  Reading read(Point point) {
    Entry.Comparison comparison = finding.comparison();
    try {
      Constant value = solve(point);
      if (comparison != null && Decision.isOpen(value, comparison.threshold())) {
        value = evaluation.tightly();
      }
      if (Double.isInfinite(value.error())) {
        throw new TooClose();
      }
      Value number = new Value.Precise(value);
      return comparison == null
          ? new Reading(number, null, value.absoluteError(), null, null)
          : new Reading(
              new Value.Truth(
                  comparison.relation().holds(Decision.order(value, comparison.threshold()))),
              number,
              value.absoluteError(),
              null,
              null);
    } catch (NoBound | ArithmeticException e) {
      throw new TooClose();
    }
  }

  private Constant solve(Point point) {
    point.require(used);
    solvedAt = null;
    Constant value = evaluation.at(point.doubles(), point::exact);
    solvedAt = point;
    return value;
  }

  /** Whether the core, where a transition vanishes, still gives the value that the chain has. */
  boolean agrees(Point point, Value onChain) {
    try {
      Constant value = solve(point);
      return onChain instanceof Value.Precise precise
          && (Decision.isOpen(value, precise.number())
              || Decision.order(value, precise.number()) == 0);
    } catch (NoBound e) {
      return false;
    }
  }

  /** The gradient, for one more solve if the point is the last one. */
  @SuppressWarnings("ReferenceEquality")
  double[] gradient(Point point) {
    try {
      if (solvedAt != point) {
        solve(point);
      }
      return evaluation.gradient();
    } catch (NoBound e) {
      throw NumericSolving.noGradient(e);
    }
  }

  /** The second derivatives at the point of the last {@link #gradient}. */
  double[][] hessian(int[] among) {
    try {
      return evaluation.hessian(among);
    } catch (NoBound e) {
      throw Failures.unsupported(
          "there are no second derivatives at this point, as "
              + e.getMessage()
              + "; a closed form from fragmc check --solver elimination has them");
    }
  }
}
