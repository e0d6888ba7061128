package dev.fragmc.internal.language.jani;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.language.syntax.Declarations;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.logic.query.Operator;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns JANI's properties into PRISM's operators. A chain has no choices, so min and max agree. */
final class PropertyReader implements Expressions.Extension {
  private static final List<String> ACCUMULATIONS = List.of("steps", "time", "exit");

  private final Expressions expressions;
  private final Namespace names;
  private final boolean continuous;

  PropertyReader(Expressions expressions, Namespace names, boolean continuous) {
    this.expressions = expressions;
    this.names = names;
    this.continuous = continuous;
  }

  Declarations.PropertyDecl read(Json property) {
    Json json = property.only("name", "expression").get("expression");
    Expr body = deferring(json, () -> of(json));
    return new Declarations.PropertyDecl(
        property.get("name").text(), PropertyText.of(json), body, property.place());
  }

  private Expr of(Json json) {
    return expressions.inProperty(json, names, this);
  }

  @Override
  public @Nullable Expr translate(Json json, String operator) {
    Place place = json.place();
    return switch (operator) {
      case "filter" -> filter(json);
      case "initial" -> new Expr.Quoted("init", place);
      case "deadlock" -> new Expr.Quoted("deadlock", place);
      case "Pmin", "Pmax" -> measure('P', json);
      case "∀" -> measure('A', json);
      case "∃" -> measure('E', json);
      case "Emin", "Emax" -> expectation(json);
      case "Smin", "Smax" -> longRun(json);
      case "F", "G" ->
          new Expr.Temporal(
              operator.charAt(0),
              List.of(
                  of(
                      json.only("op", "exp", "step-bounds", "time-bounds", "reward-bounds")
                          .get("exp"))),
              bounds(json),
              place);
      case "U", "W", "R" -> {
        json.only("op", "left", "right", "step-bounds", "time-bounds", "reward-bounds");
        yield new Expr.Temporal(
            operator.charAt(0),
            List.of(of(json.get("left")), of(json.get("right"))),
            bounds(json),
            place);
      }
      default -> null;
    };
  }

  private Expr measure(char kind, Json json) {
    return new Expr.Measure(kind, null, of(json.only("op", "exp").get("exp")), json.place());
  }

  private Expr filter(Json json) {
    Json function = json.only("op", "fun", "values", "states").get("fun");
    Expr values = of(json.get("values"));
    if (isOfInitialStates(json)) {
      return values;
    }
    Expr states = of(json.get("states"));
    Place place = json.place();
    return switch (function.text()) {
      case "values" ->
          new Expr.Filter(
              "range", new Expr.Filter("printall", values, states, place), states, place);
      case "∀" -> new Expr.Filter("forall", values, states, place);
      case "∃" -> new Expr.Filter("exists", values, states, place);
      case "min", "max", "sum", "avg", "count", "argmin", "argmax" ->
          new Expr.Filter(function.text(), values, states, place);
      default ->
          throw function.unsupported("filters with the function " + Json.quoted(function.text()));
    };
  }

  /** Whether a filter asks for no more than a property without one does. */
  static boolean isOfInitialStates(Json filter) {
    return filter.get("fun").text().equals("values")
        && filter.get("states").operator().equals("initial");
  }

  private Expr expectation(Json json) {
    json.only(
        "op", "exp", "accumulate", "reach", "step-instant", "time-instant", "reward-instants");
    if (!json.all("reward-instants").isEmpty()) {
      throw json.get("reward-instants").unsupported("reward instants");
    }
    Json reach = json.find("reach");
    Json instant = clock(json, "instant");
    if (reach != null && instant != null) {
      throw instant.unsupported("expectations with both \"reach\" and an instant");
    }
    Place place = json.place();
    Expr end = instant == null ? null : expressions.of(instant, names, Type.DOUBLE);
    if (json.all("accumulate").isEmpty()) {
      if (end == null) {
        throw json.unsupported("expectations with neither \"accumulate\" nor an instant");
      }
      Expr value =
          new Expr.Earned(expressions.of(json.get("exp"), names, Type.DOUBLE), null, place);
      return new Expr.Measure(
          'R',
          value,
          new Expr.RewardPath('I', new Expr.Span(null, end, false, end, false), null, place),
          place);
    }
    Expr path =
        reach != null
            ? new Expr.Temporal('F', List.of(of(reach)), List.of(), place)
            : new Expr.RewardPath(
                'C',
                end == null ? null : new Expr.Span(null, null, false, end, false),
                null,
                place);
    return new Expr.Measure('R', earned(json.get("exp"), accumulation(json)), path, place);
  }

  /** Only binding shows whether the expression is a set of states or a reward. */
  private Expr longRun(Json json) {
    Json value = json.only("op", "exp", "accumulate").get("exp");
    Set<String> moments =
        json.find("accumulate") != null
            ? accumulation(json)
            : Set.of("steps", continuous ? "time" : "exit");
    return new Expr.Measure(
        'L', deferring(value, () -> earned(value, moments)), of(value), json.place());
  }

  /** What is not supported fails only when it is bound, and so only its own property. */
  private static Expr deferring(Json json, Supplier<Expr> translation) {
    try {
      return translation.get();
    } catch (FragmcException e) {
      if (e.kind() != FragmcException.Kind.UNSUPPORTED) {
        throw e;
      }
      return new Expr.Unsupported(
          Failures.firstLine(e).replaceFirst(Json.UNSUPPORTED + "$", ""), json.place());
    }
  }

  private static Set<String> accumulation(Json owner) {
    Set<String> moments = new HashSet<>();
    for (Json entry : owner.some("accumulate")) {
      if (!ACCUMULATIONS.contains(entry.text())) {
        throw entry.expected("\"steps\", \"time\" or \"exit\"");
      }
      moments.add(entry.text());
    }
    return moments;
  }

  /** No time passes in a DTMC, where a state's reward is earned on leaving it. */
  private Expr earned(Json value, Set<String> moments) {
    Expr inState = expressions.of(value, names, Type.DOUBLE);
    List<Expr> onSteps = new ArrayList<>();
    if (moments.contains("steps")) {
      onSteps.add(expressions.of(value, names, Type.DOUBLE, Expressions.Moment.AFTER_STEP));
    }
    if (continuous && moments.contains("exit")) {
      onSteps.add(inState);
    }
    Place place = value.place();
    return new Expr.Earned(
        moments.contains(continuous ? "time" : "exit") ? inState : null,
        onSteps.isEmpty()
            ? null
            : onSteps.size() == 1
                ? onSteps.get(0)
                : new Expr.Call(Operator.SUM, "+", onSteps, place),
        place);
  }

  /** The member for steps in a DTMC, or for time in a CTMC. */
  private @Nullable Json clock(Json owner, String suffix) {
    Json other = owner.find((continuous ? "step-" : "time-") + suffix);
    if (other != null) {
      throw other.unsupported(
          continuous ? "bounds on the steps of a CTMC" : "bounds on the time of a DTMC");
    }
    return owner.find((continuous ? "time-" : "step-") + suffix);
  }

  private List<Expr.Span> bounds(Json path) {
    List<Expr.Span> spans = new ArrayList<>();
    Json own = clock(path, "bounds");
    if (own != null) {
      spans.add(span(null, own));
    }
    for (Json bound : path.all("reward-bounds")) {
      bound.only("exp", "accumulate", "bounds");
      spans.add(span(earned(bound.get("exp"), accumulation(bound)), bound.get("bounds")));
    }
    return spans;
  }

  private Expr.Span span(@Nullable Expr rewards, Json interval) {
    Json low = interval.only("lower", "lower-exclusive", "upper", "upper-exclusive").find("lower");
    Json high = interval.find("upper");
    if (low == null && high == null) {
      throw interval.error("an interval needs \"lower\" or \"upper\"");
    }
    boolean lowOpen = low != null && interval.flag("lower-exclusive");
    boolean fromStart =
        low == null
            || (rewards == null
                && high != null
                && !lowOpen
                && low.isNumber()
                && low.number().signum() == 0);
    return new Expr.Span(
        rewards,
        fromStart ? null : expressions.of(requireNonNull(low), names, Type.DOUBLE),
        lowOpen,
        high == null ? null : expressions.of(high, names, Type.DOUBLE),
        high != null && interval.flag("upper-exclusive"));
  }
}
