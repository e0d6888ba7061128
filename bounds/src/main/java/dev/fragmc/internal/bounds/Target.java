package dev.fragmc.internal.bounds;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.language.typed.Observable;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.logic.query.Query;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A property that can be bounded: the reward until a goal, or the probability of {@code stay U
 * goal}.
 *
 * @param earnings the reward structure; absent for a probability, and for T, which earns 1
 */
public record Target(
    String text, boolean isReward, Term stay, Term goal, Observable.@Nullable Earnings earnings) {
  public static Target of(Specification specification, Question question) {
    if (question.boundQuery() instanceof Query.Measure measure
        && measure.bounds().isEmpty()
        && measure.operands().size() == 2) {
      Query first = measure.operands().get(0);
      Optional<Term> goal = specification.termOf(measure.operands().get(1));
      if (goal.isPresent()
          && measure.kind() == Query.Kind.UNTIL
          && specification.termOf(first).isPresent()) {
        return new Target(
            question.text(), false, specification.termOf(first).get(), goal.get(), null);
      }
      if (goal.isPresent()
          && measure.kind() == Query.Kind.REWARD_UNTIL
          && first instanceof Query.Atom atom) {
        return new Target(
            question.text(),
            true,
            Term.Value.TRUE,
            goal.get(),
            specification.observables().get(atom.column()) instanceof Observable.Earnings earnings
                ? earnings
                : null);
      }
    }
    if (question.boundQuery() instanceof Query.Measure measure
        && measure.kind() == Query.Kind.REWARD_UNTIL
        && !(measure.operands().get(0) instanceof Query.Atom)) {
      throw Failures.unsupported(
          "bound needs rewards that are rational functions of the parameters, with none in a guard"
              + " or under a function such as min; fix those with --const");
    }
    throw Failures.unsupported(
        "bound takes R=? [ F a ], T=? [ F a ], P=? [ F a ] or P=? [ a U b ], where a and b are"
            + " conditions on the variables; use check for "
            + question.text());
  }
}
