package dev.fragmc.internal.checker;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.Columns;
import dev.fragmc.internal.language.explore.CompiledModel;
import dev.fragmc.internal.language.explore.EarlyStop;
import dev.fragmc.internal.language.explore.Explorer;
import dev.fragmc.internal.language.explore.StateLayout;
import dev.fragmc.internal.language.explore.StateSpace;
import dev.fragmc.internal.language.explore.StateStore;
import dev.fragmc.internal.language.typed.Observable;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.LumpedModel;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.lumping.WeakLumping;
import dev.fragmc.internal.runtime.Document;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A model's chain, labelled for its properties and lumped for them all. */
public final class BuiltModel {
  private final Specification specification;
  private final BuildOptions options;
  private final CompiledModel compiled;
  private final StateStore states;
  private final LabelledChain chain;
  private final IntUnaryOperator original;
  private final Document.ModelSize size;

  /** Generates the states. Call it through {@code Workers.onDeepStack}. */
  public BuiltModel(Specification specification, BuildOptions options, Monitor monitor) {
    this.specification = specification;
    this.options = options;
    Circuit circuit = new Circuit(specification.model().parameters(), !options.exact());
    compiled = new CompiledModel(specification.model(), circuit, !options.exact(), monitor);
    StateSpace space =
        Explorer.explore(
            compiled,
            EarlyStop.of(specification, EarlyStop.EXPLORED_WHOLE),
            options.maxStates(),
            options.threads(),
            monitor);
    states = space.states();
    monitor.phase("labelling states");
    List<Column> columns = new ArrayList<>();
    Columns labeller = new Columns(space, monitor);
    for (Observable observable : specification.observables()) {
      columns.add(labeller.of(observable));
    }
    LabelledChain whole =
        new LabelledChain(circuit, space.chain(), States.all(space.initialCount()), columns);
    if (options.lumps()
        && specification.questions().stream()
            .allMatch(
                question -> question.query() == null || LumpedModel.keeps(question.query()))) {
      monitor.phase("lumping");
      LumpedModel lumped = LumpedModel.of(whole, monitor);
      chain = lumped.model();
      original = state -> lumped.representatives()[state];
    } else {
      chain = whole;
      original = state -> state;
    }
    size =
        new Document.ModelSize(
            space.chain().isContinuous(),
            whole.states(),
            space.chain().matrix().entries(),
            space.complete(),
            chain.states());
  }

  public List<Question> questions() {
    return specification.questions();
  }

  public BuildOptions options() {
    return options;
  }

  public LabelledChain chain() {
    return chain;
  }

  public List<Requirement> requirements() {
    return compiled.requirements();
  }

  public Document.ModelSize size() {
    return size;
  }

  /** A solver that first shrinks each problem, unless lumping is off. */
  ProblemSolver reducing(ProblemSolver solver, Monitor monitor) {
    return !options.lumps()
        ? solver
        : problem -> {
          monitor.phase("lumping");
          return solver.solve(WeakLumping.reduce(problem, monitor));
        };
  }

  /** The values in a state of {@link #chain} of the variables that differ among {@code shown}. */
  public IntFunction<List<String>> describer(int[] shown) {
    StateLayout layout = compiled.layout();
    int[] varying =
        IntStream.range(0, layout.variables().size())
            .filter(
                variable ->
                    shown.length == 1
                        || Arrays.stream(shown)
                                .mapToLong(state -> layout.value(packed(state), variable))
                                .distinct()
                                .limit(2)
                                .count()
                            > 1)
            .toArray();
    return state ->
        Arrays.stream(varying)
            .mapToObj(variable -> layout.describe(packed(state), variable))
            .toList();
  }

  private long[] packed(int state) {
    return states.read(original.applyAsInt(state), new long[compiled.layout().words()]);
  }
}
