package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;

/** Binds path formulae in which temporal operators are nested or combined. */
final class PathBinder {
  /**
   * A bound formula.
   *
   * @param coSafe whether every path that satisfies it shows that within some steps
   * @param safe whether every path that violates it does
   */
  record Path(Term term, Query query, boolean coSafe, boolean safe) {}

  private final Atoms atoms;
  private final Function<Expr, Term> states;
  private final Function<Expr.Span, Query.Bound> steps;
  private final boolean continuous;

  PathBinder(
      Atoms atoms,
      Function<Expr, Term> states,
      Function<Expr.Span, Query.Bound> steps,
      boolean continuous) {
    this.atoms = atoms;
    this.states = states;
    this.steps = steps;
    this.continuous = continuous;
  }

  /** Whether an expression has a temporal operator that no measure within it takes. */
  static boolean isPath(Expr expr) {
    Deque<Expr> pending = new ArrayDeque<>(List.of(expr));
    while (!pending.isEmpty()) {
      Expr next = pending.pop();
      if (next instanceof Expr.Temporal) {
        return true;
      }
      if (next instanceof Expr.Call call && isConnective(call.operator())) {
        pending.addAll(call.operands());
      }
    }
    return false;
  }

  private static boolean isConnective(Operator operator) {
    return switch (operator) {
      case NOT, AND, OR, EQUAL, UNEQUAL, IF -> true;
      default -> false;
    };
  }

  /** Whether a path has more than one temporal operator, or one under anything but negations. */
  static boolean isNested(Expr path) {
    Expr inner = path;
    while (inner instanceof Expr.Call call && call.operator() == Operator.NOT) {
      inner = call.operands().get(0);
    }
    return inner instanceof Expr.Temporal temporal
        ? temporal.operands().stream().anyMatch(PathBinder::isPath)
        : isPath(inner);
  }

  Path bind(Expr expr) {
    if (!isPath(expr)) {
      return of(states.apply(expr));
    }
    Place place = expr.place();
    if (expr instanceof Expr.Temporal temporal) {
      return temporal(temporal);
    }
    Expr.Call call = (Expr.Call) expr;
    List<Path> parts = call.operands().stream().map(this::bind).toList();
    return switch (call.operator()) {
      case NOT -> not(parts.get(0), place);
      case AND -> joined(Query.Connective.AND, parts, place);
      case OR -> joined(Query.Connective.OR, parts, place);
      case EQUAL -> choice(parts.get(0), parts.get(1), not(parts.get(1), place), place);
      case UNEQUAL -> choice(parts.get(0), not(parts.get(1), place), parts.get(1), place);
      default -> {
        Path rest = parts.get(parts.size() - 1);
        for (int at = parts.size() - 3; at >= 0; at -= 2) {
          rest = choice(parts.get(at), parts.get(at + 1), rest, place);
        }
        yield rest;
      }
    };
  }

  private Path of(Term term) {
    return new Path(term, atoms.of(term), true, true);
  }

  private Path temporal(Expr.Temporal temporal) {
    Place place = temporal.place();
    List<Query.Bound> bounds = bounds(temporal);
    Path first = bind(temporal.operands().get(0));
    Path second = temporal.operands().size() == 1 ? first : bind(temporal.operands().get(1));
    return switch (temporal.operator()) {
      case 'X' -> made(Query.Connective.NEXT, List.of(first), List.of(), place);
      case 'F' -> until(of(Term.Value.TRUE), first, bounds, place);
      case 'G' -> not(until(of(Term.Value.TRUE), not(first, place), bounds, place), place);
      case 'U' -> until(first, second, bounds, place);
      case 'R' -> not(until(not(first, place), not(second, place), bounds, place), place);
      default ->
          not(
              until(
                  not(second, place),
                  not(joined(Query.Connective.OR, List.of(first, second), place), place),
                  bounds,
                  place),
              place);
    };
  }

  private List<Query.Bound> bounds(Expr.Temporal temporal) {
    List<Expr.Span> spans = temporal.bounds();
    if (spans.isEmpty()) {
      return List.of();
    }
    if (continuous
        || temporal.operator() == 'X'
        || spans.size() > 1
        || spans.get(0).structure() != null) {
      throw Failures.unsupported(
          "within LTL or a condition, the only bounds are on the steps of F, G, U, W and R in a"
              + " DTMC; a bound on "
              + (continuous ? "time or reward" : "reward or on X")
              + " needs a path with one temporal operator");
    }
    return List.of(steps.apply(spans.get(0)));
  }

  private Path until(Path stay, Path goal, List<Query.Bound> bounds, Place place) {
    Path until = made(Query.Connective.UNTIL, List.of(stay, goal), bounds, place);
    boolean ends = !bounds.isEmpty() && bounds.get(0).high() != null;
    return new Path(until.term, until.query, until.coSafe, until.safe && ends);
  }

  Path not(Path path, Place place) {
    Path negation = made(Query.Connective.NOT, List.of(path), List.of(), place);
    return new Path(negation.term, negation.query, path.safe, path.coSafe);
  }

  private Path choice(Path condition, Path then, Path otherwise, Place place) {
    return joined(
        Query.Connective.OR,
        List.of(
            joined(Query.Connective.AND, List.of(condition, then), place),
            joined(Query.Connective.AND, List.of(not(condition, place), otherwise), place)),
        place);
  }

  /** By halves, so that a long conjunction is not a deep one. */
  private Path joined(Query.Connective connective, List<Path> parts, Place place) {
    int half = parts.size() / 2;
    return half == 0
        ? parts.get(0)
        : made(
            connective,
            List.of(
                joined(connective, parts.subList(0, half), place),
                joined(connective, parts.subList(half, parts.size()), place)),
            List.of(),
            place);
  }

  private static Path made(
      Query.Connective connective, List<Path> parts, List<Query.Bound> bounds, Place place) {
    Query query = new Query.Path(connective, parts.stream().map(Path::query).toList(), bounds);
    return new Path(
        PropertyBinder.nested(query, Type.BOOL, parts.stream().map(Path::term).toList(), place),
        query,
        parts.stream().allMatch(Path::coSafe),
        parts.stream().allMatch(Path::safe));
  }
}
