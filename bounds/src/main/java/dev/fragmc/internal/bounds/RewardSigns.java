package dev.fragmc.internal.bounds;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.Calls;
import dev.fragmc.internal.language.typed.NoValue;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.markov.States;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Proves that no reward is negative, in any state: one in the unexplored part would break the bound
 * unseen. It tries intervals over the variables' ranges, and then every combination of their
 * values.
 */
final class RewardSigns {
  private static final double MAX_COMBINATIONS = 2_000_000;

  private static final double MAX_CONDITIONS = 10_000;

  private record Span(double low, double high) {
    static final Span ANY = new Span(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    static Span hull(double... ends) {
      return Arrays.stream(ends).anyMatch(Double::isNaN)
          ? ANY
          : new Span(
              Arrays.stream(ends).min().orElseThrow(), Arrays.stream(ends).max().orElseThrow());
    }
  }

  private final List<TypedModel.Variable> variables;
  private final Rational[] point;
  private final Monitor monitor;

  RewardSigns(TypedModel model, Rational[] point, Monitor monitor) {
    this.monitor = monitor;
    variables = model.variables();
    this.point = point;
  }

  void requireNonNegative(TypedModel.RewardItem item) {
    Term value = atPoint(item.value());
    if (span(value).low() >= 0) {
      return;
    }
    int[] read = read(item);
    forEachState(
        item,
        MAX_COMBINATIONS,
        values -> {
          if (sign(value, values) < 0) {
            throw item.place()
                .error(
                    "this reward is negative"
                        + Arrays.stream(read)
                            .mapToObj(v -> variables.get(v).name() + "=" + values[v])
                            .collect(
                                Collectors.joining(", ", read.length == 0 ? "" : " where ", ""))
                        + ", and a bound holds only if none is; use fragmc check, or change the"
                        + " reward");
          }
        });
  }

  /**
   * Terms in the parameters alone. Where none of them is negative, neither is the item in any
   * state, which a formula needs at each point.
   */
  List<Term> conditions(TypedModel.RewardItem item) {
    List<Term> conditions = new ArrayList<>();
    if (!item.value().isParametric()) {
      return conditions;
    }
    collectStateless(item.value(), conditions);
    if (span(item.value()).low() >= 0
        && conditions.stream().allMatch(part -> span(atPoint(part)).low() >= 0)) {
      return conditions;
    }
    conditions.clear();
    forEachState(item, MAX_CONDITIONS, values -> conditions.add(inState(item.value(), values)));
    return conditions;
  }

  private static void collectStateless(Term term, List<Term> parts) {
    if (term.isParametric() && !term.readsState()) {
      parts.add(term);
    } else if (term instanceof Term.Call call && call.isParametric()) {
      call.operands().forEach(operand -> collectStateless(operand, parts));
    }
  }

  private static Term inState(Term term, long[] values) {
    return replaced(
        term,
        Term::readsState,
        leaf ->
            leaf instanceof Term.Read read
                ? new Term.Value(read.type(), Constant.of(Rational.of(values[read.variable()])))
                : leaf);
  }

  private static Term replaced(Term term, Predicate<Term> affected, UnaryOperator<Term> ofLeaf) {
    return term instanceof Term.Call call && affected.test(call)
        ? Calls.of(
            call.operator(),
            call.operands().stream().map(operand -> replaced(operand, affected, ofLeaf)).toList(),
            call.type(),
            call.place())
        : ofLeaf.apply(term);
  }

  private static int[] read(TypedModel.RewardItem item) {
    return States.either(item.guard().variables(), item.value().variables()).stream().toArray();
  }

  /** Visits each combination of the item's variables that satisfies its guard. */
  private void forEachState(TypedModel.RewardItem item, double limit, Consumer<long[]> action) {
    int[] read = read(item);
    if (Arrays.stream(read)
            .mapToDouble(v -> variables.get(v).high() - variables.get(v).low() + 1.0)
            .reduce(1, (a, b) -> a * b)
        > limit) {
      throw item.place()
          .error(
              "a bound holds only if no reward is negative, which cannot be shown for this one; if"
                  + " it never is, write each difference of variables in it as max(0, ...)");
    }
    long[] values = variables.stream().mapToLong(TypedModel.Variable::low).toArray();
    for (int carry = 0; carry >= 0; ) {
      monitor.check();
      if (sign(item.guard(), values) != 0) {
        action.accept(values);
      }
      for (carry = read.length - 1;
          carry >= 0 && ++values[read[carry]] > variables.get(read[carry]).high();
          carry--) {
        values[read[carry]] = variables.get(read[carry]).low();
      }
    }
  }

  /** 0 for a term with no value, which is an error only if the search comes to need it. */
  private static int sign(Term term, long[] values) {
    try {
      return Calls.evaluate(term, v -> values[v]).value().signum();
    } catch (NoValue e) {
      return 0;
    }
  }

  private Term atPoint(Term term) {
    return replaced(
        term,
        Term::isParametric,
        leaf ->
            leaf instanceof Term.Parameter parameter
                ? new Term.Value(Type.DOUBLE, Constant.of(point[parameter.index()]))
                : leaf);
  }

  /** Only the sign of the result is used, and rounding to nearest keeps signs. */
  private Span span(Term term) {
    if (term instanceof Term.Value value) {
      return Span.hull(
          value.constant().value().signum() < 0
              ? Math.min(-Double.MIN_VALUE, value.constant().value().doubleValue())
              : value.constant().value().doubleValue());
    }
    if (term.isParametric() && !term.readsState()) {
      // It becomes one of the conditions.
      return new Span(0, Double.POSITIVE_INFINITY);
    }
    if (term instanceof Term.Read read) {
      return new Span(
          (double) variables.get(read.variable()).low(),
          (double) variables.get(read.variable()).high());
    }
    Term.Call call = (Term.Call) term;
    List<Span> parts = call.operands().stream().map(this::span).toList();
    Span first = parts.get(0);
    return switch (call.operator()) {
      case SUM ->
          parts.stream()
              .reduce((a, b) -> Span.hull(a.low() + b.low(), a.high() + b.high()))
              .orElseThrow();
      case PRODUCT ->
          parts.stream()
              .reduce(
                  (a, b) ->
                      a.low() >= 0 && b.low() >= 0
                          ? new Span(a.low() * b.low(), Double.POSITIVE_INFINITY)
                          : Span.ANY)
              .orElseThrow();
      case NEGATE -> new Span(-first.high(), -first.low());
      case MIN ->
          parts.stream()
              .reduce((a, b) -> new Span(Math.min(a.low(), b.low()), Math.min(a.high(), b.high())))
              .orElseThrow();
      case MAX ->
          parts.stream()
              .reduce((a, b) -> new Span(Math.max(a.low(), b.low()), Math.max(a.high(), b.high())))
              .orElseThrow();
      case IF ->
          IntStream.range(0, parts.size())
              .filter(i -> i % 2 == 1 || i == parts.size() - 1)
              .mapToObj(parts::get)
              .reduce((a, b) -> Span.hull(a.low(), a.high(), b.low(), b.high()))
              .orElseThrow();
      case RECIPROCAL, POWER, WHOLE_POWER, FLOOR, CEIL, ROUND ->
          first.low() >= 0 ? new Span(0, Double.POSITIVE_INFINITY) : Span.ANY;
      case MOD -> new Span(0, Double.POSITIVE_INFINITY);
      default -> Span.ANY;
    };
  }
}
