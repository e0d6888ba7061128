package dev.fragmc.internal.analysis.monotone;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.enclosure.Trend;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The sign of a polynomial over a box, from its exact Bernstein coefficients, between which it
 * lies. Unlike rounded enclosures, they also serve where it is 0 on the box's boundary.
 */
final class Bernstein {
  private static final int MAX_COEFFICIENTS = 100_000;

  /** The box is widened by about this many binary places of its width, to keep numbers short. */
  private static final int PLACES = 16;

  private static final int MAX_DEPTH = 60;
  private static final long NANOS_PER_SUM = 30;

  /** The coefficients over a part of the box, up to a positive factor. */
  private record Patch(BigInteger[] coefficients, int depth) {}

  private final int[] degrees;
  private final int[] strides;
  private final Meter meter;

  private Bernstein(PolynomialRing ring, Map<Long, Rational> terms, Meter meter) {
    this.meter = meter;
    degrees = new int[ring.variables()];
    strides = new int[degrees.length + 1];
    strides[0] = 1;
    for (int v = 0; v < degrees.length; v++) {
      for (long monomial : terms.keySet()) {
        degrees[v] = Math.max(degrees[v], ring.exponent(monomial, v));
      }
      strides[v + 1] = strides[v] * (degrees[v] + 1);
      if (strides[v + 1] > MAX_COEFFICIENTS) {
        throw new Meter.Exhausted();
      }
    }
  }

  /** The sign over a finite range for each variable; unknown if that costs too much. */
  static Trend sign(
      PolynomialRing ring, Map<Long, Rational> terms, List<Enclosure> ranges, Meter meter) {
    try {
      Bernstein form = new Bernstein(ring, terms, meter);
      return form.search(form.coefficients(ring, terms, ranges));
    } catch (Meter.Exhausted tooLarge) {
      return Trend.UNKNOWN;
    }
  }

  private BigInteger[] coefficients(
      PolynomialRing ring, Map<Long, Rational> terms, List<Enclosure> ranges) {
    BigInteger[] coefficients = new BigInteger[strides[ranges.size()]];
    Arrays.fill(coefficients, BigInteger.ZERO);
    BigInteger common =
        terms.values().stream()
            .map(Rational::denominator)
            .reduce(BigInteger.ONE, (a, b) -> a.divide(a.gcd(b)).multiply(b));
    terms.forEach(
        (monomial, value) ->
            coefficients[
                    IntStream.range(0, ranges.size())
                        .map(v -> strides[v] * ring.exponent(monomial, v))
                        .sum()] =
                common.divide(value.denominator()).multiply(value.numerator()));
    for (int v = 0; v < ranges.size(); v++) {
      convert(coefficients, v, ranges.get(v));
    }
    return coefficients;
  }

  /** Horner's rule, with x = (low (1-t) + high t) / unit, on the products of t and 1-t. */
  private void convert(BigInteger[] coefficients, int variable, Enclosure range) {
    int places = Math.max(0, Math.min(100, PLACES - Math.getExponent(range.high() - range.low())));
    BigDecimal unit = new BigDecimal(BigInteger.ONE.shiftLeft(places));
    BigInteger low =
        new BigDecimal(range.low()).multiply(unit).setScale(0, RoundingMode.FLOOR).toBigInteger();
    BigInteger high =
        new BigDecimal(range.high())
            .multiply(unit)
            .setScale(0, RoundingMode.CEILING)
            .toBigInteger();
    int degree = degrees[variable];
    BigInteger[] factorials = new BigInteger[degree + 1];
    Arrays.setAll(
        factorials,
        k -> k == 0 ? BigInteger.ONE : factorials[k - 1].multiply(BigInteger.valueOf(k)));
    alongEachLine(
        coefficients,
        variable,
        4,
        powers -> {
          BigInteger[] sums = new BigInteger[degree + 1];
          Arrays.fill(sums, BigInteger.ZERO);
          for (int n = 0; n <= degree; n++) {
            BigInteger term = powers[degree - n].shiftLeft(places * n);
            for (int k = n; k >= 0; k--) {
              sums[k] =
                  sums[k]
                      .multiply(low)
                      .add(k > 0 ? sums[k - 1].multiply(high) : BigInteger.ZERO)
                      .add(term);
              term = term.multiply(BigInteger.valueOf(k)).divide(BigInteger.valueOf(n - k + 1L));
            }
          }
          Arrays.setAll(
              powers, k -> sums[k].multiply(factorials[k]).multiply(factorials[degree - k]));
        });
  }

  /** Changes each run of coefficients that differ in one variable, for some sums a pair of them. */
  private void alongEachLine(
      BigInteger[] coefficients, int variable, int sums, Consumer<BigInteger[]> change) {
    int stride = strides[variable];
    BigInteger[] line = new BigInteger[degrees[variable] + 1];
    for (int first = 0; first < coefficients.length; first++) {
      if (first / stride % line.length == 0) {
        long bits = 0;
        for (int k = 0; k < line.length; k++) {
          line[k] = coefficients[first + k * stride];
          bits += 512 + line[k].bitLength();
        }
        meter.spend(NANOS_PER_SUM * sums * line.length * bits / 1024);
        change.accept(line);
        for (int k = 0; k < line.length; k++) {
          coefficients[first + k * stride] = line[k];
        }
      }
    }
  }

  private Trend search(BigInteger[] whole) {
    int[] varying = IntStream.range(0, degrees.length).filter(v -> degrees[v] > 1).toArray();
    Deque<Patch> open = new ArrayDeque<>(List.of(new Patch(whole, 0)));
    Trend found = Trend.LEVEL;
    while (!open.isEmpty() && found != Trend.UNKNOWN) {
      Patch patch = open.pop();
      Trend corners = Trend.LEVEL;
      Trend all = Trend.LEVEL;
      for (int i = 0; i < whole.length; i++) {
        Trend own = Trend.of(Enclosure.of(patch.coefficients()[i].signum()));
        all = all.and(own);
        corners = isCorner(i) ? corners.and(own) : corners;
      }
      found = found.and(all != Trend.UNKNOWN || patch.depth() == MAX_DEPTH ? all : corners);
      if (all == Trend.UNKNOWN && found != Trend.UNKNOWN) {
        int variable = varying[patch.depth() % varying.length];
        open.push(new Patch(half(patch.coefficients(), variable, false), patch.depth() + 1));
        open.push(new Patch(half(patch.coefficients(), variable, true), patch.depth() + 1));
      }
    }
    return found;
  }

  /** The coefficient at a corner is the value there. */
  private boolean isCorner(int index) {
    for (int v = 0; v < degrees.length; v++) {
      int power = index / strides[v] % (degrees[v] + 1);
      if (power > 0 && power < degrees[v]) {
        return false;
      }
    }
    return true;
  }

  /** De Casteljau's rule. An upper half comes out mirrored, which changes no sign. */
  private BigInteger[] half(BigInteger[] whole, int variable, boolean upper) {
    BigInteger[] half = whole.clone();
    int degree = degrees[variable];
    alongEachLine(
        half,
        variable,
        2,
        line -> {
          if (upper) {
            Collections.reverse(Arrays.asList(line));
          }
          for (int n = 1; n <= degree; n++) {
            for (int k = degree; k >= n; k--) {
              line[k] = line[k].add(line[k - 1]);
            }
          }
          Arrays.setAll(line, k -> line[k].shiftLeft(degree - k));
        });
    return half;
  }
}
