package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Parsing;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.logic.query.Functions;
import dev.fragmc.internal.logic.query.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** Type-checks the application of an operator, and folds it where its operands allow. */
public final class Calls {
  /** The most nodes in one expression once its formulas are written out. */
  public static final long MAX_SIZE = 5_000_000;

  private Calls() {}

  /**
   * The exact value of a term without parameters, given the values of the variables.
   *
   * @throws NoValue if it has none
   */
  public static Constant evaluate(Term term, IntToLongFunction variables) {
    if (term instanceof Term.Value value) {
      return value.constant();
    }
    if (term instanceof Term.Read read) {
      return Constant.of(variables.applyAsLong(read.variable()));
    }
    if (term instanceof Term.Among among) {
      return Functions.truth(among.holdsFor(variables.applyAsLong(among.variable())));
    }
    Term.Call call = (Term.Call) term;
    if (call.operator() == Operator.AND || call.operator() == Operator.OR) {
      return connective(call, variables);
    }
    try {
      return inRange(
          call.type(),
          Functions.apply(
              call.operator(),
              call.operands().size(),
              i -> evaluate(call.operands().get(i), variables)));
    } catch (ArithmeticException e) {
      throw new NoValue(call, e);
    }
  }

  /** An operand with no value matters only if no other decides the result, whatever the order. */
  private static Constant connective(Term.Call call, IntToLongFunction variables) {
    boolean deciding = call.operator() == Operator.OR;
    NoValue fault = null;
    for (Term operand : call.operands()) {
      try {
        if ((evaluate(operand, variables).value().signum() != 0) == deciding) {
          return Functions.truth(deciding);
        }
      } catch (NoValue e) {
        fault = fault == null ? e : fault;
      }
    }
    if (fault != null) {
      throw fault;
    }
    return Functions.truth(!deciding);
  }

  private static Constant inRange(Type type, Constant value) {
    if (type == Type.INT && value.value().bits() > 63) {
      throw new ArithmeticException("integer overflow");
    }
    return value;
  }

  /** The type of a call, whose operands must fit its operator. */
  static Type check(Expr.Call written, List<Term> operands) {
    Operator operator = written.operator();
    boolean logical =
        operator == Operator.NOT
            || operator == Operator.AND
            || operator == Operator.OR
            || written.written().equals("<=>");
    boolean eitherKind =
        !logical
            && (operator == Operator.EQUAL
                || operator == Operator.UNEQUAL
                || operator == Operator.IF);
    boolean truthValued =
        logical
            || (eitherKind && operands.get(operator == Operator.IF ? 1 : 0).type() == Type.BOOL);
    boolean whole = true;
    for (int i = 0, count = operands.size(); i < count; i++) {
      boolean condition = operator == Operator.IF && i % 2 == 0 && i + 1 < count;
      Type type = operands.get(i).type();
      boolean wantsTruth = condition || truthValued;
      if ((type == Type.BOOL) != wantsTruth || (operator == Operator.MOD && type != Type.INT)) {
        String wanted = wantsTruth ? "a bool" : operator == Operator.MOD ? "an int" : "a number";
        throw written
            .operands()
            .get(i)
            .place()
            .error("'" + written.written() + "' needs " + wanted + " here, not " + described(type));
      }
      whole &= condition || type == Type.INT;
    }
    if (truthValued || operator.isRelation()) {
      return Type.BOOL;
    }
    return switch (operator) {
      case RECIPROCAL, LOG -> Type.DOUBLE;
      case FLOOR, CEIL, ROUND -> Type.INT;
      default -> whole ? Type.INT : Type.DOUBLE;
    };
  }

  static String described(Type type) {
    return (type == Type.INT ? "an " : "a ") + type.keyword();
  }

  /** A well-typed call, simplified by what is known of its operands. */
  public static Term of(Operator operator, List<Term> given, Type type, Place place) {
    List<Term> operands =
        operator == Operator.AND || operator == Operator.OR
            ? withoutNeutral(operator, given)
            : given;
    if (operands.size() == 1 && (operator == Operator.AND || operator == Operator.OR)) {
      return operands.get(0);
    }
    boolean readsState = false;
    boolean parametric = false;
    boolean rational = true;
    long size = 1;
    int depth = 0;
    for (int i = operands.size() - 1; i >= 0; i--) {
      Term operand = operands.get(i);
      readsState |= operand.readsState();
      parametric |= operand.isParametric();
      rational &= operand.isRational();
      size += operand.size();
      depth = Math.max(depth, operand.depth());
    }
    Term.Call call =
        new Term.Call(
            operator,
            operands,
            type,
            place,
            readsState,
            parametric,
            rational && (!parametric || operator.isRational() || isRational(operator, operands)),
            allowedSize(size, place),
            oneDeeper(depth, place));
    if (readsState || parametric) {
      return call;
    }
    try {
      return new Term.Value(
          type,
          inRange(type, Functions.apply(operator, operands.size(), i -> known(operands.get(i)))));
    } catch (ArithmeticException onlyAnErrorIfUsed) {
      return call;
    }
  }

  private static Constant known(Term term) {
    if (term instanceof Term.Value value) {
      return value.constant();
    }
    throw new ArithmeticException("an operand has no value");
  }

  /** Drops operands that cannot change a conjunction or disjunction, or are never reached. */
  private static List<Term> withoutNeutral(Operator operator, List<Term> operands) {
    int unknown = 0;
    while (unknown < operands.size() && !(operands.get(unknown) instanceof Term.Value)) {
      unknown++;
    }
    if (unknown == operands.size()) {
      return operands;
    }
    List<Term> kept = new ArrayList<>();
    for (Term operand : operands) {
      if (!(operand instanceof Term.Value value)) {
        kept.add(operand);
      } else if ((value.constant().value().signum() != 0) == (operator == Operator.OR)) {
        return List.of(operand);
      }
    }
    return kept.isEmpty() ? List.of(operands.get(0)) : kept;
  }

  static long size(List<Term> operands, Place place) {
    long size = 1;
    for (int i = 0; i < operands.size(); i++) {
      size += operands.get(i).size();
    }
    return allowedSize(size, place);
  }

  private static long allowedSize(long size, Place place) {
    if (size > MAX_SIZE) {
      throw place.error(
          "with its formulas written out, the expression is beyond the limit of "
              + Words.count(MAX_SIZE, "term"));
    }
    return size;
  }

  static int depth(List<Term> operands, Place place) {
    int depth = 0;
    for (int i = 0; i < operands.size(); i++) {
      depth = Math.max(depth, operands.get(i).depth());
    }
    return oneDeeper(depth, place);
  }

  private static int oneDeeper(int depth, Place place) {
    // A level of brackets can hold several levels of operators.
    if (depth >= 4 * Parsing.MAX_DEPTH) {
      throw Parsing.tooDeep(place);
    }
    return depth + 1;
  }

  /** A call that is no rational function of a parameter in it. */
  record Obstacle(Term.Call call, String parameter) {
    String describe(String role) {
      String where =
          call.operator().isRelation()
              ? "in a comparison"
              : "under '" + call.operator().symbol() + "'";
      return role + " has the parameter '" + parameter + "' " + where;
    }
  }

  /** The innermost reason why a term is no rational function of the parameters, if it is none. */
  static @Nullable Obstacle obstacle(Term term) {
    if (!(term instanceof Term.Call call) || call.isRational()) {
      return null;
    }
    for (Term operand : call.operands()) {
      Obstacle inner = obstacle(operand);
      if (inner != null) {
        return inner;
      }
    }
    int culprit = irrationalOperand(call.operator(), call.operands());
    return culprit < 0 ? null : new Obstacle(call, call.operands().get(culprit).someParameter());
  }

  /** Whether a call is a rational function of the parameters in it, if its operands are. */
  static boolean isRational(Operator operator, List<Term> operands) {
    return irrationalOperand(operator, operands) < 0;
  }

  /** The last, since the base of a power may stay a parameter once its exponent is known; or -1. */
  private static int irrationalOperand(Operator operator, List<Term> operands) {
    for (int i = operands.size() - 1; i >= 0; i--) {
      boolean allowed =
          operator.isRational()
              || (operator == Operator.POWER && i == 0 && isWhole(operands.get(1)))
              || (operator == Operator.IF && (i % 2 == 1 || i == operands.size() - 1));
      if (operands.get(i).isParametric() && !allowed) {
        return i;
      }
    }
    return -1;
  }

  private static boolean isWhole(Term term) {
    return term.type() == Type.INT
        || (term instanceof Term.Value value && value.constant().value().isWhole());
  }
}
