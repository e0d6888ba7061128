package dev.fragmc.internal.logic.query;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Walks over queries. */
public final class Queries {
  private Queries() {}

  /** Visits a query and all within it, bounds too, each once. */
  public static void visit(Query root, Consumer<Query> visitor) {
    Set<Query> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Query> pending = new ArrayDeque<>(List.of(root));
    while (!pending.isEmpty()) {
      Query query = pending.pop();
      if (seen.add(query)) {
        visitor.accept(query);
        pending.addAll(query.operands());
        for (Query.Bound bound : query.bounds()) {
          Stream.of(bound.rewards(), bound.low(), bound.high())
              .filter(Objects::nonNull)
              .forEach(pending::push);
        }
      }
    }
  }

  /** The same query with each direct operand replaced. */
  public static Query withOperands(Query query, UnaryOperator<Query> replacement) {
    List<Query> operands = query.operands().stream().map(replacement).toList();
    if (query instanceof Query.Apply apply) {
      return new Query.Apply(apply.operator(), operands);
    }
    if (query instanceof Query.Measure measure) {
      return new Query.Measure(measure.kind(), operands, measure.bounds());
    }
    if (query instanceof Query.Path path) {
      return new Query.Path(path.connective(), operands, path.bounds());
    }
    return query instanceof Query.Filter filter
        ? new Query.Filter(filter.aggregate(), operands)
        : query;
  }

  /** The query as it was before any part was precomputed. */
  public static Query withoutPrecomputed(Query query) {
    return query instanceof Query.Precomputed known
        ? known.original()
        : withOperands(query, Queries::withoutPrecomputed);
  }

  public static boolean hasPrecomputed(Query query) {
    return query instanceof Query.Precomputed
        || query.operands().stream().anyMatch(Queries::hasPrecomputed);
  }
}
