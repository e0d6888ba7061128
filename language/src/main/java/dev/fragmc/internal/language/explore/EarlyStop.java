package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.Calls;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Where exploration need not go on.
 *
 * @param deciding true in the states whose future matters to no property
 * @param exploredWhole so many states are expanded in any case
 */
public record EarlyStop(Term deciding, int exploredWhole) {
  /** Models up to this size are explored whole, so that their size and errors are PRISM's. */
  public static final int EXPLORED_WHOLE = 50_000;

  /** The stop that changes no answer to a specification's properties. */
  public static EarlyStop of(Specification specification, int exploredWhole) {
    Place place = specification.model().place();
    List<Term> each = new ArrayList<>(List.of(Term.Value.TRUE));
    long size = 0;
    for (Question question : specification.questions()) {
      if (question.query() != null) {
        each.add(
            question.listings().isEmpty()
                ? deciding(specification, question.query())
                : Term.Value.FALSE);
        size += each.get(each.size() - 1).size();
      }
    }
    return new EarlyStop(
        size >= Calls.MAX_SIZE ? Term.Value.FALSE : Calls.of(Operator.AND, each, Type.BOOL, place),
        exploredWhole);
  }

  private static Term deciding(Specification specification, Query query) {
    if (query instanceof Query.Apply apply
        && apply.operator().isRelation()
        && specification.termOf(apply.operands().get(1)).isPresent()) {
      return deciding(specification, apply.operands().get(0));
    }
    if (!(query instanceof Query.Measure measure) || !readsOnlyItsPaths(measure)) {
      return Term.Value.FALSE;
    }
    Optional<Term> first = specification.termOf(measure.operands().get(0));
    Optional<Term> goal =
        specification.termOf(measure.operands().get(measure.operands().size() - 1));
    Place place = specification.model().place();
    return switch (measure.kind()) {
      case REWARD_UNTIL -> goal.orElse(Term.Value.FALSE);
      case UNTIL, NOT_UNTIL ->
          first.isEmpty()
                  || goal.isEmpty()
                  || first.get().size() + goal.get().size() + 2 > Calls.MAX_SIZE
              ? Term.Value.FALSE
              : Calls.of(
                  Operator.OR,
                  List.of(
                      goal.get(), Calls.of(Operator.NOT, List.of(first.get()), Type.BOOL, place)),
                  Type.BOOL,
                  place);
      default -> Term.Value.FALSE;
    };
  }

  /**
   * Whether nothing in a measure, its bounds included, looks past the state at which a path is
   * decided. A lower bound does, as do a filter and an inner measure.
   */
  private static boolean readsOnlyItsPaths(Query.Measure measure) {
    List<Query> parts = new ArrayList<>();
    Queries.visit(measure, parts::add);
    return measure.bounds().stream().allMatch(bound -> bound.low() == null)
        && parts.stream()
            .skip(1)
            .allMatch(part -> part instanceof Query.Atom || part instanceof Query.Apply);
  }
}
