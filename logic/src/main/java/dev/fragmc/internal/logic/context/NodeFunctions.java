package dev.fragmc.internal.logic.context;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Decision;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.query.Functions;
import dev.fragmc.internal.logic.query.Operator;

/** Applies an operator to values that may be formulae or infinite. */
public final class NodeFunctions {
  private static final int MAX_SYMBOLIC_EXPONENT_BITS = 20;

  private NodeFunctions() {}

  public static int apply(Context context, Operator operator, int... arguments) {
    Circuit circuit = context.circuit();
    if (operator.isRelation()) {
      return operator.holds(context.compare(arguments[0], arguments[1]))
          ? Circuit.ONE
          : Circuit.ZERO;
    }
    int result = arguments[0];
    if (operator == Operator.MIN || operator == Operator.MAX) {
      return extreme(
          context,
          arguments,
          operator == Operator.MIN,
          "a comparison inside it depends on the parameters");
    }
    for (int argument : arguments) {
      if (Infinities.isInfinite(argument)) {
        return withInfinity(context, operator, arguments);
      }
    }
    switch (operator) {
      case NOT -> result = Circuit.ONE - result;
      case NEGATE -> result = circuit.subtract(Circuit.ZERO, result);
      case RECIPROCAL -> result = circuit.quotient(Circuit.ONE, result);
      case SUM, PRODUCT -> {
        for (int i = 1; i < arguments.length; i++) {
          result = combine(context, operator, result, arguments[i]);
        }
      }
      default -> result = function(context, operator, arguments);
    }
    return result;
  }

  /** Adds or multiplies, taking a negated or inverted operand as a subtraction or division. */
  private static int combine(Context context, Operator operator, int a, int b) {
    Circuit circuit = context.circuit();
    if (operator == Operator.SUM) {
      return circuit.is(Op.SUBTRACT, b) && circuit.left(b) == Circuit.ZERO
          ? context.sum(Op.SUBTRACT, a, circuit.right(b))
          : context.sum(Op.ADD, a, b);
    }
    return circuit.is(Op.DIVIDE, b) && circuit.left(b) == Circuit.ONE
        ? circuit.quotient(a, circuit.right(b))
        : circuit.multiply(a, b);
  }

  /**
   * The least or greatest value. Of two that are too close to tell, one is taken with the error of
   * both.
   */
  public static int extreme(Context context, int[] values, boolean least, String purpose) {
    PointSet points = context.points();
    int best = values[0];
    for (int value : values) {
      if (Infinities.isInfinite(value) || Infinities.isInfinite(best)) {
        best = context.compare(value, best) == (least ? -1 : 1) ? value : best;
      } else if (points != null
          && !(context.circuit().isConstant(value) && context.circuit().isConstant(best))) {
        best = points.extreme(best, value, least);
      } else if (!context.circuit().sameValue(value, best)) {
        int order =
            context.number(value, purpose).value().compareTo(context.number(best, purpose).value());
        best = order != 0 && (order < 0) == least ? value : best;
      }
    }
    if (Infinities.isInfinite(best) || !context.circuit().isConstant(best)) {
      return best;
    }
    Constant chosen = context.circuit().constantAt(best);
    Constant covering = chosen;
    for (int value : values) {
      if (value != best
          && !Infinities.isInfinite(value)
          && context.circuit().isRounded(value)
          && Decision.isOpen(context.number(value, purpose), chosen)) {
        Constant wider = chosen.covering(context.number(value, purpose));
        covering = wider.error() > covering.error() ? wider : covering;
      }
    }
    return context.circuit().constant(covering);
  }

  private static int function(Context context, Operator operator, int[] arguments) {
    Circuit circuit = context.circuit();
    boolean smooth = operator == Operator.POWER || operator == Operator.LOG;
    if (operator == Operator.POWER
        && !circuit.isConstant(arguments[0])
        && circuit.isConstant(arguments[1])) {
      Rational exponent = circuit.constantAt(arguments[1]).value();
      if (exponent.isWhole() && exponent.bits() <= MAX_SYMBOLIC_EXPONENT_BITS) {
        return circuit.power(arguments[0], exponent.numerator().intValueExact());
      }
    }
    String purpose = operator.symbol() + " is not a rational function";
    Constant value =
        Functions.apply(operator, arguments.length, i -> context.number(arguments[i], purpose));
    if (!smooth) {
      requireClearOfSteps(context, operator, arguments[0], value);
    }
    return smooth && context.hasPoint()
        ? linearised(context, operator, arguments, value)
        : circuit.constant(value);
  }

  /** Rounding to a whole number is a comparison with the steps on either side. */
  private static void requireClearOfSteps(
      Context context, Operator operator, int argument, Constant value) {
    if (operator == Operator.FLOOR || operator == Operator.CEIL || operator == Operator.ROUND) {
      Rational below =
          value
              .value()
              .subtract(
                  Rational.of(
                      operator == Operator.FLOOR ? 0 : operator == Operator.CEIL ? 2 : 1, 2));
      context.compare(argument, context.circuit().constant(below));
      context.compare(argument, context.circuit().constant(below.add(Rational.ONE)));
    }
  }

  private static int linearised(
      Context context, Operator operator, int[] arguments, Constant value) {
    double[][] lanes = context.lanes(arguments, "");
    double x = lanes[0][0];
    double y = lanes[0][1];
    double result = value.value().doubleValue();
    double byX = operator == Operator.POWER ? y * Math.pow(x, y - 1) : 1 / (x * Math.log(y));
    double byY = operator == Operator.POWER ? result * Math.log(x) : -result / (y * Math.log(y));
    for (double[] lane : lanes) {
      lane[0] = (lane[0] == 0 ? 0 : byX * lane[0]) + (lane[1] == 0 ? 0 : byY * lane[1]);
    }
    lanes[0][0] = result;
    return context.node(lanes, 0, value.absoluteError() + Math.ulp(result));
  }

  /** Next to an infinity, only a finite value's sign counts. */
  private static int withInfinity(Context context, Operator operator, int[] arguments) {
    double result = operator == Operator.PRODUCT ? 1 : 0;
    for (int argument : arguments) {
      double value =
          Infinities.isInfinite(argument)
              ? Infinities.toDouble(argument)
              : operator == Operator.PRODUCT ? context.compare(argument, Circuit.ZERO) : 0;
      result =
          switch (operator) {
            case SUM -> result + value;
            case PRODUCT -> result * value;
            case NEGATE -> -value;
            case RECIPROCAL -> 0;
            default -> Double.NaN;
          };
    }
    if (Double.isNaN(result)) {
      throw new ArithmeticException(
          "'" + operator.symbol() + "' is undefined on these infinite operands");
    }
    return result == 0 ? Circuit.ZERO : result > 0 ? Infinities.POSITIVE : Infinities.NEGATIVE;
  }
}
