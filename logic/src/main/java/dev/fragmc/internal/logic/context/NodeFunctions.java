package dev.fragmc.internal.logic.context;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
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
      for (int argument : arguments) {
        result =
            (context.compare(argument, result) < 0) == (operator == Operator.MIN)
                ? argument
                : result;
      }
      return result;
    }
    for (int argument : arguments) {
      if (Infinities.isInfinite(argument)) {
        return withInfinity(context, operator, arguments);
      }
    }
    switch (operator) {
      case NOT -> result = Circuit.ONE - result;
      case NEGATE -> result = circuit.subtract(Circuit.ZERO, result);
      case RECIPROCAL -> result = circuit.divide(Circuit.ONE, result);
      case SUM, PRODUCT -> {
        for (int i = 1; i < arguments.length; i++) {
          result = combine(circuit, operator, result, arguments[i]);
        }
        if (operator == Operator.SUM) {
          context.checkCancellation(result, arguments);
        }
      }
      default -> result = function(context, operator, arguments);
    }
    return result;
  }

  /** Adds or multiplies, taking a negated or inverted operand as a subtraction or division. */
  private static int combine(Circuit circuit, Operator operator, int a, int b) {
    boolean sum = operator == Operator.SUM;
    Op inverse = sum ? Op.SUBTRACT : Op.DIVIDE;
    boolean inverted =
        circuit.is(inverse, b) && circuit.left(b) == (sum ? Circuit.ZERO : Circuit.ONE);
    return inverted
        ? circuit.apply(inverse, a, circuit.right(b))
        : circuit.apply(sum ? Op.ADD : Op.MULTIPLY, a, b);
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
    return context.node(lanes, 0);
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
