package dev.fragmc.internal.checker;

import dev.fragmc.internal.abstraction.StateNames;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.Columns;
import dev.fragmc.internal.language.explore.CompiledModel;
import dev.fragmc.internal.language.explore.EarlyStop;
import dev.fragmc.internal.language.explore.Explorer;
import dev.fragmc.internal.language.explore.StateLayout;
import dev.fragmc.internal.language.explore.StateSpace;
import dev.fragmc.internal.language.explore.StateStore;
import dev.fragmc.internal.language.typed.Listing;
import dev.fragmc.internal.language.typed.Observable;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.logic.context.LumpingSolver;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.LumpedModel;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.Document;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A model's chain, labelled for its properties and lumped for them all. */
public final class BuiltModel {
  private final Specification specification;
  private final BuildOptions options;
  private final CompiledModel compiled;
  private final StateStore states;
  private final LabelledChain chain;
  private final IntUnaryOperator original;
  private final IntUnaryOperator blockOf;
  private final Document.ModelSize size;
  private final StateNames names;
  private final List<Requirement> requirements;

  /** Generates the states. Call it through {@code Workers.onDeepStack}. */
  public BuiltModel(Specification specification, BuildOptions options, Monitor monitor) {
    this(specification, options, EarlyStop.EXPLORED_WHOLE, monitor);
  }

  /** The same, where at least so many states are expanded even if no property needs them. */
  BuiltModel(
      Specification specification, BuildOptions options, int exploredWhole, Monitor monitor) {
    this(specification, options, exploredWhole, null, monitor);
  }

  /** The same for a setting of an experiment, which may start from what an earlier one built. */
  BuiltModel(
      Specification specification,
      BuildOptions options,
      Reuse.@Nullable Offer offer,
      Monitor monitor) {
    this(specification, options, EarlyStop.EXPLORED_WHOLE, offer, monitor);
  }

  private BuiltModel(
      Specification specification,
      BuildOptions options,
      int exploredWhole,
      Reuse.@Nullable Offer offer,
      Monitor monitor) {
    this.specification = specification;
    this.options = options;
    StateSpace space =
        offer != null && offer.hasStates()
            ? offer.states(options, monitor)
            : explore(exploredWhole, monitor);
    compiled = space.model();
    states = space.states();
    LumpedModel lumped =
        offer != null && offer.hasLumping() ? offer.lumping(compiled) : label(space, monitor);
    requirements = offer == null ? compiled.requirements() : offer.note(space, lumped);
    chain = lumped.model().inCopy(options.exact() ? Rounding.NONE : Rounding.DOUBLE);
    original = lumped.representative();
    blockOf = lumped.blockOf();
    names = new ModelNames(specification.fragments(), chain, compiled.layout(), this::packed);
    size =
        new Document.ModelSize(
            space.chain().isContinuous(),
            space.chain().states(),
            space.chain().matrix().entries(),
            space.complete(),
            chain.states());
  }

  private StateSpace explore(int exploredWhole, Monitor monitor) {
    // The model's own numbers are never rounded, so that a decision can always go back to them.
    Circuit circuit = new Circuit(specification.model().parameters(), Rounding.NONE);
    return Explorer.explore(
        new CompiledModel(specification.model(), circuit, !options.exact(), monitor),
        EarlyStop.of(specification, exploredWhole),
        options.maxStates(),
        options.threads(),
        monitor);
  }

  private LumpedModel label(StateSpace space, Monitor monitor) {
    monitor.phase("labelling states");
    Circuit circuit = space.model().circuit();
    List<Column> columns = new ArrayList<>();
    Columns labeller = new Columns(space, monitor);
    for (Observable observable : specification.observables()) {
      int first = circuit.size();
      columns.add(labeller.of(observable));
      circuit.setAside(first);
    }
    LabelledChain whole =
        new LabelledChain(circuit, space.chain(), States.all(space.initialCount()), columns);
    return options.lumps() && survivesLumping(specification)
        ? lump(whole, monitor)
        : LumpedModel.unchanged(whole);
  }

  private static LumpedModel lump(LabelledChain whole, Monitor monitor) {
    monitor.phase("lumping");
    return LumpedModel.of(whole, monitor);
  }

  private static boolean survivesLumping(Specification specification) {
    for (Question question : specification.questions()) {
      if (question.query() != null && !LumpedModel.keeps(question.query())) {
        return false;
      }
      for (Listing listing : question.listings()) {
        if (!LumpedModel.keeps(listing.values()) || !LumpedModel.keeps(listing.states())) {
          return false;
        }
      }
    }
    return true;
  }

  /** The state of {@link #chain} that stands for a state of the model. */
  int blockOf(int modelState) {
    return blockOf.applyAsInt(modelState);
  }

  /** A state of the model that a state of {@link #chain} stands for. */
  int representative(int state) {
    return original.applyAsInt(state);
  }

  /** Sorts states of the model by the values of their variables. */
  int[] inOrder(int[] modelStates) {
    return states.sort(modelStates, compiled.layout());
  }

  /** The variables of a state of the model, as (s=1, up=true). */
  String describe(int modelState) {
    StateLayout layout = compiled.layout();
    long[] packed = states.read(modelState, new long[layout.words()]);
    return IntStream.range(0, layout.variables().size())
        .mapToObj(variable -> layout.describe(packed, variable))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  public List<Question> questions() {
    return specification.questions();
  }

  /** The parameters that take whole numbers only. */
  List<String> integers() {
    return specification.constants().integers();
  }

  public BuildOptions options() {
    return options;
  }

  public LabelledChain chain() {
    return chain;
  }

  public List<Requirement> requirements() {
    return requirements;
  }

  public Document.ModelSize size() {
    return size;
  }

  /** A solver that first shrinks each problem, unless lumping is off. */
  ProblemSolver reducing(ProblemSolver solver, Monitor monitor) {
    return options.lumps()
        ? new LumpingSolver(
            solver, names.pins().isEmpty() ? null : state -> 1 + names.pinOf(state), monitor)
        : solver;
  }

  StateNames names() {
    return names;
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
    return packedState(original.applyAsInt(state));
  }

  /** The variables of a state of the model, as {@link #layout} reads them. */
  long[] packedState(int modelState) {
    return states.read(modelState, new long[compiled.layout().words()]);
  }

  StateLayout layout() {
    return compiled.layout();
  }
}
