package dev.fragmc.internal.logic;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.NodeFunctions;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.paths.Interval;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates queries, in just the states where their values are needed. A value is a circuit node or
 * one of the {@link Infinities}; truth is {@link Circuit#ONE}.
 */
public final class Evaluator {

  private final Context context;

  public Evaluator(Context context) {
    this.context = context;
  }

  /** The query's value in the initial state. Several must agree, or for a truth value all hold. */
  public int initially(Query query, boolean truthValued) {
    BitSet initial = context.model().initial();
    int[] values = values(query, initial);
    return context
        .settle(
            Filters.aggregate(
                context,
                truthValued ? Query.Aggregate.FORALL : Query.Aggregate.RANGE,
                values,
                initial))[0];
  }

  /**
   * As {@link #initially}, but with both ends where the whole query is a {@code filter(range, ...)}
   * whose values differ.
   */
  public int[] ends(Query query, boolean truthValued) {
    if (truthValued
        || !(query instanceof Query.Filter filter)
        || filter.aggregate() != Query.Aggregate.RANGE) {
      return new int[] {initially(query, truthValued)};
    }
    BitSet selected = satisfying(filter.operands().get(1), States.all(context.states()));
    int[] values = values(filter.operands().get(0), selected);
    return context.settle(
        Filters.ends(context, selected.stream().map(state -> values[state]).toArray()));
  }

  /** The query's values, which are meaningful in the {@code needed} states alone. */
  public int[] values(Query query, BitSet needed) {
    try {
      return evaluate(query, needed);
    } catch (ArithmeticException e) {
      throw Failures.undefined("the property has no value: " + e.getMessage());
    }
  }

  private int[] evaluate(Query query, BitSet needed) {
    int[] values = new int[context.states()];
    if (needed.isEmpty()) {
      return values;
    }
    if (query instanceof Query.Apply apply) {
      return apply(apply, needed);
    }
    if (query instanceof Query.Measure measure) {
      return new Measures(context, this, false).values(measure, needed);
    }
    if (query instanceof Query.Filter filter) {
      return States.fill(values, needed, filter(filter));
    }
    int index =
        query instanceof Query.Atom atom ? atom.column() : ((Query.Precomputed) query).column();
    Column column = context.model().columns().get(index);
    for (int s = needed.nextSetBit(0); s >= 0; s = needed.nextSetBit(s + 1)) {
      values[s] = read(column, s);
    }
    return query instanceof Query.Precomputed ? context.measured(values, needed) : values;
  }

  private static int read(Column column, int state) {
    if (column instanceof Column.Table table && table.at(state) == Column.UNDEFINED) {
      throw Failures.undefined(table.fault());
    }
    return column.at(state);
  }

  /** Those of the {@code needed} states in which a query holds. */
  public BitSet satisfying(Query query, BitSet needed) {
    if (query instanceof Query.Atom atom
        && context.model().columns().get(atom.column()) instanceof Column.Subset subset) {
      return States.both(subset.members(), needed);
    }
    return States.both(States.support(values(query, needed)), needed);
  }

  /** A bound with its ends evaluated. */
  Interval interval(Query.Bound bound, int @Nullable [] rewards) {
    return new Interval(
        rewards,
        bound.low() == null ? Circuit.ZERO : scalar(bound.low()),
        bound.lowOpen(),
        bound.high() == null ? Infinities.POSITIVE : scalar(bound.high()),
        bound.highOpen());
  }

  /** The value of a query that is the same in all states, such as a bound. */
  private int scalar(Query query) {
    int node =
        query instanceof Query.Atom atom
            ? read(context.model().columns().get(atom.column()), 0)
            : evaluate(query, States.of(0))[0];
    if (Infinities.isInfinite(node)) {
      throw Failures.undefined("a bound is infinite");
    }
    return node;
  }

  /** Whether a comparison sets a probability against 0 or 1, which the graph alone decides. */
  public boolean isQualitative(Query.Apply apply) {
    Query left = apply.operands().get(0);
    return apply.operator().isRelation()
        && (left instanceof Query.Precomputed known ? known.original() : left)
            instanceof Query.Measure measure
        && measure.kind().isProbability()
        && apply.operands().get(1) instanceof Query.Atom atom
        && context.model().columns().get(atom.column()) instanceof Column.Uniform bound
        && (bound.node() == Circuit.ZERO || bound.node() == Circuit.ONE);
  }

  private int[] apply(Query.Apply apply, BitSet needed) {
    List<Query> operands = apply.operands();
    Operator operator = apply.operator();
    if (operator == Operator.AND || operator == Operator.OR) {
      return junction(operator == Operator.AND, operands, needed);
    }
    if (operator == Operator.IF) {
      return conditional(operands, needed);
    }
    Optional<Complements.Rewritten> steadier =
        isQualitative(apply) ? Optional.empty() : Complements.rewritten(apply, context.model());
    if (steadier.isPresent()) {
      return steadier.get().values(context, this, needed);
    }
    int[][] columns = new int[operands.size()][];
    for (int i = 0; i < columns.length; i++) {
      Query operand = operands.get(i);
      columns[i] =
          i == 0 && isQualitative(apply)
              ? new Measures(context, this, true)
                  .values(
                      (Query.Measure)
                          (operand instanceof Query.Precomputed known ? known.original() : operand),
                      needed)
              : evaluate(operand, needed);
    }
    return inEachState(operator, columns, needed);
  }

  /** An operator on one value from each column. */
  int[] inEachState(Operator operator, int[][] columns, BitSet needed) {
    int[] values = new int[context.states()];
    int[] arguments = new int[columns.length];
    for (int s = needed.nextSetBit(0); s >= 0; s = needed.nextSetBit(s + 1)) {
      for (int i = 0; i < columns.length; i++) {
        arguments[i] = columns[i][s];
      }
      values[s] = NodeFunctions.apply(context, operator, arguments);
    }
    return values;
  }

  /**
   * An operand that lacks a value somewhere waits for the others, which may decide those states.
   */
  private int[] junction(boolean conjunction, List<Query> operands, BitSet needed) {
    BitSet open = needed;
    for (List<Query> pending = operands; !pending.isEmpty(); ) {
      List<Query> waiting = new ArrayList<>();
      for (Query operand : pending) {
        try {
          BitSet holding = satisfying(operand, open);
          open = conjunction ? holding : States.minus(open, holding);
        } catch (FragmcException e) {
          waiting.add(operand);
          if (e.kind() != FragmcException.Kind.UNDEFINED || waiting.size() == pending.size()) {
            throw e;
          }
        }
      }
      pending = waiting;
    }
    return States.indicator(conjunction ? open : States.minus(needed, open), context.states());
  }

  private int[] conditional(List<Query> operands, BitSet needed) {
    int[] values = new int[context.states()];
    BitSet open = needed;
    for (int at = 0; at < operands.size(); at += 2) {
      boolean last = at == operands.size() - 1;
      BitSet chosen = last ? open : satisfying(operands.get(at), open);
      int[] branch = evaluate(operands.get(last ? at : at + 1), chosen);
      chosen.stream().forEach(state -> values[state] = branch[state]);
      open = States.minus(open, chosen);
    }
    return values;
  }

  private int filter(Query.Filter filter) {
    BitSet selected = satisfying(filter.operands().get(1), States.all(context.states()));
    if (filter.aggregate() == Query.Aggregate.FIRST && !selected.isEmpty()) {
      int[] ranks = evaluate(filter.operands().get(2), selected);
      selected =
          States.of(
              selected.stream()
                  .reduce((a, b) -> context.compare(ranks[a], ranks[b]) <= 0 ? a : b)
                  .orElseThrow());
    }
    if (selected.isEmpty() && !filter.aggregate().needsAState()) {
      context
          .monitor()
          .warn(
              "filter("
                  + filter.aggregate().name().toLowerCase(Locale.ROOT)
                  + ", ...) selects no state that can be reached, so its value says nothing of the"
                  + " model");
    }
    int[] values = evaluate(filter.operands().get(0), selected);
    return Filters.aggregate(context, filter.aggregate(), values, selected);
  }
}
