package dev.fragmc.internal.language.syntax;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.logic.query.Operator;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The functions of the language, in terms of operators. */
public final class Builtins {
  private static final Map<String, Operator> OPERATORS =
      Map.of(
          "min",
          Operator.MIN,
          "max",
          Operator.MAX,
          "floor",
          Operator.FLOOR,
          "ceil",
          Operator.CEIL,
          "round",
          Operator.ROUND,
          "pow",
          Operator.POWER,
          "mod",
          Operator.MOD,
          "log",
          Operator.LOG,
          "atLeastOneOf",
          Operator.OR);

  /** These compare the number of their true arguments with 1. */
  private static final Map<String, Operator> COUNTING =
      Map.of("exactlyOneOf", Operator.EQUAL, "atMostOneOf", Operator.AT_MOST);

  private Builtins() {}

  public static boolean isFunction(String name) {
    return OPERATORS.containsKey(name) || COUNTING.containsKey(name);
  }

  /** The error for a name that is called, but is no function. */
  static FragmcException unknown(String name, Place place) {
    Set<String> known = new HashSet<>(OPERATORS.keySet());
    known.addAll(COUNTING.keySet());
    return place.error("unknown function '" + name + "'" + Words.suggestion(name, known));
  }

  /** What a function means, if it is known and has the right number of arguments. */
  public static Expr.Call call(String name, List<Expr> arguments, Place place) {
    if (!isFunction(name)) {
      throw unknown(name, place);
    }
    Operator operator = OPERATORS.getOrDefault(name, Operator.SUM);
    if (!operator.accepts(arguments.size())) {
      throw place.error(
          name
              + " takes "
              + Words.count(operator.accepts(1) ? 1 : 2, "argument")
              + ", not "
              + arguments.size());
    }
    Operator relation = COUNTING.get(name);
    if (relation == null) {
      return new Expr.Call(operator, name, arguments, place);
    }
    Expr zero = new Expr.Numeral(Rational.ZERO, true, place);
    Expr one = new Expr.Numeral(Rational.ONE, true, place);
    List<Expr> counts = new ArrayList<>();
    for (Expr argument : arguments) {
      counts.add(new Expr.Call(Operator.IF, name, List.of(argument, one, zero), place));
    }
    return new Expr.Call(
        relation, name, List.of(new Expr.Call(operator, name, counts, place), one), place);
  }
}
