package dev.fragmc.internal.checker;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.CompiledModel;
import dev.fragmc.internal.language.explore.EarlyStop;
import dev.fragmc.internal.language.explore.StateSpace;
import dev.fragmc.internal.language.typed.Observable;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.LumpedModel;
import dev.fragmc.internal.logic.model.Requirement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a setting can take from an earlier one that differs only in constants of the properties: the
 * states, and the lumped chain too if those constants are the same in all states, as bounds and
 * thresholds are. Each setting works in a copy of the earlier circuit.
 */
final class Reuse {
  /** Beside the last model, so many transitions are kept for settings that come back to them. */
  private static final long MAX_TRANSITIONS = 2_000_000;

  private static final int MAX_MODELS = 200;

  private record Built(
      Specification specification,
      StateSpace space,
      LumpedModel lumped,
      List<Requirement> requirements) {}

  /** The models by the values that they depend on: as first explored, and as last labelled. */
  private final Map<List<Object>, List<Built>> models = new HashMap<>();

  private long transitions;
  private @Nullable List<Object> passing;

  /** What is known for a specification that was read with these constants. */
  Offer offer(Specification specification, Map<String, String> constants) {
    Map<String, String> own = new HashMap<>(constants);
    own.keySet().retainAll(specification.constants().inModel());
    specification.pins().forEach(pin -> own.put(pin.name(), pin.value()));
    List<Object> key = List.of(own, specification.model().parameters());
    if (passing != null && !passing.equals(key)) {
      models.remove(passing);
      passing = null;
    }
    return new Offer(key, specification);
  }

  /** Serves the building of one model. */
  final class Offer {
    private final List<Object> key;
    private final Specification specification;
    private final @Nullable Built source;
    private final boolean sameLabels;
    private @Nullable Built built;

    private Offer(List<Object> key, Specification specification) {
      this.key = key;
      this.specification = specification;
      List<Built> known = models.get(key);
      boolean fits = known != null && hasAllStates(known.get(0));
      sameLabels = known != null && fits && hasSameLabels(known.get(1));
      source = known != null && fits ? known.get(sameLabels ? 1 : 0) : null;
    }

    private boolean hasAllStates(Built built) {
      return built.space.complete()
          || EarlyStop.of(built.specification, 0).equals(EarlyStop.of(specification, 0));
    }

    private boolean hasSameLabels(Built built) {
      List<Observable> before = built.specification.observables();
      List<Observable> now = specification.observables();
      return before.size() == now.size()
          && built.specification.questions().equals(specification.questions())
          && IntStream.range(0, now.size())
              .allMatch(
                  i ->
                      (isValue(before.get(i)) && isValue(now.get(i)))
                          || before.get(i).equals(now.get(i)));
    }

    private static boolean isValue(Observable observable) {
      return observable instanceof Observable.Expression known
          && known.term() instanceof Term.Value;
    }

    boolean hasStates() {
      return source != null;
    }

    /** The earlier states, under a model that answers to this setting's monitor. */
    StateSpace states(BuildOptions options, Monitor monitor) {
      StateSpace space = requireNonNull(source).space;
      return new StateSpace(
          new CompiledModel(
              specification.model(), space.model().circuit().copy(), !options.exact(), monitor),
          space.states(),
          space.chain(),
          space.initialCount(),
          space.deadlocks(),
          space.complete());
    }

    boolean hasLumping() {
      return sameLabels;
    }

    /** The earlier lumped chain with this setting's values. */
    LumpedModel lumping(CompiledModel model) {
      LumpedModel earlier = requireNonNull(source).lumped;
      List<Column> columns = new ArrayList<>();
      for (Observable observable : specification.observables()) {
        columns.add(
            isValue(observable)
                ? new Column.Uniform(model.node(((Observable.Expression) observable).term()))
                : earlier.model().columns().get(columns.size()));
      }
      return new LumpedModel(
          new LabelledChain(
              model.circuit(), earlier.model().chain(), earlier.model().initial(), columns),
          earlier.representative(),
          earlier.blockOf());
    }

    /** Notes what was built, and gives all its requirements, of which it met only some again. */
    List<Requirement> note(StateSpace space, LumpedModel lumped) {
      Map<List<Object>, Requirement> distinct = new LinkedHashMap<>();
      Stream.concat(
              source == null ? Stream.empty() : source.requirements.stream(),
              space.model().requirements().stream())
          .forEach(one -> distinct.putIfAbsent(List.of(one.kind(), one.node()), one));
      built = new Built(specification, space, lumped, List.copyOf(distinct.values()));
      return built.requirements;
    }

    /** Offers that to later settings. A build that was left behind at its limit never gets here. */
    void keep() {
      Built last = requireNonNull(built);
      List<Built> known = models.get(key);
      if (known == null) {
        transitions += last.space.chain().matrix().entries();
        passing = transitions > MAX_TRANSITIONS || models.size() >= MAX_MODELS ? key : null;
      }
      if (!sameLabels) {
        models.put(key, List.of(known == null || source == null ? last : known.get(0), last));
      }
    }
  }
}
