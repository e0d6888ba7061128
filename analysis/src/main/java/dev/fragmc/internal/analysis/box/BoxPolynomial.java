package dev.fragmc.internal.analysis.box;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import java.util.Arrays;

/**
 * A function of several variables from -1 to 1, as a polynomial and a proved bound on its distance
 * from that: a Taylor model (Makino and Berz 2003). The bound covers all rounding, and is infinite
 * where nothing is known.
 */
public final class BoxPolynomial {
  private static final double UNIT = 0x1p-53;

  /** Covers the rounding of the sums that compute a bound, which have some thousand terms. */
  private static final double MARGIN = 1 + 1e-11;

  /** More than a product loses by underflow, and large enough not to be slow itself. */
  private static final double UNDERFLOW = 1e-290;

  private final Monomials basis;
  private final double[] coefficients;
  private final double remainder;

  /** For each degree, the sum of the sizes of its coefficients. */
  private final double[] sizes;

  private final double norm;

  /** It keeps the coefficients, which are those of all monomials up to some degree. */
  public BoxPolynomial(Monomials basis, double[] coefficients, double remainder) {
    this.basis = basis;
    this.coefficients = coefficients;
    int degree = 0;
    while (basis.count(degree) < coefficients.length) {
      degree++;
    }
    sizes = new double[degree + 1];
    double all = 0;
    for (int k = 0, m = 0; k <= degree; k++) {
      double sum = 0;
      for (int end = basis.count(k); m < end; m++) {
        sum += Math.abs(coefficients[m]);
      }
      sizes[k] = sum;
      all += sum;
    }
    norm = MARGIN * all;
    this.remainder = Double.isFinite(norm + remainder) ? remainder : Double.POSITIVE_INFINITY;
  }

  /** Any number, or function, within an enclosure. */
  public static BoxPolynomial of(Monomials basis, Enclosure values) {
    double middle = middle(values);
    return new BoxPolynomial(basis, new double[] {middle}, radius(values));
  }

  /** The linear function of one variable that takes every value of a range. */
  public static BoxPolynomial spanning(Monomials basis, int variable, Enclosure range) {
    double[] coefficients = new double[basis.count(1)];
    coefficients[0] = middle(range);
    coefficients[1 + variable] = radius(range);
    return new BoxPolynomial(basis, coefficients, 0);
  }

  private static double middle(Enclosure range) {
    return range.low() == range.high() ? range.low() : range.low() / 2 + range.high() / 2;
  }

  private static double radius(Enclosure range) {
    return range.low() == range.high()
        ? 0
        : Math.nextUp(Math.max(range.high() - middle(range), middle(range) - range.low()));
  }

  public Monomials basis() {
    return basis;
  }

  public double coefficient(int monomial) {
    return monomial < coefficients.length ? coefficients[monomial] : 0;
  }

  /** The coefficient of a variable by itself. */
  public double slope(int variable) {
    return coefficient(1 + variable);
  }

  /** The coefficient of the product of two variables. */
  double second(int a, int b) {
    return sizes.length > 2 ? coefficients[basis.products(1 + a)[1 + b]] : 0;
  }

  private double curvature(int variable) {
    return second(variable, variable);
  }

  public double remainder() {
    return remainder;
  }

  public boolean isBounded() {
    return Double.isFinite(remainder);
  }

  /** No value of the function is greater. */
  public double upper() {
    return extreme(1);
  }

  public Enclosure values() {
    return new Enclosure(-extreme(-1), extreme(1));
  }

  /** Each variable's own parabola is bounded exactly, and the other terms one by one. */
  private double extreme(int sign) {
    if (!isBounded()) {
      return Double.POSITIVE_INFINITY;
    }
    double rise = remainder;
    for (int v = 0; sizes.length > 1 && v < basis.variables(); v++) {
      rise += peak(slope(v), sign * curvature(v));
    }
    for (int m = basis.count(1); m < coefficients.length; m++) {
      if (!basis.isEven(m)) {
        rise += Math.abs(coefficients[m]);
      } else if (m >= basis.count(2)) {
        rise += Math.max(0, sign * coefficients[m]);
      }
    }
    return rise == 0
        ? sign * coefficients[0]
        : Math.nextUp(sign * coefficients[0] + (MARGIN * rise + UNDERFLOW));
  }

  /** Where a variable's own parabola is greatest. */
  double summit(int variable) {
    double slope = slope(variable);
    double curvature = curvature(variable);
    return Math.abs(slope) < -2 * curvature ? slope / (-2 * curvature) : Math.signum(slope);
  }

  private static double peak(double slope, double curvature) {
    double size = Math.abs(slope);
    return size < -2 * curvature ? size / (-4 * curvature) * size : size + curvature;
  }

  /**
   * The part of -1 to 1 outside which the function is below a level, whatever the other variables
   * are; {@code upper} is {@link #upper()}.
   */
  Enclosure reaching(double level, int variable, double upper) {
    double slope = slope(variable);
    double curvature = curvature(variable);
    double spare = upper - level;
    double lost = Math.abs(slope) + Math.max(0, curvature) - peak(slope, curvature);
    // How far the variable may be from its better end.
    double reach = MARGIN * (spare + lost) / Math.abs(slope);
    reach += 0x1p-45 * (1 + Math.abs(curvature / slope));
    if (!(reach < 2)) {
      return new Enclosure(-1, 1);
    }
    return slope > 0 ? new Enclosure(1 - reach, 1) : new Enclosure(-1, reach - 1);
  }

  /** For each variable, the size of the terms past the linear ones that it has a part in. */
  public double[] bends() {
    double[] bends = new double[basis.variables()];
    for (int m = basis.count(1); m < coefficients.length; m++) {
      for (int variable : basis.factors(m)) {
        bends[variable] += Math.abs(coefficients[m]);
      }
    }
    return bends;
  }

  public BoxPolynomial apply(Op op, BoxPolynomial other) {
    return switch (op) {
      case ADD -> plus(1, other);
      case SUBTRACT -> plus(-1, other);
      case MULTIPLY -> times(other);
      case DIVIDE -> over(other);
    };
  }

  /** This plus a multiple of another. */
  public BoxPolynomial plus(double factor, BoxPolynomial other) {
    double[] added = other.coefficients;
    double[] sum = Arrays.copyOf(coefficients, Math.max(coefficients.length, added.length));
    for (int m = 0; m < added.length; m++) {
      sum[m] += factor * added[m];
    }
    double size = Math.abs(factor);
    double rounding = UNIT * (norm + 2 * size * other.norm) + (size == 1 ? 0 : UNDERFLOW);
    return new BoxPolynomial(basis, sum, MARGIN * (remainder + size * other.remainder + rounding));
  }

  private BoxPolynomial times(BoxPolynomial other) {
    double[] outer = sizes.length <= other.sizes.length ? coefficients : other.coefficients;
    double[] inner = sizes.length <= other.sizes.length ? other.coefficients : coefficients;
    double[] product = new double[basis.count(sizes.length + other.sizes.length - 2)];
    for (int n = 0; n < inner.length; n++) {
      product[n] = outer[0] * inner[n];
    }
    for (int m = 1; m < outer.length; m++) {
      addMultiple(product, outer[m], basis.products(m), inner, 0);
    }
    double error =
        norm * other.remainder
            + remainder * (other.norm + other.remainder)
            + lostIn(other, outer.length);
    return new BoxPolynomial(basis, product, MARGIN * error);
  }

  private static void addMultiple(
      double[] sum, double factor, int[] places, double[] terms, int first) {
    if (factor != 0) {
      for (int n = first, end = Math.min(places.length, terms.length); n < end; n++) {
        sum[places[n]] += factor * terms[n];
      }
    }
  }

  /** What a product of the polynomials loses past the order, and by rounding its sums. */
  private double lostIn(BoxPolynomial other, int terms) {
    double lost = (Math.min(terms, 1 << basis.order()) + 1) * UNIT * (norm * other.norm);
    for (int a = 1; a < sizes.length; a++) {
      for (int b = basis.order() + 1 - a; b < other.sizes.length; b++) {
        lost += sizes[a] * other.sizes[b];
      }
    }
    return lost + UNDERFLOW;
  }

  /** Any q is off from a/b by (a - q b)/b, and the start of the series makes that small. */
  private BoxPolynomial over(BoxPolynomial divisor) {
    double[] below = divisor.coefficients;
    double least = -divisor.extreme(below[0] > 0 ? -1 : 1);
    if (!(least > 0)) {
      return of(basis, Enclosure.ALL);
    }
    double[] terms =
        Arrays.copyOf(
            coefficients, below.length == 1 ? coefficients.length : basis.count(basis.order()));
    for (int m = 0; m < terms.length; m++) {
      terms[m] /= below[0];
      addMultiple(terms, -terms[m], basis.products(m), below, 1);
    }
    BoxPolynomial quotient = new BoxPolynomial(basis, terms, 0);
    double rest =
        remainder
            + quotient.norm * divisor.remainder
            + 3 * quotient.roundingIn(divisor)
            + quotient.lostIn(divisor, below.length)
            + UNDERFLOW * divisor.norm;
    return new BoxPolynomial(basis, terms, MARGIN * rest / least + UNDERFLOW);
  }

  private double roundingIn(BoxPolynomial other) {
    return (Math.min(other.coefficients.length, 1 << basis.order()) + 1) * UNIT * norm * other.norm;
  }
}
