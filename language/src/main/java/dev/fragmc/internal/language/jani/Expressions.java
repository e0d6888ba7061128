package dev.fragmc.internal.language.jani;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Parsing;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.logic.query.Operator;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns JANI's expressions into ours. It writes out each call of a function, and makes one operator
 * of a chain such as (a+b)+c, so that a long expression is not a deep one.
 */
final class Expressions {
  /** The most terms that writing out functions and derived operators may add to a model. */
  static final long MAX_ADDED = 10_000_000;

  /** When the variables of an expression are read. */
  enum Moment {
    IN_STATE,
    /** Transient variables have what the step has given them so far. */
    DURING_STEP,
    AFTER_STEP
  }

  /** Translates the operators that only properties have; null for any other. */
  interface Extension {
    @Nullable Expr translate(Json json, String operator);
  }

  /** Where an expression stands. */
  private record Site(
      Namespace names,
      Moment moment,
      Map<String, Shared> arguments,
      @Nullable Extension extension) {}

  /** An expression that may be used many times, with what each use costs. */
  private record Shared(Expr expr, long size, int depth) {}

  private static final Map<String, Operator> RELATIONS =
      Map.of(
          "=",
          Operator.EQUAL,
          "≠",
          Operator.UNEQUAL,
          "<",
          Operator.LESS,
          "≤",
          Operator.AT_MOST,
          ">",
          Operator.GREATER,
          "≥",
          Operator.AT_LEAST);

  private static final Map<String, Operator> CHAINS =
      Map.of(
          "+",
          Operator.SUM,
          "-",
          Operator.SUM,
          "*",
          Operator.PRODUCT,
          "/",
          Operator.PRODUCT,
          "∧",
          Operator.AND,
          "∨",
          Operator.OR,
          "min",
          Operator.MIN,
          "max",
          Operator.MAX);

  private static final int TERMS_PER_CHECK = 1024;

  private final Monitor monitor;
  private final Set<Json> calling = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<String, Rational> numbers = new HashMap<>();
  private long visited;
  private long size;
  private long added;
  private int depth;
  private int deepest;

  Expressions(Monitor monitor) {
    this.monitor = monitor;
  }

  /** An expression in a state, for a place that takes the given type. */
  Expr of(Json json, Namespace names, Type type) {
    return of(json, names, type, Moment.IN_STATE);
  }

  Expr of(Json json, Namespace names, Type type, Moment moment) {
    return translate(json, new Site(names, moment, Map.of(), null), type == Type.INT);
  }

  Expr inProperty(Json json, Namespace names, Extension extension) {
    return translate(json, new Site(names, Moment.IN_STATE, Map.of(), extension), false);
  }

  static Expr whole(long number, Place place) {
    return new Expr.Numeral(Rational.of(number), true, place);
  }

  static Expr truth(boolean value, Place place) {
    return new Expr.Truth(value, place.source(), place.offset());
  }

  static Expr call(Operator operator, Place place, Expr... operands) {
    return new Expr.Call(operator, operator.symbol(), List.of(operands), place);
  }

  /** With {@code whole} only an int fits, and then a power of ints is one, as tools assume. */
  private Expr translate(Json json, Site site, boolean whole) {
    if (++visited % TERMS_PER_CHECK == 0) {
      monitor.check();
    }
    size++;
    charge(calling.isEmpty() ? 0 : 1, 1, json);
    if (json.isText()) {
      return name(json, site);
    }
    if (json.isTruth()) {
      return truth(json.truth(), json.place());
    }
    if (json.isNumber()) {
      String digits = json.digits();
      Rational value = numbers.computeIfAbsent(digits, key -> json.number());
      // As a real, 1e10 can be multiplied without overflow.
      boolean plain = digits.indexOf('.') < 0 && digits.indexOf('e') < 0 && digits.indexOf('E') < 0;
      return new Expr.Numeral(value, value.isWhole() && (whole || plain), json.place());
    }
    if (!json.isObject()) {
      throw json.expected("an expression");
    }
    depth++;
    try {
      return compound(json, site, whole);
    } finally {
      depth--;
    }
  }

  private void charge(long terms, int levels, Json json) {
    added += terms;
    deepest = Math.max(deepest, depth + levels);
    if (depth + levels > Parsing.MAX_DEPTH) {
      throw Parsing.tooDeep(json.place());
    }
    if (added > MAX_ADDED) {
      throw json.error(
          "with its functions written out, the model grows beyond the limit of "
              + Words.count(MAX_ADDED, "term"));
    }
  }

  private Expr name(Json json, Site site) {
    String name = json.name();
    Shared argument = site.arguments().get(name);
    if (argument != null) {
      return use(argument, json);
    }
    Network.Variable variable = site.names().variable(name);
    if (variable == null) {
      return new Expr.Name(name, json.place());
    }
    boolean late =
        site.moment() == Moment.AFTER_STEP
            || (site.moment() == Moment.DURING_STEP && variable.isTransient());
    return new Expr.Name(late ? Network.after(variable.name()) : variable.name(), json.place());
  }

  private Shared share(Json json, Site site, boolean whole) {
    long sizeBefore = size;
    int deepestBefore = deepest;
    deepest = depth;
    Shared shared = new Shared(translate(json, site, whole), size - sizeBefore, deepest - depth);
    deepest = deepestBefore;
    size = sizeBefore;
    return shared;
  }

  private Expr use(Shared shared, Json where) {
    size += shared.size();
    charge(shared.size(), shared.depth(), where);
    return shared.expr();
  }

  private Expr compound(Json json, Site site, boolean whole) {
    String op = json.operator();
    if (CHAINS.containsKey(op)) {
      return chain(json, site, whole && !op.equals("/"));
    }
    if (RELATIONS.containsKey(op)) {
      return binary(RELATIONS.get(op), json, site, false);
    }
    return switch (op) {
      case "" -> withoutOperator(json);
      case "¬" -> unary(Operator.NOT, json, site);
      case "floor" -> unary(Operator.FLOOR, json, site);
      case "ceil" -> unary(Operator.CEIL, json, site);
      case "%" -> binary(Operator.MOD, json, site, true);
      case "log" -> binary(Operator.LOG, json, site, false);
      case "pow" -> power(binary(Operator.POWER, json, site, whole), whole);
      case "⇒" -> {
        List<Expr> sides = binary(Operator.OR, json, site, false).operands();
        yield made(Operator.OR, json, made(Operator.NOT, json, sides.get(0)), sides.get(1));
      }
      case "ite" -> conditional(json, site, whole);
      case "abs", "sgn", "trc" -> bySign(json, site, whole && op.equals("abs"));
      case "call" -> inlined(json, site);
      default -> {
        Expr extended = site.extension() == null ? null : site.extension().translate(json, op);
        if (extended == null) {
          throw refusal(json, op);
        }
        yield extended;
      }
    };
  }

  private static Expr withoutOperator(Json json) {
    if (json.find("distribution") != null) {
      throw json.unsupported("samples from distributions");
    }
    if (json.find("constant") == null) {
      throw json.error("an expression needs the member \"op\"");
    }
    Json constant = json.only("constant").get("constant");
    if (!constant.text().equals("e") && !constant.text().equals("π")) {
      throw constant.error(
          "unknown constant " + Json.quoted(constant.text()) + "; JANI has e and π");
    }
    return new Expr.Name(
        constant.text().equals("e") ? Variables.EULER : Variables.PI, json.place());
  }

  private static FragmcException refusal(Json json, String op) {
    String feature =
        switch (op) {
          case "aa", "av", "ac" -> "arrays";
          case "da", "dv", "oa", "ov", "empty" -> "datatypes";
          case "nondet" -> "nondeterministic selections";
          case "der" -> "derivatives";
          case "filter",
              "Pmin",
              "Pmax",
              "Emin",
              "Emax",
              "Smin",
              "Smax",
              "U",
              "W",
              "R",
              "F",
              "G",
              "∀",
              "∃",
              "initial",
              "deadlock" ->
              "operators of properties within a model or a reward";
          default ->
              op.matches("a?(sin|cos|tan|cot|sec|csc)h?")
                  ? "trigonometric and hyperbolic functions"
                  : "";
        };
    if (op.equals("?") || op.contains("â") || op.contains("Â") || op.indexOf(0xFFFD) >= 0) {
      return json.get("op")
          .error(
              "the operator "
                  + Json.quoted(op)
                  + " was garbled by a wrong encoding; get the file again, as UTF-8");
    }
    return json.get("op")
        .unsupported(
            feature.isEmpty()
                ? "expressions with the operator " + Json.quoted(op)
                : feature + " (" + Json.quoted(op) + ")");
  }

  private static Expr.Call made(Operator operator, Json json, Expr... operands) {
    return new Expr.Call(operator, json.operator(), List.of(operands), json.place());
  }

  private Expr unary(Operator operator, Json json, Site site) {
    return made(operator, json, translate(json.only("op", "exp").get("exp"), site, false));
  }

  private Expr.Call binary(Operator operator, Json json, Site site, boolean whole) {
    json.only("op", "left", "right");
    return made(
        operator,
        json,
        translate(json.get("left"), site, whole),
        translate(json.get("right"), site, whole));
  }

  /** JANI's power is a real, and so takes any exponent. */
  private static Expr power(Expr.Call power, boolean whole) {
    if (whole) {
      return power;
    }
    Place place = power.place();
    Expr base =
        new Expr.Call(
            Operator.PRODUCT,
            "pow",
            List.of(power.operands().get(0), new Expr.Numeral(Rational.ONE, false, place)),
            place);
    return call(Operator.POWER, place, base, power.operands().get(1));
  }

  private Expr chain(Json json, Site site, boolean whole) {
    // An operand; under - or / it has the operator that inverts it.
    record Link(Json json, @Nullable Json inverter) {}
    Operator operator = requireNonNull(CHAINS.get(json.operator()));
    List<Expr> operands = new ArrayList<>();
    Deque<Link> pending = new ArrayDeque<>(List.of(new Link(json, null)));
    while (!pending.isEmpty()) {
      Link next = pending.pop();
      String op = next.json().operator();
      if (next.inverter() != null) {
        operands.add(
            made(
                operator == Operator.SUM ? Operator.NEGATE : Operator.RECIPROCAL,
                next.inverter(),
                translate(next.json(), site, whole)));
      } else if (CHAINS.get(op) == operator) {
        next.json().only("op", "left", "right");
        pending.push(
            new Link(
                next.json().get("right"), op.equals("-") || op.equals("/") ? next.json() : null));
        pending.push(new Link(next.json().get("left"), null));
      } else {
        operands.add(translate(next.json(), site, whole));
      }
    }
    return new Expr.Call(operator, json.operator(), operands, json.place());
  }

  private Expr conditional(Json json, Site site, boolean whole) {
    List<Expr> operands = new ArrayList<>();
    Json rest = json;
    for (; rest.operator().equals("ite"); rest = rest.get("else")) {
      rest.only("op", "if", "then", "else");
      operands.add(translate(rest.get("if"), site, false));
      operands.add(translate(rest.get("then"), site, whole));
    }
    operands.add(translate(rest, site, whole));
    return new Expr.Call(Operator.IF, "ite", operands, json.place());
  }

  private Expr bySign(Json json, Site site, boolean whole) {
    Shared x = share(json.only("op", "exp").get("exp"), site, whole);
    Expr zero = whole(0, json.place());
    if (json.operator().equals("abs")) {
      return made(Operator.MAX, json, use(x, json), made(Operator.NEGATE, json, use(x, json)));
    }
    Expr negative = made(Operator.LESS, json, use(x, json), zero);
    return json.operator().equals("trc")
        ? made(
            Operator.IF,
            json,
            negative,
            made(Operator.CEIL, json, use(x, json)),
            made(Operator.FLOOR, json, use(x, json)))
        : made(
            Operator.IF,
            json,
            negative,
            whole(-1, json.place()),
            made(Operator.GREATER, json, use(x, json), zero),
            whole(1, json.place()),
            zero);
  }

  private Expr inlined(Json json, Site site) {
    Json named = json.only("op", "function", "args").get("function");
    String name = named.name();
    Namespace home = site.names();
    while (!home.functions().containsKey(name) && home.outer() != null) {
      home = home.outer();
    }
    Json function = home.functions().get(name);
    if (function == null) {
      throw named.error(
          "unknown function "
              + Json.quoted(name)
              + Words.suggestion(name, home.functions().keySet()));
    }
    List<Json> parameters = function.all("parameters");
    List<Json> given = json.all("args");
    if (given.size() != parameters.size()) {
      throw json.error(
          Json.quoted(name)
              + " takes "
              + Words.count(parameters.size(), "argument")
              + ", not "
              + given.size());
    }
    Map<String, Shared> arguments = new HashMap<>();
    for (int i = 0; i < given.size(); i++) {
      Json parameter = parameters.get(i).only("name", "type");
      Shared argument = share(given.get(i), site, type(parameter.get("type")) == Type.INT);
      if (arguments.put(parameter.get("name").name(), argument) != null) {
        throw parameter.error(Json.quoted(name) + " has two parameters of this name");
      }
    }
    if (!calling.add(function)) {
      throw named.unsupported("recursive functions (" + Json.quoted(name) + ")");
    }
    try {
      return translate(
          function.get("body"),
          new Site(home, site.moment(), arguments, null),
          type(function.get("type")) == Type.INT);
    } finally {
      calling.remove(function);
    }
  }

  /** A type without its bounds. */
  static Type type(Json json) {
    if (json.isObject()) {
      String kind = json.get("kind").text();
      if (!kind.equals("bounded")) {
        throw json.unsupported(
            kind.equals("array") ? "arrays" : "types of the kind " + Json.quoted(kind));
      }
      Json base = json.only("kind", "base", "lower-bound", "upper-bound").get("base");
      if (!base.text().equals("int") && !base.text().equals("real")) {
        throw base.expected("\"int\" or \"real\"");
      }
      return type(base);
    }
    return switch (json.text()) {
      case "bool" -> Type.BOOL;
      case "int" -> Type.INT;
      case "real" -> Type.DOUBLE;
      case "clock", "continuous" ->
          throw json.unsupported("variables of the type " + Json.quoted(json.text()));
      default -> throw json.expected("\"bool\", \"int\", \"real\" or a bounded type");
    };
  }

  Network.Domain domain(Json json, Namespace names) {
    Type type = type(json);
    Json low = json.isObject() ? json.find("lower-bound") : null;
    Json high = json.isObject() ? json.find("upper-bound") : null;
    return new Network.Domain(
        type,
        low == null ? null : of(low, names, type),
        high == null ? null : of(high, names, type));
  }
}
