package dev.fragmc.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Accuracy;
import dev.fragmc.internal.algebra.AccurateEvaluation;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Enclosures;
import dev.fragmc.internal.algebra.FormulaOrder;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One property at all points of one face of the valid region. Not thread-safe. */
final class FaceFormula {
  private final Entry entry;
  private final Face face;
  private final Program program;
  private final @Nullable Value fixed;
  private final Entry.@Nullable Comparison comparison;
  private final AccurateEvaluation accurate;
  private final @Nullable FormulaOrder order;
  private final BitSet needed;

  /** The rewards and labels, if they divide: a pinned 0 may have hidden a division by zero. */
  private final @Nullable Enclosures divisions;

  private final int columns;
  private @Nullable FaceGradient gradient;

  private FaceFormula(
      Entry entry,
      Face face,
      FaceChain chain,
      int node,
      Entry.@Nullable Comparison comparison,
      Monitor monitor) {
    this.entry = entry;
    this.face = face;
    this.comparison = comparison;
    Circuit circuit = chain.model().circuit();
    boolean infinite = Infinities.isInfinite(node);
    program = new Program(circuit, infinite ? Circuit.ZERO : node);
    if (comparison == null) {
      fixed =
          infinite || circuit.isConstant(node)
              ? Value.of(circuit, node, entry.truthValued())
              : null;
    } else {
      int side = node == Infinities.POSITIVE ? 1 : -1;
      fixed = infinite ? new Value.Truth(comparison.relation().holds(side)) : null;
    }
    accurate = new AccurateEvaluation(program, monitor);
    order = comparison == null ? null : new FormulaOrder(program, monitor);
    needed = chain.columns().usedParameters();
    divisions = divides(chain.columns()) ? new Enclosures(chain.columns()) : null;
    columns = chain.columns().outputCount();
  }

  /** The formula on the face that {@code sample} lies on, or null if none is to be had. */
  static @Nullable FaceFormula derive(
      LabelledChain whole, Entry entry, Face face, Point sample, Monitor monitor) {
    Query query = Queries.withoutPrecomputed(requireNonNull(entry.query()));
    try {
      return Workers.onDeepStack(
          () ->
              solve(
                  FaceChain.of(whole, query, face, sample, monitor), query, entry, face, monitor));
    } catch (PointNeeded | TooClose | ArithmeticException | FragmcException | OutOfMemoryError e) {
      // The chain at the point then gives the value, or the reason why there is none.
      return null;
    }
  }

  private static @Nullable FaceFormula solve(
      FaceChain chain, Query query, Entry entry, Face face, Monitor monitor) {
    LabelledChain model = chain.model();
    Context context = new Context(model, ProblemSolver.direct(monitor), monitor);
    Evaluator evaluator = new Evaluator(context);
    Compared compared = Compared.of(query, model, evaluator);
    Entry.Comparison comparison = compared.comparison();
    int[] ends = evaluator.ends(compared.quantity(), entry.truthValued() && comparison == null);
    if (ends.length > 1
        || context.errorBound() != 0
        || context.solvedInDoubles()
        || context.mayCancel()) {
      return null;
    }
    FaceFormula formula = new FaceFormula(entry, face, chain, ends[0], comparison, monitor);
    return formula.program.error() > Accuracy.WORST ? null : formula;
  }

  private static boolean divides(Program program) {
    return IntStream.range(0, program.size())
        .anyMatch(step -> program.isOperation(step) && program.op(step) == Op.DIVIDE);
  }

  /** A measure of the memory that it may come to take, with its gradient. */
  long steps() {
    return (long) program.size() + entry.form().map(form -> form.program().size() / 2).orElse(0);
  }

  /** The property at a point of the face, or null where the formula does not decide it. */
  @Nullable Reading read(Point point, boolean quickly) {
    if (!point.has(needed) || !hasRewardsAt(point)) {
      return null;
    }
    if (fixed != null) {
      return Reading.of(fixed);
    }
    try {
      if (comparison != null) {
        int side =
            requireNonNull(order).compare(point.doubles(), point::exact, comparison.threshold());
        return Reading.of(new Value.Truth(comparison.relation().holds(side)));
      }
      double quick = quickly ? accurate.quickly(point.doubles()) : Double.NaN;
      return Reading.of(
          Double.isNaN(quick)
              ? new Value.Precise(accurate.at(point.exact()))
              : new Value.Real(quick));
    } catch (TooClose | ArithmeticException e) {
      return null;
    }
  }

  private boolean hasRewardsAt(Point point) {
    if (divisions == null) {
      return true;
    }
    divisions.evaluate(point.doubles());
    return IntStream.range(0, columns).allMatch(column -> divisions.output(column).isBounded());
  }

  /**
   * The one-sided derivatives at a point of the face, where the property has this finite value; or
   * null unless doubles give them.
   */
  double @Nullable [] gradient(Point point, double value) {
    if (entry.truthValued() || entry.form().isEmpty()) {
      return null;
    }
    if (gradient == null) {
      gradient = new FaceGradient(entry.form().get().program(), program, face);
    }
    return gradient.at(point, value);
  }
}
