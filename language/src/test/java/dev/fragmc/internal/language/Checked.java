package dev.fragmc.internal.language;

import dev.fragmc.Observer;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.Columns;
import dev.fragmc.internal.language.explore.CompiledModel;
import dev.fragmc.internal.language.explore.EarlyStop;
import dev.fragmc.internal.language.explore.Explorer;
import dev.fragmc.internal.language.explore.StateSpace;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.GivenValues;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.elimination.Elimination;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * A model that was read, explored and labelled, whose properties are solved by plain elimination.
 */
final class Checked {
  final List<String> warnings = new ArrayList<>();
  final Specification specification;
  final StateSpace space;
  private final Map<String, String> point;
  private final LabelledChain chain;

  Checked(String model, String properties) {
    this(model, properties, GivenValues.NONE, EarlyStop.EXPLORED_WHOLE, true);
  }

  Checked(String model, String properties, GivenValues given, int exploredWhole, boolean mayRound) {
    this(new Source("model", model), properties, given, exploredWhole, mayRound);
  }

  Checked(Source model, String properties, GivenValues given, int exploredWhole, boolean mayRound) {
    Monitor monitor =
        new Monitor(
            new Observer() {
              @Override
              public void warning(String message) {
                if (!message.contains("deadlock")) {
                  warnings.add(message);
                }
              }
            },
            null);
    point = Objects.requireNonNullElse(given.point(), Map.of());
    specification =
        Specification.read(
            model,
            properties.isEmpty(),
            List.of(new Source("properties", properties)),
            given,
            monitor);
    Circuit circuit = new Circuit(specification.model().parameters(), mayRound);
    space =
        Explorer.explore(
            new CompiledModel(specification.model(), circuit, mayRound, monitor),
            EarlyStop.of(specification, exploredWhole),
            100_000,
            1,
            monitor);
    List<Column> columns =
        specification.observables().stream().map(new Columns(space, monitor)::of).toList();
    chain = new LabelledChain(circuit, space.chain(), States.all(space.initialCount()), columns);
  }

  static Specification read(String model, String properties, GivenValues given, Monitor monitor) {
    return Specification.read(
        new Source("model", model),
        properties.isEmpty(),
        List.of(new Source("properties", properties)),
        given,
        monitor);
  }

  static GivenValues at(Map<String, String> point) {
    return new GivenValues(Map.of(), List.of(), point);
  }

  /** A property's value at the point: 0 or 1 for a truth value, and none for an infinite one. */
  Optional<Constant> answer(int property) {
    Question question = specification.questions().get(property);
    LabelledChain own = chain.inCopy();
    Monitor monitor = Monitor.silent();
    Context context =
        new Context(
            own,
            problem -> Elimination.solve(problem, monitor).copyTo(own.circuit())[0],
            own.circuit().parameters().stream()
                .map(name -> Rational.parse(point.getOrDefault(name, "0")))
                .toArray(Rational[]::new),
            Numerics.defaults(),
            monitor);
    int node = new Evaluator(context).initially(question.boundQuery(), question.truthValued());
    return Infinities.isInfinite(node) ? Optional.empty() : Optional.of(context.number(node, ""));
  }

  Rational value(int property) {
    return answer(property).orElseThrow().value();
  }
}
