package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A query as the number that gets a formula and, if it is a comparison, the threshold. */
public record Compared(Query quantity, Entry.@Nullable Comparison comparison) {
  /**
   * The query stays whole where the graph decides it, or it must hold in several initial states.
   */
  public static Compared of(Query query, LabelledChain model, Evaluator evaluator) {
    return query instanceof Query.Apply apply
            && apply.operator().isRelation()
            && evaluator.isQualitative(apply)
        ? new Compared(query, null)
        : of(query, model);
  }

  /** The same, but also where the graph decides it. */
  public static Compared of(Query query, LabelledChain model) {
    if (query instanceof Query.Apply apply
        && apply.operator().isRelation()
        && model.initial().cardinality() == 1) {
      for (int side = 1; side >= 0; side--) {
        Optional<Constant> threshold = model.constantOf(apply.operands().get(side));
        if (threshold.isPresent()) {
          Operator relation = side == 1 ? apply.operator() : apply.operator().mirrored();
          return new Compared(
              apply.operands().get(1 - side), new Entry.Comparison(relation, threshold.get()));
        }
      }
    }
    return new Compared(query, null);
  }

  /** The side of a comparison with a threshold that is not the threshold. */
  public static Query quantityOf(Query.Apply comparison, LabelledChain model) {
    List<Query> sides = comparison.operands();
    return sides.get(model.constantOf(sides.get(1)).isPresent() ? 0 : 1);
  }
}
