package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.paths.SteadyState;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.core.Budget;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Solves a chain at one valid point, for the value in every state. */
public final class StateReader {
  /**
   * A value for each state of the chain.
   *
   * @param values null in a state that is not selected, or cannot be reached at the point
   * @param errorBound as for one value, the greatest of all
   */
  public record Values(@Nullable Value[] values, double errorBound) {}

  private final LabelledChain chain;
  private final Point point;
  private final boolean exact;
  private final Numerics numerics;
  private final Monitor monitor;

  public StateReader(
      LabelledChain chain, Point point, boolean exact, Numerics numerics, Monitor monitor) {
    this.chain = chain;
    this.point = point;
    this.exact = exact;
    this.numerics = numerics;
    this.monitor = monitor;
  }

  /** A query in the states that another selects; with none, in all. */
  public Values of(Query query, @Nullable Query selection, boolean truthValued) {
    return read(
        selection == null
            ? query
            : new Query.Filter(Query.Aggregate.RANGE, List.of(query, selection)),
        context ->
            selection == null
                ? States.all(context.states())
                : new Evaluator(context).satisfying(selection, States.all(context.states())),
        (context, selected) -> new Evaluator(context).values(query, selected),
        truthValued);
  }

  /** The long-run probability of each state. */
  public Values steady() {
    Query readsNothing = new Query.Apply(Operator.AND, List.of());
    Values found =
        read(
            readsNothing,
            context -> States.all(context.states()),
            (context, all) -> SteadyState.distribution(context),
            false);
    for (int state = 0; state < found.values.length; state++) {
      found.values[state] =
          Objects.requireNonNullElse(found.values[state], new Value.Precise(Constant.ZERO));
    }
    return found;
  }

  private Values read(
      Query columns,
      Function<Context, BitSet> selection,
      BiFunction<Context, BitSet, int[]> work,
      boolean truthValued) {
    return (exact ? Rounding.NONE : Rounding.DOUBLE)
        .escalate(
            rounding -> {
              Instance instance = new Instance(chain, point, rounding, monitor);
              LabelledChain model = instance.labelledFor(columns);
              ProblemSolver solver =
                  ProblemSolver.direct(exact ? Budget.UNLIMITED : Budget.DEFAULT, monitor);
              Context context = new Context(model, solver, null, numerics, monitor);
              BitSet selected = selection.apply(context);
              int[] nodes = context.settle(work.apply(context, selected));
              @Nullable Value[] values = new Value[chain.states()];
              selected.stream()
                  .forEach(
                      state ->
                          values[instance.original(state)] =
                              Value.of(model.circuit(), nodes[state], truthValued));
              return new Values(values, context.errorBoundOf(nodes));
            });
  }
}
