package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;

/**
 * A function of variables from -1 to 1, as coefficients in some {@link PowerBasis} and a proved
 * bound on its distance from that polynomial. The bound may be infinite.
 */
public class Approximant {
  /** Covers the rounding of the up to some thousand operations that compute a bound. */
  static final double MARGIN = 1 + 1e-12;

  final double[] coefficients;
  final double remainder;
  final double norm;

  /** It keeps the coefficients, past which all are 0. */
  public Approximant(double[] coefficients, double remainder) {
    this.coefficients = coefficients;
    norm = sizeFrom(coefficients, 0);
    this.remainder = Double.isFinite(norm + remainder) ? remainder : Double.POSITIVE_INFINITY;
  }

  static double sizeFrom(double[] coefficients, int first) {
    double sum = 0;
    for (int k = first; k < coefficients.length; k++) {
      sum += Math.abs(coefficients[k]);
    }
    return MARGIN * sum;
  }

  public double coefficient(int monomial) {
    return monomial < coefficients.length ? coefficients[monomial] : 0;
  }

  public double remainder() {
    return remainder;
  }

  public boolean isBounded() {
    return Double.isFinite(remainder);
  }

  /** No value of the polynomial is larger in size. */
  public double norm() {
    return norm;
  }

  /** No value of the polynomial is further from that at 0. */
  public double variation() {
    return sizeFrom(coefficients, 1);
  }

  /** All values of the function. */
  public Enclosure values() {
    double reach = MARGIN * (variation() + remainder);
    if (reach == 0) {
      return Enclosure.of(coefficients[0]);
    }
    return isBounded()
        ? Enclosure.of(coefficients[0]).apply(Op.ADD, new Enclosure(-reach, reach))
        : Enclosure.ALL;
  }
}
