package dev.fragmc.internal.analysis.monotone;

import dev.fragmc.internal.algebra.Arithmetic;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/**
 * A small formula, multiplied out to a fraction of polynomials. In place of greatest common
 * divisors, it keeps what it divides by as factors, and tries to cancel those.
 */
final class Expanded implements Arithmetic<Expanded.Product> {
  /** A polynomial times a power of each factor; missing exponents are 0. */
  record Product(NavigableMap<Long, Rational> rest, int[] exponents) {}

  private final PolynomialRing ring;
  private final int[] parameters;
  private final List<NavigableMap<Long, Rational>> factors = new ArrayList<>();
  private final NavigableMap<Long, Rational> numerator;
  private final NavigableMap<Long, Rational> denominator;

  /** The program is exact, and the ring's variables are its {@code parameters}, which ascend. */
  Expanded(Program program, int[] parameters, PolynomialRing ring) {
    this.ring = ring;
    this.parameters = parameters;
    Product result = program.run(this).get(0);
    int[] exponents = exponents(result);
    numerator = timesPowers(result.rest(), k -> exponents[k]);
    denominator = timesPowers(ring.constant(Rational.ONE), k -> -exponents[k]);
  }

  Map<Long, Rational> denominator() {
    return denominator;
  }

  /** A polynomial with the sign of the derivative by a variable. */
  Map<Long, Rational> slope(int variable) {
    NavigableMap<Long, Rational> top = ring.derivative(numerator, variable);
    NavigableMap<Long, Rational> bottom = ring.derivative(denominator, variable);
    return ring.sum(ring.product(top, denominator), Op.SUBTRACT, ring.product(numerator, bottom));
  }

  @Override
  public Product constant(Constant constant) {
    return new Product(ring.constant(constant.value()), new int[0]);
  }

  @Override
  public Product parameter(int index) {
    return new Product(ring.variable(Arrays.binarySearch(parameters, index)), new int[0]);
  }

  @Override
  public Product apply(Op op, Product left, Product right) {
    Product other = op == Op.DIVIDE ? inverse(right) : right;
    int[] a = exponents(left);
    int[] b = exponents(other);
    int[] both = new int[a.length];
    Arrays.setAll(both, k -> op.isAdditive() ? Math.min(a[k], b[k]) : Math.addExact(a[k], b[k]));
    NavigableMap<Long, Rational> rest =
        op.isAdditive()
            ? ring.sum(
                timesPowers(left.rest(), k -> a[k] - both[k]),
                op,
                timesPowers(other.rest(), k -> b[k] - both[k]))
            : ring.product(left.rest(), other.rest());
    return new Product(withoutFactors(rest, both, k -> both[k] < 0), both);
  }

  private Product inverse(Product divisor) {
    if (divisor.rest().isEmpty()) {
      throw new ArithmeticException("division by zero");
    }
    int[] exponents = Arrays.copyOf(divisor.exponents(), factors.size() + 1);
    NavigableMap<Long, Rational> rest = withoutFactors(divisor.rest(), exponents, k -> true);
    Rational scale = Rational.ONE.divide(rest.lastEntry().getValue());
    if (rest.lastKey() != 0) {
      exponents[factors.size()] = 1;
      factors.add(ring.product(ring.constant(scale), rest));
    }
    return new Product(ring.constant(scale), Arrays.stream(exponents).map(e -> -e).toArray());
  }

  private int[] exponents(Product product) {
    return Arrays.copyOf(product.exponents(), factors.size());
  }

  /** Moves some factors from a polynomial to its exponents. */
  private NavigableMap<Long, Rational> withoutFactors(
      NavigableMap<Long, Rational> terms, int[] exponents, IntPredicate tried) {
    NavigableMap<Long, Rational> rest = terms;
    for (int k = 0; k < factors.size(); k++) {
      while (tried.test(k)) {
        Optional<NavigableMap<Long, Rational>> quotient = ring.quotient(rest, factors.get(k));
        if (quotient.isEmpty()) {
          break;
        }
        rest = quotient.get();
        exponents[k]++;
      }
    }
    return rest;
  }

  /** Only the positive exponents count. */
  private NavigableMap<Long, Rational> timesPowers(
      NavigableMap<Long, Rational> terms, IntUnaryOperator exponents) {
    NavigableMap<Long, Rational> product = terms;
    for (int k = 0; k < factors.size(); k++) {
      for (int power = exponents.applyAsInt(k); power > 0; power--) {
        product = ring.product(product, factors.get(k));
      }
    }
    return product;
  }
}
