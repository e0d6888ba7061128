package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** Turns terms into queries, and keeps the list of what their atoms observe. */
final class Atoms {
  private final List<Observable> observables = new ArrayList<>();
  private final IdentityHashMap<Object, Query> known = new IdentityHashMap<>();
  private final IdentityHashMap<Object, Query> knownWithTransitions = new IdentityHashMap<>();

  private final IdentityHashMap<Object, Query> knownBySteps = new IdentityHashMap<>();

  List<Observable> observables() {
    return observables;
  }

  Query of(Term term) {
    if (term instanceof Term.Nested nested) {
      return nested.query();
    }
    if (term instanceof Term.Call call && Calls.obstacle(call) != null) {
      // Only what the model defines gets here; a property nests such calls as it binds them.
      return new Query.Apply(call.operator(), call.operands().stream().map(this::of).toList());
    }
    return known.computeIfAbsent(term, key -> add(new Observable.Expression(term)));
  }

  /** All of a structure's rewards, for a property to which it matters which transition earns. */
  Query ofSteps(TypedModel.Rewards structure) {
    if (!structure.hasTransitionRewards()) {
      return of(structure, false);
    }
    if (!structure.items().stream().allMatch(TypedModel.RewardItem::isRational)) {
      throw Failures.unsupported(
          "in a bound or under a condition, a structure with transition rewards must be a rational"
              + " function of the parameters; fix those in its guards, or under a function such as"
              + " min, with --const");
    }
    return knownBySteps.computeIfAbsent(
        structure, key -> add(new Observable.StepEarnings(structure)));
  }

  Query of(Observable.Builtin builtin) {
    return known.computeIfAbsent(builtin, key -> add(builtin));
  }

  Query of(TypedModel.Rewards structure, boolean withTransitions) {
    return (withTransitions ? knownWithTransitions : known)
        .computeIfAbsent(structure, key -> earnings(structure, withTransitions));
  }

  /**
   * An item that is no rational function of the parameters becomes a query of its own, which a
   * point decides. So it costs a formula only to the properties that use it.
   */
  private Query earnings(TypedModel.Rewards structure, boolean withTransitions) {
    List<TypedModel.RewardItem> rational = new ArrayList<>();
    List<Query> parts = new ArrayList<>();
    for (TypedModel.RewardItem item : structure.items()) {
      if (item.isRational()) {
        rational.add(item);
      } else if (item.action() == null || withTransitions) {
        parts.add(atAPoint(item));
      }
    }
    Query rest =
        add(
            new Observable.Earnings(
                new TypedModel.Rewards(structure.name(), rational), withTransitions));
    parts.add(rest);
    return parts.size() == 1 ? rest : new Query.Apply(Operator.SUM, parts);
  }

  private Query atAPoint(TypedModel.RewardItem item) {
    Query zero = of(Term.Value.ZERO);
    Query earned = new Query.Apply(Operator.IF, List.of(of(item.guard()), of(item.value()), zero));
    if (item.action() == null) {
      return earned;
    }
    TypedModel.RewardItem once =
        new TypedModel.RewardItem(item.action(), Term.Value.TRUE, Term.Value.ONE, item.place());
    Query frequency = add(new Observable.Earnings(new TypedModel.Rewards("", List.of(once)), true));
    return new Query.Apply(
        Operator.IF,
        List.of(
            new Query.Apply(Operator.EQUAL, List.of(frequency, zero)),
            zero,
            new Query.Apply(Operator.PRODUCT, List.of(frequency, earned))));
  }

  private Query add(Observable observable) {
    observables.add(observable);
    return new Query.Atom(observables.size() - 1);
  }
}
