package dev.fragmc.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What is said beside a value.
 *
 * @param listings the rows of each {@code filter(print, ...)} in the property
 */
public record Remarks(@Nullable String whyInfinite, List<List<Row>> listings) {
  public static final Remarks NONE = new Remarks(null, List.of());

  /** A state with its value or, where that depends on the parameters, its formula. */
  public record Row(String state, @Nullable Value value, @Nullable String formula) {
    public String text() {
      return value != null ? value.text() : requireNonNull(formula);
    }
  }

  /** The reason that a query which is infinite has by its form. */
  static Remarks ofInfinite(Query query) {
    Set<String> reasons = new TreeSet<>();
    Queries.visit(
        query,
        part -> {
          if (part instanceof Query.Measure measure
              && (measure.kind() == Query.Kind.REWARD_UNTIL
                  || measure.kind() == Query.Kind.REWARD_ALONG)) {
            reasons.add(
                "the target may never be reached, and a path that misses it counts as infinite");
          } else if (part instanceof Query.Measure measure
              && measure.kind() == Query.Kind.REWARD_TOTAL) {
            reasons.add("some paths earn reward for ever");
          }
        });
    return reasons.isEmpty() ? NONE : new Remarks(String.join(", or ", reasons), List.of());
  }
}
