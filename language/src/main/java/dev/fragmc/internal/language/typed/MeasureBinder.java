package dev.fragmc.internal.language.typed;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Binds the operators P, R, S, T, E and A, rewriting each plain path formula as next or until. */
final class MeasureBinder {
  private final TypedModel model;
  private final Binder binder;
  private final Atoms atoms;
  private final PathBinder paths;
  private int openPaths;

  MeasureBinder(TypedModel model, Binder binder, Atoms atoms) {
    this.model = model;
    this.binder = binder;
    this.atoms = atoms;
    paths = new PathBinder(atoms, this::states, this::bound, model.continuous());
  }

  /** A path operator that no measure took as its own. */
  Term refuseMisplaced(Expr expr) {
    if (openPaths > 0 && expr instanceof Expr.Temporal) {
      throw Failures.unsupported(
          "a path formula may stand only in P, R, T, E or A, and there only under temporal and"
              + " logical operators");
    }
    throw expr.place()
        .error(
            "this path formula needs an operator around it, as in P=? [ F done ] or R=? [ C<=10 ]");
  }

  Term bind(Expr.Measure measure) {
    if (measure.kind() == 'L') {
      return longRun(measure);
    }
    if (measure.structure() != null && measure.kind() != 'R') {
      throw measure.structure().place().error("only R takes a reward structure");
    }
    if (measure.kind() == 'S' && measure.body() instanceof Expr.Conditional) {
      throw Failures.unsupported("S takes no condition; write S=? [ a & b ] / S=? [ b ]");
    }
    openPaths++;
    try {
      return switch (measure.kind()) {
        case 'P' -> probability(measure.body(), false);
        case 'S' ->
            measured(
                Query.Kind.STEADY,
                List.of(states(lone(measure.body()))),
                List.of(),
                measure.place());
        case 'E' -> possible(measure.body(), false);
        case 'A' -> not(possible(measure.body(), true), measure.place());
        default -> reward(measure);
      };
    } finally {
      openPaths--;
    }
  }

  private Term longRun(Expr.Measure measure) {
    Term body = binder.bind(measure.body());
    Place place = measure.place();
    return body.type() == Type.BOOL
        ? measured(Query.Kind.STEADY, List.of(body), List.of(), place)
        : reward(
            new Expr.Measure(
                'R', measure.structure(), new Expr.RewardPath('S', null, null, place), place));
  }

  private Term probability(Expr path, boolean negated) {
    Place place = path.place();
    if (path instanceof Expr.Conditional conditional) {
      return measured(
          Query.Kind.PATH,
          List.of(path(conditional.path()).term(), path(conditional.condition()).term()),
          List.of(),
          place);
    }
    if (PathBinder.isNested(path)) {
      return measured(Query.Kind.PATH, List.of(path(path).term()), List.of(), place);
    }
    if (path instanceof Expr.Call call && call.operator() == Operator.NOT) {
      return probability(call.operands().get(0), !negated);
    }
    Query.Kind same = negated ? Query.Kind.NOT_UNTIL : Query.Kind.UNTIL;
    Query.Kind opposite = negated ? Query.Kind.UNTIL : Query.Kind.NOT_UNTIL;
    if (!(path instanceof Expr.Temporal temporal)) {
      return measured(same, List.of(Term.Value.FALSE, states(lone(path))), List.of(), place);
    }
    Term first = states(temporal.operands().get(0));
    Term second = temporal.operands().size() == 1 ? first : states(temporal.operands().get(1));
    List<Query.Bound> bounds = temporal.bounds().stream().map(this::bound).toList();
    if (temporal.operator() == 'X' && negated && !bounds.isEmpty()) {
      throw Failures.unsupported(
          "the negation of a bounded X is not supported; write 1 - P=? [ X ... ]");
    }
    return switch (temporal.operator()) {
      case 'X' ->
          measured(Query.Kind.NEXT, List.of(negated ? not(first, place) : first), bounds, place);
      case 'F' -> measured(same, List.of(Term.Value.TRUE, first), bounds, place);
      case 'G' -> measured(opposite, List.of(Term.Value.TRUE, not(first, place)), bounds, place);
      case 'U' -> measured(same, List.of(first, second), bounds, place);
      case 'R' -> measured(opposite, List.of(not(first, place), not(second, place)), bounds, place);
      default ->
          measured(
              opposite,
              List.of(
                  not(second, place),
                  not(apply(Operator.OR, List.of(first, second), place), place)),
              bounds,
              place);
    };
  }

  /** Whether some path satisfies the formula. Mostly that is a positive probability. */
  private Term possible(Expr path, boolean negated) {
    if (PathBinder.isNested(path)) {
      return possibleAlong(
          negated ? paths.not(path(path), path.place()) : path(path), path.place());
    }
    Term.Nested probability = (Term.Nested) probability(path, negated);
    Query.Measure measure = (Query.Measure) probability.query();
    boolean endless =
        measure.bounds().stream()
            .allMatch(bound -> bound.high() == null || bound.rewards() != null);
    if (!measure.bounds().isEmpty()
        && (model.continuous() || (endless && measure.kind() == Query.Kind.NOT_UNTIL))) {
      throw Failures.unsupported(
          "E and A with this bound are not supported; compare P with 0 or 1 instead");
    }
    Query query =
        endless && measure.kind() == Query.Kind.NOT_UNTIL
            ? new Query.Measure(Query.Kind.SOME_PATH_FAILS, measure.operands(), List.of())
            : new Query.Apply(Operator.GREATER, List.of(measure, atoms.of(Term.Value.ZERO)));
    return PropertyBinder.nested(query, Type.BOOL, List.of(probability), path.place());
  }

  private Term possibleAlong(PathBinder.Path path, Place place) {
    if (!path.coSafe()) {
      throw Failures.unsupported(
          "with nested temporal operators, E takes only a co-safe formula and A a safe one; compare"
              + " P with 0 or 1 instead, which leaves out paths of probability 0");
    }
    Term probability = measured(Query.Kind.PATH, List.of(path.term()), List.of(), place);
    return PropertyBinder.nested(
        new Query.Apply(
            Operator.GREATER, List.of(atoms.of(probability), atoms.of(Term.Value.ZERO))),
        Type.BOOL,
        List.of(probability),
        place);
  }

  private PathBinder.Path path(Expr expr) {
    return paths.bind(lone(expr));
  }

  /** The reward until a path formula is met, perhaps under a condition. */
  private Term rewardAlong(Expr.Measure measure, Term rewards) {
    Expr.Conditional conditional = measure.body() instanceof Expr.Conditional both ? both : null;
    Expr target = conditional == null ? measure.body() : conditional.path();
    if (target instanceof Expr.RewardPath) {
      throw Failures.unsupported(
          "under a condition, "
              + measure.kind()
              + " takes a path formula such as F a, not C, I or S");
    }
    if (target instanceof Expr.Temporal temporal && !temporal.bounds().isEmpty()) {
      throw Failures.unsupported(
          "the reward until a path formula with a bound is not supported; for that within a bound,"
              + " write C<=t");
    }
    if (conditional == null
        && target instanceof Expr.Temporal temporal
        && temporal.operator() == 'F'
        && !PathBinder.isNested(target)) {
      return measured(
          Query.Kind.REWARD_UNTIL,
          List.of(rewards, states(temporal.operands().get(0))),
          List.of(),
          measure.place());
    }
    PathBinder.Path path = paths.bind(target);
    if (!path.coSafe()) {
      throw Failures.unsupported(
          measure.kind()
              + " needs a co-safe formula, which a path meets within some steps: one with X, F and"
              + " U, but no G, W or R, once negations are moved inwards");
    }
    List<Term> operands = new ArrayList<>(List.of(rewards, path.term()));
    if (conditional != null) {
      if (measure.kind() == 'R') {
        Query bySteps = atoms.ofSteps(structure(measure.structure(), measure.place()));
        operands.set(0, PropertyBinder.nested(bySteps, Type.DOUBLE, List.of(), measure.place()));
      }
      operands.add(path(conditional.condition()).term());
    }
    return measured(Query.Kind.REWARD_ALONG, operands, List.of(), measure.place());
  }

  private Term reward(Expr.Measure measure) {
    Place place = measure.place();
    boolean instantaneous = measure.body() instanceof Expr.RewardPath path && path.kind() == 'I';
    Term rewards =
        measure.kind() == 'T'
            ? Term.Value.ONE
            : PropertyBinder.nested(
                atoms.of(structure(measure.structure(), place), !instantaneous),
                Type.DOUBLE,
                List.of(),
                place);
    if (!(measure.body() instanceof Expr.RewardPath path)) {
      return rewardAlong(measure, rewards);
    }
    if (path.restriction() != null) {
      List<Term> parts = List.of(states(path.restriction()), rewards, Term.Value.ZERO);
      rewards =
          PropertyBinder.nested(
              new Query.Apply(Operator.IF, parts.stream().map(atoms::of).toList()),
              Type.DOUBLE,
              parts,
              place);
    }
    Expr.Span span = path.bound();
    if (span == null && path.kind() != 'I') {
      return measured(
          path.kind() == 'C' ? Query.Kind.REWARD_TOTAL : Query.Kind.REWARD_RATE,
          List.of(rewards),
          List.of(),
          place);
    }
    boolean point = span != null && span.low() != null && span.low().equals(span.high());
    if (span == null
        || span.structure() != null
        || span.high() == null
        || path.kind() == 'S'
        || point != instantaneous) {
      throw path.place().error("expected one of I=t, C<=t, C[t1,t2], C and S");
    }
    return measured(
        instantaneous ? Query.Kind.REWARD_AT : Query.Kind.REWARD_DURING,
        List.of(rewards),
        List.of(bound(span.highOpen() && !model.continuous() ? oneStepLess(span) : span)),
        place);
  }

  /** In steps, C&lt;k is C&lt;=k-1. */
  private static Expr.Span oneStepLess(Expr.Span span) {
    Expr high = requireNonNull(span.high());
    Expr minusOne = new Expr.Numeral(Rational.of(-1), true, high.place());
    return new Expr.Span(
        null,
        null,
        false,
        new Expr.Call(Operator.SUM, "<", List.of(high, minusOne), high.place()),
        false);
  }

  private TypedModel.Rewards structure(@Nullable Expr chosen, Place place) {
    if (chosen instanceof Expr.Earned earned) {
      Binder plain = binder.unrenamed();
      return TypedModel.Rewards.of(
          "exp",
          earned.inStates() == null
              ? Term.Value.ZERO
              : plain.bind(earned.inStates(), Type.DOUBLE, "a reward"),
          earned.onSteps() == null
              ? Term.Value.ZERO
              : plain.weight(earned.onSteps(), "the reward of a step"),
          earned.place());
    }
    if (chosen instanceof Expr.Unsupported unsupported) {
      throw Failures.unsupported(unsupported.what() + " are not supported");
    }

    List<TypedModel.Rewards> structures = model.rewards();
    if (chosen instanceof Expr.Quoted quoted) {
      return structures.stream()
          .filter(structure -> structure.name().equals(quoted.name()))
          .findFirst()
          .orElseThrow(
              () ->
                  quoted
                      .place()
                      .error(
                          "unknown reward structure \""
                              + quoted.name()
                              + '"'
                              + Words.suggestion(
                                  quoted.name(),
                                  structures.stream().map(TypedModel.Rewards::name).toList())));
    }
    long index =
        chosen == null ? 1 : binder.constant(chosen, Type.INT, "the number of a reward structure");
    if (index < 1 || index > structures.size()) {
      throw place.error(
          "the model has "
              + Words.count(structures.size(), "reward structure")
              + ", so none with the number "
              + index);
    }
    return structures.get((int) index - 1);
  }

  private Query.Bound bound(Expr.Span span) {
    Query rewards = null;
    if (span.structure() != null) {
      TypedModel.Rewards structure = structure(span.structure(), span.structure().place());
      if (model.continuous() && structure.hasTransitionRewards()) {
        throw Failures.unsupported(
            "in a CTMC, a reward bound takes state rewards only, and \""
                + structure.name()
                + "\" has transition rewards");
      }
      rewards = atoms.ofSteps(structure);
    }
    return new Query.Bound(
        rewards, end(span.low()), span.lowOpen(), end(span.high()), span.highOpen());
  }

  private @Nullable Query end(@Nullable Expr expr) {
    if (expr == null) {
      return null;
    }
    Term term = binder.bind(expr, Type.DOUBLE, "a bound");
    if (term.readsState() || (term instanceof Term.Nested nested && !isUniform(nested.query()))) {
      throw expr.place().error("a bound must be the same in all states");
    }
    return atoms.of(term);
  }

  private boolean isUniform(Query query) {
    if (query instanceof Query.Atom atom) {
      return atoms.observables().get(atom.column()) instanceof Observable.Expression known
          && !known.term().readsState();
    }
    return query instanceof Query.Filter
        || (query instanceof Query.Apply && query.operands().stream().allMatch(this::isUniform));
  }

  /** Outside R, a lone C, I or S can only be a name from the model. */
  private static Expr lone(Expr body) {
    return body instanceof Expr.RewardPath path
            && path.bound() == null
            && path.restriction() == null
        ? new Expr.Name(String.valueOf(path.kind()), path.place())
        : body;
  }

  private Term states(Expr expr) {
    return binder.bind(expr, Type.BOOL, "a set of states");
  }

  private Term not(Term term, Place place) {
    return apply(Operator.NOT, List.of(term), place);
  }

  private Term apply(Operator operator, List<Term> operands, Place place) {
    return operands.stream().anyMatch(Term.Nested.class::isInstance)
        ? PropertyBinder.nested(
            new Query.Apply(operator, operands.stream().map(atoms::of).toList()),
            Type.BOOL,
            operands,
            place)
        : Calls.of(operator, operands, Type.BOOL, place);
  }

  private Term measured(
      Query.Kind kind, List<Term> operands, List<Query.Bound> bounds, Place place) {
    return PropertyBinder.nested(
        new Query.Measure(kind, operands.stream().map(atoms::of).toList(), bounds),
        Type.DOUBLE,
        operands,
        place);
  }
}
