package dev.fragmc.internal.bounds;

import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.abstraction.StateNames;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.LumpingSolver;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Solves a submodel with its parameters open. The submodel is one at every point, so its value is a
 * bound at each.
 */
final class BoundFormulas {
  private static final Query STAY = new Query.Atom(0);
  private static final Query GOAL = new Query.Atom(1);
  private static final Query GOAL_OR_UNKNOWN = new Query.Atom(2);
  private static final Query REWARDS = new Query.Atom(3);

  private BoundFormulas() {}

  static Document of(
      Explorable model,
      Submodel submodel,
      int expansions,
      FragmentedSolver solver,
      Monitor monitor) {
    Circuit circuit = model.model().circuit();
    boolean continuous = model.model().model().continuous();
    Submodel.Snapshot part = submodel.snapshot(expansions, circuit, node -> node, continuous);
    LabelledChain chain =
        new LabelledChain(
            circuit,
            part.chain(),
            States.of(0),
            List.of(
                new Column.Subset(part.inside()),
                new Column.Subset(part.goal()),
                new Column.Subset(States.either(part.goal(), part.unknown())),
                new Column.Table(part.rewards())));
    List<Requirement> requirements = new ArrayList<>(model.model().requirements());
    model.rewardConditions().stream()
        .filter(node -> !circuit.isConstant(node))
        .forEach(
            node ->
                requirements.add(
                    new Requirement(Requirement.Kind.REWARD, node, "the rewards", () -> "")));
    Target target = model.target();
    Map<String, Query> sides =
        new TreeMap<>(
            target.isReward()
                ? Map.of("lower", measure(Query.Kind.REWARD_UNTIL, REWARDS, GOAL_OR_UNKNOWN))
                : Map.of(
                    "lower",
                    measure(Query.Kind.UNTIL, STAY, GOAL),
                    "upper",
                    measure(Query.Kind.UNTIL, STAY, GOAL_OR_UNKNOWN)));
    List<Entry> entries = new ArrayList<>();
    sides.forEach(
        (side, query) -> {
          FragmentedSolver.Derivation derivation =
              solver.derivation(side, StateNames.NONE, Numerics.defaults(), true);
          LabelledChain own = chain.inCopy();
          int node =
              new Evaluator(new Context(own, new LumpingSolver(derivation, null, monitor), monitor))
                  .initially(query, false);
          Entry.Finding finding =
              Infinities.isInfinite(node)
                  ? new Entry.Fixed(Value.of(circuit, node, false))
                  : derivation.finding(own.circuit(), node, null);
          entries.add(new Entry(side, target.text(), false, finding, query, derivation.reports()));
        });
    solver.warnOfIdle(StateNames.NONE);
    return new Document(
        new Document.ModelSize(
            continuous,
            chain.states(),
            part.chain().matrix().entries(),
            part.unknown().isEmpty(),
            chain.states()),
        circuit,
        requirements,
        chain,
        entries);
  }

  private static Query measure(Query.Kind kind, Query... operands) {
    return new Query.Measure(kind, List.of(operands), List.of());
  }
}
