package dev.fragmc.internal.runtime.file;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A query as a list of steps that refer to earlier ones; the last is the query itself. */
final class QueryCodec {
  /** As deep and as large as a properties file can make a query. */
  private static final int MAX_DEPTH = 20_000;

  private static final long MAX_SIZE = 20_000_000;

  private static final String MISPLACED_PATH = "a path formula stands outside a measure of paths";

  private QueryCodec() {}

  static List<Object> encode(Query query) {
    List<Object> steps = new ArrayList<>();
    encode(query, steps, new IdentityHashMap<>());
    return steps;
  }

  private static @Nullable Integer encode(
      @Nullable Query query, List<Object> steps, IdentityHashMap<Query, Integer> numbers) {
    if (query == null || numbers.containsKey(query)) {
      return query == null ? null : numbers.get(query);
    }
    IntArrayList operands = new IntArrayList();
    for (Query operand : query.operands()) {
      operands.add((int) requireNonNull(encode(operand, steps, numbers)));
    }
    Map<String, Object> step;
    if (query instanceof Query.Atom atom) {
      step = Json.object("column", atom.column());
    } else if (query instanceof Query.Precomputed known) {
      step = Json.object("precomputed", known.column(), "of", operands);
    } else if (query instanceof Query.Apply apply) {
      step = Json.object("apply", Fields.spelling(apply.operator()), "of", operands);
    } else if (query instanceof Query.Filter filter) {
      step = Json.object("filter", Fields.spelling(filter.aggregate()), "of", operands);
    } else {
      List<Object> bounds = new ArrayList<>();
      for (Query.Bound bound : query.bounds()) {
        bounds.add(
            Json.object(
                "rewards",
                encode(bound.rewards(), steps, numbers),
                "low",
                encode(bound.low(), steps, numbers),
                "low_open",
                bound.lowOpen(),
                "high",
                encode(bound.high(), steps, numbers),
                "high_open",
                bound.highOpen()));
      }
      step =
          query instanceof Query.Path path
              ? Json.object(
                  "path", Fields.spelling(path.connective()), "of", operands, "bounds", bounds)
              : Json.object(
                  "measure",
                  Fields.spelling(((Query.Measure) query).kind()),
                  "of",
                  operands,
                  "bounds",
                  bounds);
    }
    steps.add(step);
    numbers.put(query, steps.size() - 1);
    return steps.size() - 1;
  }

  static Query decode(List<Fields> steps, int columns) {
    Fields.require(!steps.isEmpty(), "a query is empty");
    List<Query> queries = new ArrayList<>();
    long[] sizes = new long[steps.size()];
    int[] depths = new int[steps.size()];
    for (Fields step : steps) {
      int at = queries.size();
      IntFunction<Query> earlier =
          index -> {
            Fields.require(index >= 0 && index < at, "a query refers to a later step");
            sizes[at] += 1 + sizes[index];
            depths[at] = Math.max(depths[at], depths[index] + 1);
            Fields.require(sizes[at] < MAX_SIZE && depths[at] < MAX_DEPTH, "a query is too large");
            return queries.get(index);
          };
      queries.add(decode(step, earlier, columns));
      requirePathsInPlace(queries.get(at));
    }
    Fields.require(!(queries.get(queries.size() - 1) instanceof Query.Path), MISPLACED_PATH);
    return queries.get(queries.size() - 1);
  }

  private static void requirePathsInPlace(Query query) {
    int firstPath = query instanceof Query.Path ? 0 : Integer.MAX_VALUE;
    if (query instanceof Query.Measure measure && measure.kind().takesPaths()) {
      firstPath = measure.kind() == Query.Kind.PATH ? 0 : 1;
    }
    Fields.require(
        query.operands().stream().limit(firstPath).noneMatch(Query.Path.class::isInstance),
        MISPLACED_PATH);
  }

  /** Whether a query needs version 3 of the format. */
  static boolean hasPaths(Query query) {
    boolean[] found = {false};
    Queries.visit(
        query,
        part -> found[0] |= part instanceof Query.Measure measure && measure.kind().takesPaths());
    return found[0];
  }

  private static Query decode(Fields step, IntFunction<Query> earlier, int columns) {
    List<Query> operands =
        step.has("of") ? Arrays.stream(step.wholes("of")).mapToObj(earlier).toList() : List.of();
    int count = operands.size();
    if (step.has("column") || step.has("precomputed")) {
      int column = step.whole(step.has("column") ? "column" : "precomputed");
      Fields.require(
          column >= 0
              && column < columns
              && (step.has("column") || (count == 1 && operands.get(0) instanceof Query.Measure)),
          "a query reads a column that is not there");
      return step.has("column")
          ? new Query.Atom(column)
          : new Query.Precomputed(column, operands.get(0));
    }
    if (step.has("apply")) {
      Operator operator = step.choice("apply", Operator.class);
      Fields.require(operator.accepts(count), "an operator has the wrong number of operands");
      return new Query.Apply(operator, operands);
    }
    if (step.has("filter")) {
      Query.Aggregate aggregate = step.choice("filter", Query.Aggregate.class);
      Fields.require(
          count == (aggregate == Query.Aggregate.FIRST ? 3 : 2),
          "a filter has the wrong number of operands");
      return new Query.Filter(aggregate, operands);
    }

    List<Query.Bound> bounds = new ArrayList<>();
    for (Fields bound : step.objects("bounds")) {
      bounds.add(
          new Query.Bound(
              optional(bound, "rewards", earlier),
              optional(bound, "low", earlier),
              bound.truth("low_open", false),
              optional(bound, "high", earlier),
              bound.truth("high_open", false)));
    }
    if (step.has("path")) {
      Query.Connective connective = step.choice("path", Query.Connective.class);
      Fields.require(
          count == connective.operands(), "a path formula has the wrong number of operands");
      return new Query.Path(connective, operands, bounds);
    }
    Query.Kind kind = step.choice("measure", Query.Kind.class);
    int more = kind == Query.Kind.REWARD_ALONG ? 1 : 0;
    boolean needsEnd = kind == Query.Kind.REWARD_AT || kind == Query.Kind.REWARD_DURING;
    Fields.require(
        count >= 1 + more
            && count <= 2 + more
            && (!needsEnd || (bounds.size() == 1 && bounds.get(0).high() != null)),
        "a measure lacks an operand or a bound");
    return new Query.Measure(kind, operands, bounds);
  }

  private static @Nullable Query optional(Fields bound, String name, IntFunction<Query> earlier) {
    Query query = bound.has(name) ? earlier.apply(bound.whole(name)) : null;
    Fields.require(!(query instanceof Query.Path), MISPLACED_PATH);
    return query;
  }
}
