package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.logic.query.Query;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** Turns terms into queries, and keeps the list of what their atoms observe. */
final class Atoms {
  private final List<Observable> observables = new ArrayList<>();
  private final IdentityHashMap<Object, Query> known = new IdentityHashMap<>();
  private final IdentityHashMap<Object, Query> knownWithTransitions = new IdentityHashMap<>();

  List<Observable> observables() {
    return observables;
  }

  Query of(Term term) {
    if (term instanceof Term.Nested nested) {
      return nested.query();
    }
    if (term instanceof Term.Call call && call.isParametric() && !isRational(call)) {
      // Only a constant or label of the model gets here; a property nests such calls as it binds
      // them.
      return new Query.Apply(call.operator(), call.operands().stream().map(this::of).toList());
    }
    return known.computeIfAbsent(term, key -> add(new Observable.Expression(term)));
  }

  private static boolean isRational(Term term) {
    return !(term instanceof Term.Call call && call.isParametric())
        || (Calls.isRational(call.operator(), call.operands())
            && call.operands().stream().allMatch(Atoms::isRational));
  }

  Query of(Observable.Builtin builtin) {
    return known.computeIfAbsent(builtin, key -> add(builtin));
  }

  Query of(TypedModel.Rewards structure, boolean withTransitions) {
    return (withTransitions ? knownWithTransitions : known)
        .computeIfAbsent(
            structure, key -> add(new Observable.Earnings(structure, withTransitions)));
  }

  private Query add(Observable observable) {
    observables.add(observable);
    return new Query.Atom(observables.size() - 1);
  }
}
