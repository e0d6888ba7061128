package dev.fragmc.internal.language.jani;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.logic.query.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Makes one expression of the values that locations give to a transient variable. */
final class TransientValues {
  private final Network.Variable variable;
  // For each automaton that has some, whether it is in a location that sets a value, and the value.
  private final List<Expr> cases = new ArrayList<>();

  TransientValues(Network.Variable variable) {
    this.variable = variable;
  }

  void add(Network.@Nullable Variable location, SortedMap<Integer, Expr> values) {
    Expr first = requireNonNull(values.get(values.firstKey()));
    Place place = first.place();
    if (location == null) {
      cases.addAll(List.of(Expressions.truth(true, place), first));
      return;
    }
    Expr here = new Expr.Name(location.name(), place);
    List<Integer> numbers = List.copyOf(values.keySet());
    cases.add(
        search(
            here,
            numbers,
            number ->
                Expressions.call(Operator.EQUAL, place, here, Expressions.whole(number, place))));
    cases.add(search(here, numbers, number -> requireNonNull(values.get(number))));
  }

  /** By halves, since an automaton may have a location for each state. */
  private static Expr search(Expr here, List<Integer> numbers, IntFunction<Expr> value) {
    int half = numbers.size() / 2;
    if (half == 0) {
      return value.apply(numbers.get(0));
    }
    Expr below = search(here, numbers.subList(0, half), value);
    Place place = below.place();
    return new Expr.Call(
        Operator.IF,
        "transient-values",
        List.of(
            Expressions.call(
                Operator.LESS, place, here, Expressions.whole(numbers.get(half), place)),
            below,
            search(here, numbers.subList(half, numbers.size()), value)),
        place);
  }

  /** The variable's value in a state. */
  Expr inState() {
    Expr start = requireNonNull(variable.start());
    if (cases.isEmpty()) {
      return start;
    }
    if (cases.get(0) instanceof Expr.Truth) {
      return cases.get(1);
    }
    List<Expr> operands = new ArrayList<>(cases);
    operands.add(start);
    return new Expr.Call(Operator.IF, "transient-values", operands, cases.get(1).place());
  }

  /** That no two automata set it at once, if two could. */
  Optional<Network.Demand> uniqueness() {
    if (cases.size() <= 2) {
      return Optional.empty();
    }
    Place place = cases.get(3).place();
    Expr one = Expressions.whole(1, place);
    List<Expr> counts = new ArrayList<>();
    for (int i = 0; i < cases.size(); i += 2) {
      counts.add(
          Expressions.call(Operator.IF, place, cases.get(i), one, Expressions.whole(0, place)));
    }
    return Optional.of(
        new Network.Demand(
            Expressions.call(
                Operator.AT_MOST, place, new Expr.Call(Operator.SUM, "+", counts, place), one),
            "the locations of two automata both set " + Json.quoted(variable.name())));
  }
}
