package dev.fragmc.internal.language.listed;

import dev.fragmc.internal.language.syntax.Declarations.Abbreviation;
import dev.fragmc.internal.language.syntax.Declarations.ConstantDecl;
import dev.fragmc.internal.language.syntax.Declarations.Definitions;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.ModelDescription;
import dev.fragmc.internal.language.typed.Scope;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A chain whose file lists its states. Its first variable is a state's number in the file, by which
 * labels are looked up, so that a state is no larger for them.
 *
 * @param labels the states of each label, with "init" among them
 * @param exitRates what the file says that each state's rates sum to
 */
record ListedChain(
    boolean continuous,
    Map<String, Place> parameters,
    ValuePool pool,
    Transitions transitions,
    ListedRewards.Vector exitRates,
    Map<String, IntArrayList> labels,
    List<ListedRewards> rewards,
    Valuations valuations,
    Place place)
    implements ModelDescription {
  static final String INITIAL = "init";
  private static final String DEADLOCK = "deadlock";

  @Override
  public Definitions definitions() {
    List<ConstantDecl> constants = new ArrayList<>();
    parameters.forEach(
        (name, where) -> constants.add(new ConstantDecl(name, Type.DOUBLE, null, where)));
    List<Abbreviation> named = new ArrayList<>();
    for (String label : labels.keySet()) {
      if (!label.equals(INITIAL) && !label.equals(DEADLOCK)) {
        named.add(new Abbreviation(label, new Expr.Name(Scope.nameOfLabel(label), place), place));
      }
    }
    return new Definitions(constants, List.of(), named);
  }

  @Override
  public TypedModel bind(Scope scope) {
    // The values come first, so that none can name a variable.
    Term[] values = new Term[pool.values().size()];
    for (int i = 0; i < values.length; i++) {
      scope.monitor().check();
      values[i] = scope.weight(pool.values().get(i), "a value");
    }
    List<TypedModel.Variable> variables = new ArrayList<>();
    variables.add(new TypedModel.Variable(numberName(), Type.INT, 0, transitions.states() - 1, 0));
    scope.declare(variables.get(0).name(), new Term.Read(Type.INT, 0), place);
    for (Valuations.Variable variable : valuations.variables()) {
      scope.declare(
          variable.name(), new Term.Read(variable.type(), variables.size()), variable.place());
      variables.add(variable.typed());
    }
    labels.forEach(
        (label, states) ->
            scope.defineLabel(
                label, among(label.equals(DEADLOCK) ? withDeadEnds(states) : states)));
    return new ListedModel(
        this,
        values,
        scope.parameters(),
        variables,
        rewards.stream().map(one -> typed(one, values)).toList());
  }

  private String numberName() {
    Set<String> taken = new HashSet<>(parameters.keySet());
    valuations.variables().forEach(variable -> taken.add(variable.name()));
    String name = "state";
    while (taken.contains(name)) {
      name += "_";
    }
    return name;
  }

  private IntArrayList withDeadEnds(IntArrayList labelled) {
    IntArrayList states = new IntArrayList(labelled);
    for (int state = 0; state < transitions.states(); state++) {
      if (transitions.start(state) == transitions.end(state)) {
        states.add(state);
      }
    }
    return states;
  }

  private static Term among(IntArrayList states) {
    int[] members = states.toIntArray();
    Arrays.sort(members);
    return new Term.Among(0, members);
  }

  /** The items only tell which values occur; the generator knows where. */
  private TypedModel.Rewards typed(ListedRewards structure, Term[] values) {
    List<TypedModel.RewardItem> items = new ArrayList<>();
    items.add(new TypedModel.RewardItem(null, Term.Value.TRUE, values[ValuePool.NONE], place));
    for (ListedRewards.Vector vector :
        List.of(structure.inState, structure.onLeaving, structure.onTransition)) {
      for (int value : vector.distinct()) {
        if (!(values[value] instanceof Term.Value known
            && known.constant().value().signum() == 0)) {
          items.add(
              new TypedModel.RewardItem(
                  vector.equals(structure.inState) ? null : "",
                  Term.Value.TRUE,
                  values[value],
                  pool.values().get(value).place()));
        }
      }
    }
    return new TypedModel.Rewards(structure.name, items);
  }
}
