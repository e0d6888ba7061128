package dev.fragmc.internal.analysis.monotone;

import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Exact polynomials in a few variables. One is a map from its monomials, whose exponents are packed
 * into a long, to coefficients that are not 0. An operation throws {@link Meter.Exhausted} if it
 * costs too much, or if an exponent does not fit.
 */
final class PolynomialRing {
  static final int MAX_VARIABLES = 12;

  private static final long NANOS_PER_TERM = 150;

  private final int variables;
  private final int bits;
  private final Meter meter;

  /** The highest bit of each exponent, which shows an overflow. */
  private final long guards;

  PolynomialRing(int variables, Meter meter) {
    this.variables = variables;
    this.meter = meter;
    bits = Math.min(10, 63 / variables);
    guards = IntStream.range(0, variables).mapToLong(v -> 1L << (bits * v + bits - 1)).sum();
  }

  int variables() {
    return variables;
  }

  int exponent(long monomial, int variable) {
    return (int) (monomial >> (bits * variable)) & ((1 << bits) - 1);
  }

  NavigableMap<Long, Rational> constant(Rational value) {
    return new TreeMap<>(value.signum() == 0 ? Map.of() : Map.of(0L, value));
  }

  NavigableMap<Long, Rational> variable(int variable) {
    return new TreeMap<>(Map.of(1L << (bits * variable), Rational.ONE));
  }

  /** Adds a term times a polynomial to a sum. */
  void add(Map<Long, Rational> sum, long monomial, Rational factor, Map<Long, Rational> terms) {
    terms.forEach(
        (other, coefficient) -> {
          long words = ((long) factor.bits() + coefficient.bits()) / 32;
          meter.spend(NANOS_PER_TERM * (1 + words * words));
          if (((monomial + other) & guards) != 0) {
            throw new Meter.Exhausted();
          }
          if (sum.merge(monomial + other, factor.multiply(coefficient), Rational::add).signum()
              == 0) {
            sum.remove(monomial + other);
          }
        });
  }

  NavigableMap<Long, Rational> sum(Map<Long, Rational> a, Op op, Map<Long, Rational> b) {
    NavigableMap<Long, Rational> sum = new TreeMap<>();
    add(sum, 0, Rational.ONE, a);
    add(sum, 0, op == Op.ADD ? Rational.ONE : Rational.ONE.negate(), b);
    return sum;
  }

  NavigableMap<Long, Rational> product(Map<Long, Rational> a, Map<Long, Rational> b) {
    NavigableMap<Long, Rational> product = new TreeMap<>();
    a.forEach((monomial, factor) -> add(product, monomial, factor, b));
    return product;
  }

  /** The quotient by a polynomial that is not 0, if nothing remains. */
  Optional<NavigableMap<Long, Rational>> quotient(
      NavigableMap<Long, Rational> a, NavigableMap<Long, Rational> b) {
    if (!a.isEmpty() && !divides(b.firstKey(), a.firstKey())) {
      return Optional.empty();
    }
    meter.spend(NANOS_PER_TERM * a.size() / 8);
    NavigableMap<Long, Rational> rest = new TreeMap<>(a);
    NavigableMap<Long, Rational> quotient = new TreeMap<>();
    while (!rest.isEmpty() && divides(b.lastKey(), rest.lastKey())) {
      long monomial = rest.lastKey() - b.lastKey();
      Rational factor = rest.lastEntry().getValue().divide(b.lastEntry().getValue());
      quotient.put(monomial, factor);
      add(rest, monomial, factor.negate(), b);
    }
    return rest.isEmpty() ? Optional.of(quotient) : Optional.empty();
  }

  private boolean divides(long divisor, long monomial) {
    return (((monomial | guards) - divisor) & guards) == guards;
  }

  NavigableMap<Long, Rational> derivative(Map<Long, Rational> terms, int variable) {
    NavigableMap<Long, Rational> derivative = new TreeMap<>();
    terms.forEach(
        (monomial, coefficient) -> {
          int power = exponent(monomial, variable);
          if (power > 0) {
            derivative.put(
                monomial - (1L << (bits * variable)), coefficient.multiply(Rational.of(power)));
          }
        });
    return derivative;
  }
}
