package dev.fragmc.internal.analysis.enclosure;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.Outcomes;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which way a value moves as a parameter grows, as far as the form of its query shows. */
public enum Trend {
  LEVEL,
  RISING,
  FALLING,
  UNKNOWN;

  /** The trend in every state. With {@code whole}, the parameter takes whole numbers only. */
  public static Trend of(Query query, LabelledChain model, Slopes slopes, boolean whole) {
    boolean varies = Arrays.stream(model.chain().matrix().weights()).anyMatch(slopes::varies);
    return varies ? UNKNOWN : new Reader(model, slopes, whole).of(query);
  }

  /** The trend of the query's own parts, were the chain not to change. */
  public static Trend apartFromTheChain(Query query, LabelledChain model, Slopes slopes) {
    return new Reader(model, slopes, false).of(Queries.withoutPrecomputed(query));
  }

  /** The trend of something whose derivative lies in an enclosure. */
  public static Trend of(Enclosure slope) {
    if (slope.low() >= 0) {
      return slope.high() == 0 ? LEVEL : RISING;
    }
    return slope.high() <= 0 ? FALLING : UNKNOWN;
  }

  /** The trend of something whose derivative is the product of those of two. */
  public Trend times(Trend other) {
    return other == RISING
        ? this
        : other == FALLING ? reversed() : other == LEVEL ? LEVEL : opaque();
  }

  /** The trend of a sum. */
  public Trend and(Trend other) {
    return this == LEVEL ? other : other == LEVEL || other == this ? this : UNKNOWN;
  }

  private Trend reversed() {
    return this == RISING ? FALLING : this == FALLING ? RISING : this;
  }

  /** The trend of something that depends on this in no known way. */
  private Trend opaque() {
    return this == LEVEL ? LEVEL : UNKNOWN;
  }

  /** Reads trends on a chain that does not change. */
  private record Reader(LabelledChain model, Slopes slopes, boolean whole) {
    Trend of(@Nullable Query query) {
      if (query == null) {
        return LEVEL;
      }
      if (query instanceof Query.Atom atom) {
        return of(model.columns().get(atom.column()));
      }
      if (query instanceof Query.Apply apply) {
        return of(apply);
      }
      if (query instanceof Query.Measure measure) {
        return of(measure);
      }
      if (query instanceof Query.Filter filter) {
        Trend values = of(filter.operands().get(0));
        boolean shared = filter.aggregate() == Query.Aggregate.RANGE;
        return (shared ? values.opaque() : values)
            .and(all(filter.operands().subList(1, filter.operands().size())).opaque());
      }
      Trend parts = all(query.operands());
      return query instanceof Query.Precomputed ? parts : parts.and(window(query)).opaque();
    }

    private Trend all(List<Query> queries) {
      return queries.stream().map(this::of).reduce(LEVEL, Trend::and);
    }

    private Trend of(Column column) {
      Trend trend = of(IntStream.range(0, model.states()).map(column::at).toArray());
      Outcomes outcomes = column.outcomes();
      return outcomes == null
          ? trend
          : trend
              .and(of(outcomes.own()))
              .and(of(outcomes.rewards()))
              .and(of(outcomes.weights()).opaque());
    }

    private Trend of(int[] nodes) {
      return Arrays.stream(nodes)
          .filter(slopes::varies)
          .mapToObj(slopes::slope)
          .map(slope -> slope.low() >= 0 ? RISING : slope.high() <= 0 ? FALLING : UNKNOWN)
          .reduce(LEVEL, Trend::and);
    }

    private Trend of(Query.Apply apply) {
      List<Query> operands = apply.operands();
      return switch (apply.operator()) {
        case SUM, MIN, MAX, AND, OR, FLOOR, CEIL, ROUND -> all(operands);
        case NEGATE, NOT -> all(operands).reversed();
        case GREATER, AT_LEAST -> of(operands.get(0)).and(of(operands.get(1)).reversed());
        case LESS, AT_MOST -> of(operands.get(1)).and(of(operands.get(0)).reversed());
        case PRODUCT ->
            operands.stream().allMatch(this::isNeverNegative)
                ? all(operands)
                : all(operands).opaque();
        default -> all(operands).opaque();
      };
    }

    private Trend of(Query.Measure measure) {
      Trend operands = all(measure.operands());
      Trend window = window(measure);
      return switch (measure.kind()) {
        case NEXT, UNTIL, STEADY, REWARD_RATE -> operands.and(window);
        case NOT_UNTIL -> operands.and(window).reversed();
        case REWARD_AT -> operands.and(window.opaque());
        case REWARD_DURING ->
            operands.and(isNeverNegative(measure.operands().get(0)) ? window : window.opaque());
        default -> operands.and(window).opaque();
      };
    }

    /** Whether the bounds let more paths pass, or fewer. */
    private Trend window(Query query) {
      Trend trend = LEVEL;
      for (Query.Bound bound : query.bounds()) {
        Trend ends = of(bound.high()).and(of(bound.low()).reversed());
        boolean inSteps = bound.rewards() == null && !model.chain().isContinuous();
        Trend rewards = of(bound.rewards());
        trend =
            trend
                .and(inSteps && !whole ? ends.opaque() : ends)
                .and(bound.low() == null ? rewards.reversed() : rewards.opaque());
      }
      return trend;
    }

    private boolean isNeverNegative(Query query) {
      if (query instanceof Query.Atom atom) {
        return IntStream.range(0, model.states())
            .map(model.columns().get(atom.column())::at)
            .allMatch(node -> Column.isNode(node) && slopes.values(node).low() >= 0);
      }
      return query instanceof Query.Measure measure
          && (measure.kind().isProbability() || isNeverNegative(measure.operands().get(0)));
    }
  }
}
