package dev.fragmc.internal.checker;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Optional;

/** For a query with no closed form, works out the formulae of its inner measures in every state. */
final class Precomputation {
  /**
   * Beyond this, a formula for every state is larger than solving the chain at each point is slow.
   */
  private static final int MAX_STATES = 5_000;

  private static final int MAX_OPERATIONS = 200_000;

  private final LabelledChain model;
  private final Monitor monitor;
  private final IdentityHashMap<Query, Query> done = new IdentityHashMap<>();

  /** The formulae are added to the model's circuit and columns. */
  Precomputation(LabelledChain model, Monitor monitor) {
    this.model = model;
    this.monitor = monitor;
  }

  Query rewrite(Query query) {
    return model.states() > MAX_STATES || model.circuit().parameters().isEmpty()
        ? query
        : Queries.withOperands(query, this::inner);
  }

  private Query inner(Query query) {
    Query known = done.get(query);
    if (known == null) {
      known =
          (query instanceof Query.Measure ? precomputed(query) : Optional.<Query>empty())
              .orElseGet(() -> Queries.withOperands(query, this::inner));
      done.put(query, known);
    }
    return known;
  }

  private Optional<Query> precomputed(Query measure) {
    LabelledChain copy = model.inCopy();
    Context context = new Context(copy, ProblemSolver.direct(monitor), monitor);
    int[] values;
    try {
      values = new Evaluator(context).values(measure, States.all(model.states()));
    } catch (PointNeeded | TooClose | FragmcException leftForThePoint) {
      return Optional.empty();
    }
    Program program =
        new Program(
            copy.circuit(),
            Arrays.stream(values).map(node -> Math.max(node, Circuit.ZERO)).toArray());
    if (program.operations() > MAX_OPERATIONS || context.solvedInDoubles()) {
      return Optional.empty();
    }
    int first = model.circuit().size();
    int[] nodes = program.copyTo(model.circuit());
    model.circuit().setAside(first);
    Arrays.setAll(
        nodes, state -> Infinities.isInfinite(values[state]) ? values[state] : nodes[state]);
    model.columns().add(new Column.Table(nodes));
    return Optional.of(new Query.Precomputed(model.columns().size() - 1, measure));
  }
}
