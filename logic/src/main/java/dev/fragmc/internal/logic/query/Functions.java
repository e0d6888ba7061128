package dev.fragmc.internal.logic.query;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.common.Words;
import java.math.BigInteger;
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
      case NEGATE -> Constant.ZERO.apply(Op.SUBTRACT, first);
      case RECIPROCAL -> Constant.ONE.apply(Op.DIVIDE, first);
      case POWER, WHOLE_POWER -> power(first, operands.apply(1), operator == Operator.WHOLE_POWER);
      case MOD -> mod(first.value(), operands.apply(1).value());
      case LOG -> log(first, operands.apply(1));
      case FLOOR -> Constant.of(Rational.of(first.value().floor()));
      case CEIL -> Constant.of(Rational.of(first.value().ceiling()));
      case ROUND -> Constant.of(Rational.of(first.value().add(HALF).floor()));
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
      default -> truth(operator.holds(first.value().compareTo(operands.apply(1).value())));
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
    return result;
  }

  private static Constant mod(Rational value, Rational modulus) {
    if (modulus.signum() <= 0) {
      throw new ArithmeticException("mod needs a positive modulus, not " + modulus);
    }
    return Constant.of(Rational.of(value.numerator().mod(modulus.numerator())));
  }

  private static Constant power(Constant base, Constant exponent, boolean whole) {
    Rational x = base.value();
    Rational y = exponent.value();
    boolean exact = base.exact() && exponent.exact();
    if (whole && y.signum() < 0) {
      throw new ArithmeticException("an integer power needs an exponent of at least 0, not " + y);
    }
    if (y.isWhole()) {
      if (x.isWhole() && x.abs().compareTo(Rational.ONE) <= 0) {
        // Any power of -1, 0 or 1 is small; only the exponent's sign and parity matter.
        return new Constant(x.pow(y.signum() * (y.numerator().testBit(0) ? 1 : 2)), exact);
      }
      requireSize(Math.abs(y.doubleValue()) * x.bits());
      return new Constant(x.pow(y.numerator().intValueExact()), exact);
    }
    if (x.signum() < 0) {
      throw new ArithmeticException("pow(" + base + ", " + exponent + ") is not a real number");
    }
    if (y.bits() < 16) {
      int degree = y.denominator().intValueExact();
      Rational root = Rational.of(root(x.numerator(), degree), root(x.denominator(), degree));
      if (root.pow(degree).equals(x)) {
        return power(new Constant(root, exact), Constant.of(Rational.of(y.numerator())), false);
      }
    }
    return irrational(StrictMath.pow(x.doubleValue(), y.doubleValue()), "pow", base, exponent);
  }

  /** The whole number nearest to a root, as far as a double can tell. */
  private static BigInteger root(BigInteger value, int degree) {
    return value.bitLength() > 1000
        ? BigInteger.ONE
        : BigInteger.valueOf(Math.round(StrictMath.pow(value.doubleValue(), 1.0 / degree)));
  }

  private static Constant log(Constant value, Constant base) {
    double estimate =
        StrictMath.log(value.value().doubleValue()) / StrictMath.log(base.value().doubleValue());
    int whole = (int) Math.rint(estimate);
    if (Double.isFinite(estimate)
        && base.value().signum() > 0
        && Math.abs(estimate) * base.value().bits() < MAX_BITS
        && base.value().pow(whole).equals(value.value())) {
      return new Constant(Rational.of(whole), value.exact() && base.exact());
    }
    return irrational(estimate, "log", value, base);
  }

  private static Constant irrational(double result, String function, Constant a, Constant b) {
    if (!Scalars.inRange(result)) {
      throw new ArithmeticException(
          Words.abridged(function + "(" + a + ", " + b, 80)
              + ") is undefined or beyond the range of a double");
    }
    return new Constant(Rational.ofDecimal(result), false);
  }

  private static void requireSize(double bits) {
    if (bits > MAX_BITS) {
      throw new ArithmeticException(
          "the number is beyond the limit of " + Words.count(MAX_BITS, "bit"));
    }
  }
}
