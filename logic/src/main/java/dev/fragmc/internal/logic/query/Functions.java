package dev.fragmc.internal.logic.query;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Decision;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Words;
import java.util.function.IntFunction;

/** Applies operators to numbers: exactly, unless the result is irrational. */
public final class Functions {
  /** The most bits in the numerator or denominator of a constant expression. */
  public static final int MAX_BITS = 400_000;

  private static final Rational HALF = Rational.of(1, 2);

  private Functions() {}

  public static Constant truth(boolean holds) {
    return holds ? Constant.ONE : Constant.ZERO;
  }

  /**
   * The value of an operator, which asks for an operand only if it needs it.
   *
   * @throws ArithmeticException if it has no value, or one too large
   */
  public static Constant apply(Operator operator, int count, IntFunction<Constant> operands) {
    Constant first = operands.apply(0);
    return switch (operator) {
      case SUM, PRODUCT, MIN, MAX -> {
        Constant result = first;
        for (int i = 1; i < count; i++) {
          result = combine(operator, result, operands.apply(i));
        }
        yield result;
      }
      case NEGATE -> negated(first);
      case RECIPROCAL -> Constant.ONE.apply(Op.DIVIDE, first);
      case POWER, WHOLE_POWER ->
          Powers.power(first, operands.apply(1), operator == Operator.WHOLE_POWER);
      case MOD -> mod(first.value(), operands.apply(1).value());
      case LOG -> Powers.log(first, operands.apply(1));
      case FLOOR -> floor(first);
      case CEIL -> negated(floor(negated(first)));
      case ROUND -> floor(first.apply(Op.ADD, Constant.of(HALF)));
      case NOT -> truth(!holds(first));
      case AND, OR -> {
        boolean result = holds(first);
        for (int i = 1; i < count && result == (operator == Operator.AND); i++) {
          result = holds(operands.apply(i));
        }
        yield truth(result);
      }
      case IF -> {
        int at = 0;
        while (at + 1 < count && !holds(at == 0 ? first : operands.apply(at))) {
          at += 2;
        }
        yield operands.apply(Math.min(at + 1, count - 1));
      }
      default -> truth(operator.holds(Decision.presumedOrder(first, operands.apply(1))));
    };
  }

  private static boolean holds(Constant truth) {
    return truth.value().signum() != 0;
  }

  private static Constant combine(Operator operator, Constant a, Constant b) {
    if (operator == Operator.MIN || operator == Operator.MAX) {
      return (a.value().compareTo(b.value()) <= 0) == (operator == Operator.MIN) ? a : b;
    }
    Constant result = a.apply(operator == Operator.SUM ? Op.ADD : Op.MULTIPLY, b);
    requireSize(result.value().bits());
    return operator == Operator.SUM ? Decision.presumedSum(result, a, b) : result;
  }

  private static Constant negated(Constant number) {
    return Constant.ZERO.apply(Op.SUBTRACT, number);
  }

  private static Constant floor(Constant number) {
    Constant nearest = Constant.of(Rational.of(number.value().add(HALF).floor()));
    return Decision.presumedOrder(number, nearest) >= 0
        ? nearest
        : nearest.apply(Op.SUBTRACT, Constant.ONE);
  }

  private static Constant mod(Rational value, Rational modulus) {
    if (modulus.signum() <= 0) {
      throw new ArithmeticException("mod needs a positive modulus, not " + modulus);
    }
    return Constant.of(Rational.of(value.numerator().mod(modulus.numerator())));
  }

  static void requireSize(double bits) {
    if (bits > MAX_BITS) {
      throw new ArithmeticException(
          "the number is beyond the limit of " + Words.count(MAX_BITS, "bit"));
    }
  }
}
