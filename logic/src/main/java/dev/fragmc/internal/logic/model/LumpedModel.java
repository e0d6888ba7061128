package dev.fragmc.internal.logic.model;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.lumping.Quotient;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * A labelled chain with the states merged that neither its columns nor its transitions tell apart.
 *
 * @param representative an original state for each state of {@code model}
 * @param blockOf the state of {@code model} for each original one
 */
public record LumpedModel(
    LabelledChain model, IntUnaryOperator representative, IntUnaryOperator blockOf) {
  public static LumpedModel unchanged(LabelledChain model) {
    return new LumpedModel(model, state -> state, state -> state);
  }

  public static LumpedModel of(LabelledChain original, Monitor monitor) {
    List<IntUnaryOperator> varying = new ArrayList<>();
    for (Column column : original.columns()) {
      if (column.outcomes() != null) {
        // States with the same weights and mean rewards may still pair them differently.
        return unchanged(original);
      }
      if (!(column instanceof Column.Uniform)) {
        varying.add(column::at);
      }
    }
    Quotient quotient = Quotient.of(original.circuit(), original.chain(), varying, monitor);
    BitSet initial = new BitSet();
    original.initial().stream().forEach(state -> initial.set(quotient.blockOf()[state]));
    List<Column> columns = new ArrayList<>();
    for (Column column : original.columns()) {
      columns.add(column.select(quotient.representatives()));
    }
    return new LumpedModel(
        new LabelledChain(original.circuit(), quotient.chain(), initial, columns),
        state -> quotient.representatives()[state],
        state -> quotient.blockOf()[state]);
  }

  /** Whether a query has the same value on the lumped chain. One that counts states has not. */
  public static boolean keeps(Query query) {
    boolean[] kept = {true};
    Queries.visit(
        query,
        part ->
            kept[0] &=
                !(part instanceof Query.Filter filter) || filter.aggregate().survivesLumping());
    return kept[0];
  }
}
