package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/**
 * Rounded numbers beyond the range of a double: a double's 53 bits with an exponent of their own.
 */
final class WideNumbers {
  /** A mantissa of size between 1 and 2, or 0, times a power of two. */
  record Wide(double mantissa, long exponent) {
    static Wide of(double value, long scale) {
      int exponent = Math.getExponent(value);
      if (exponent < Double.MIN_EXPONENT) {
        return value == 0 ? new Wide(0, 0) : of(value * 0x1p60, scale - 60);
      }
      return new Wide(
          Double.longBitsToDouble(Double.doubleToRawLongBits(value) - ((long) exponent << 52)),
          scale + exponent);
    }

    static Wide of(Rational value) {
      int scale = value.magnitude();
      return of(value.doubleValueOver(scale), scale);
    }

    Wide apply(Op op, Wide other) {
      if (op == Op.MULTIPLY || op == Op.DIVIDE) {
        if (op == Op.DIVIDE && other.mantissa == 0) {
          throw new ArithmeticException("division by zero");
        }
        return of(
            op.apply(mantissa, other.mantissa),
            op == Op.MULTIPLY ? exponent + other.exponent : exponent - other.exponent);
      }
      long scale =
          mantissa == 0
              ? other.exponent
              : other.mantissa == 0 ? exponent : Math.max(exponent, other.exponent);
      return of(op.apply(over(scale), other.over(scale)), scale);
    }

    /** The value divided by 2^scale, as far as a double holds it. */
    double over(long scale) {
      long power = exponent - scale;
      return Math.abs(power) < 1000
          ? mantissa * Double.longBitsToDouble((power + 1023) << 52)
          : Math.scalb(mantissa, (int) Math.max(-2000, Math.min(2000, power)));
    }

    Rational toRational() {
      if (Math.abs(exponent) > MAX_EXPONENT) {
        throw Failures.limit("a value's binary exponent is beyond " + Words.grouped(MAX_EXPONENT));
      }
      return Rational.ofBinary(mantissa).timesPowerOfTwo((int) exponent);
    }
  }

  private static final long MAX_EXPONENT = 300_000;

  private final DoubleArrayList mantissas = new DoubleArrayList();
  private final LongArrayList exponents = new LongArrayList();

  /** Stores a number, and gives its index. */
  int add(Wide number) {
    mantissas.add(number.mantissa());
    exponents.add(number.exponent());
    return mantissas.size() - 1;
  }

  Wide get(int index) {
    return new Wide(mantissas.getDouble(index), exponents.getLong(index));
  }
}
