package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import java.util.Arrays;

/**
 * A function of t from -1 to 1, as a polynomial and a proved bound on its distance from that
 * (Makino and Berz 2003). The bound covers all rounding. It may be infinite, and the polynomial is
 * then still a good guess.
 */
public final class TaylorModel extends Approximant {
  /** Higher powers go into the remainder. */
  public static final int MAX_DEGREE = 12;

  public static final TaylorModel ZERO = of(0);

  TaylorModel(double[] coefficients, double remainder) {
    super(coefficients, remainder);
  }

  /** A function whose basis is {@link PowerBasis#ONE_VARIABLE}. */
  public static TaylorModel of(Approximant function) {
    return new TaylorModel(function.coefficients, function.remainder);
  }

  /** The polynomial with these coefficients, the constant one first. */
  public static TaylorModel of(double... coefficients) {
    return new TaylorModel(coefficients.clone(), 0);
  }

  /** The true number that a constant stands for. */
  public static TaylorModel of(Constant number) {
    double nearest = number.value().doubleValue();
    boolean fits = Double.isFinite(nearest) && Rational.ofBinary(nearest).equals(number.value());
    return new TaylorModel(
        new double[] {nearest}, MARGIN * (number.absoluteError() + (fits ? 0 : Math.ulp(nearest))));
  }

  public int degree() {
    return coefficients.length - 1;
  }

  /** The same polynomial, for a function that may be further from it by a distance. */
  public TaylorModel widened(double distance) {
    return new TaylorModel(coefficients, MARGIN * (remainder + distance));
  }

  /** The same function, with the powers past a degree in the remainder. */
  public TaylorModel truncated(int degree) {
    return degree >= degree()
        ? this
        : new TaylorModel(Arrays.copyOf(coefficients, degree + 1), remainder)
            .widened(sizeFrom(coefficients, degree + 1));
  }

  /** The polynomial's value, with no bound on its rounding. */
  public double estimate(double t) {
    double value = 0;
    for (int k = degree(); k >= 0; k--) {
      value = value * t + coefficients[k];
    }
    return value;
  }

  /** The function on a part of its domain, which is stretched to reach from -1 to 1 again. */
  public TaylorModel within(Enclosure part) {
    TaylorModel t = spanning(part);
    TaylorModel value = of(coefficients[degree()]);
    for (int k = degree() - 1; k >= 0; k--) {
      value = value.times(t).plus(1, of(coefficients[k]));
    }
    return new TaylorModel(value.coefficients, MARGIN * (value.remainder + remainder));
  }

  /** A linear function that takes every value of an interval, and hardly any other. */
  public static TaylorModel spanning(Enclosure range) {
    double centre = range.low() / 2 + range.high() / 2;
    return of(centre, Math.nextUp(Math.max(range.high() - centre, centre - range.low())));
  }

  public TaylorModel apply(Op op, TaylorModel other) {
    return switch (op) {
      case ADD -> plus(1, other);
      case SUBTRACT -> plus(-1, other);
      case MULTIPLY -> times(other);
      case DIVIDE -> over(other);
    };
  }

  private TaylorModel plus(int sign, TaylorModel other) {
    double[] sum = new double[Math.max(coefficients.length, other.coefficients.length)];
    for (int k = 0; k < sum.length; k++) {
      sum[k] = coefficient(k) + sign * other.coefficient(k);
    }
    return new TaylorModel(
        sum, MARGIN * (remainder + other.remainder + Flows.UNIT * sizeFrom(sum, 0)));
  }

  private TaylorModel times(TaylorModel other) {
    double[] product = new double[degree() + other.degree() + 1];
    for (int j = 0; j < coefficients.length; j++) {
      for (int k = 0; k < other.coefficients.length; k++) {
        product[j + k] += coefficients[j] * other.coefficients[k];
      }
    }
    int roundings = Math.min(degree(), other.degree()) + 1;
    double error =
        norm * other.remainder
            + remainder * (other.norm + other.remainder)
            + roundings * Flows.UNIT * (norm * other.norm)
            + sizeFrom(product, MAX_DEGREE + 1);
    return new TaylorModel(
        product.length > MAX_DEGREE + 1 ? Arrays.copyOf(product, MAX_DEGREE + 1) : product,
        MARGIN * error + Double.MIN_NORMAL);
  }

  /** Any q is off from a/b by (a - q b)/b, and the start of the series makes that small. */
  private TaylorModel over(TaylorModel divisor) {
    double[] quotient = new double[divisor.degree() == 0 ? coefficients.length : MAX_DEGREE + 1];
    for (int k = 0; k < quotient.length; k++) {
      double rest = coefficient(k);
      for (int j = 1; j <= Math.min(k, divisor.degree()); j++) {
        rest -= divisor.coefficients[j] * quotient[k - j];
      }
      quotient[k] = rest / divisor.coefficients[0];
    }
    Enclosure below = divisor.values();
    if (below.containsZero()) {
      return new TaylorModel(quotient, Double.POSITIVE_INFINITY);
    }
    TaylorModel rest = plus(-1, new TaylorModel(quotient, 0).times(divisor));
    double least = Math.min(Math.abs(below.low()), Math.abs(below.high()));
    return new TaylorModel(
        quotient, MARGIN * (rest.norm + rest.remainder) / least + Double.MIN_NORMAL);
  }
}
