package dev.fragmc.internal.language.jani;

import dev.fragmc.internal.language.commands.CommandModel;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.Calls;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.logic.query.Operator;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A bound edge, or several that move together. Its assignments are still in their stages. */
record Move(Term guard, @Nullable Term rate, List<Outcome> outcomes, Place place) {
  /** A destination. */
  record Outcome(Term weight, List<Staged> assignments, Place place) {}

  /** An assignment with its index. */
  record Staged(int index, CommandModel.Assignment assignment) {}

  /** Both edges at once, with rates for weights. */
  Move with(Move other) {
    List<Outcome> joint = new ArrayList<>();
    for (Outcome mine : weighted()) {
      for (Outcome theirs : other.weighted()) {
        List<Staged> assignments = new ArrayList<>(mine.assignments());
        assignments.addAll(theirs.assignments());
        joint.add(new Outcome(product(mine.weight(), theirs.weight()), assignments, mine.place()));
      }
    }
    return new Move(
        Calls.of(Operator.AND, List.of(guard, other.guard), Type.BOOL, place), null, joint, place);
  }

  private List<Outcome> weighted() {
    Term factor = rate;
    return factor == null
        ? outcomes
        : outcomes.stream()
            .map(
                outcome ->
                    new Outcome(
                        product(factor, outcome.weight()), outcome.assignments(), outcome.place()))
            .toList();
  }

  private Term product(Term a, Term b) {
    return Calls.of(Operator.PRODUCT, List.of(a, b), Type.DOUBLE, place);
  }
}
