package dev.fragmc.internal.algebra.reconstruction;

import dev.fragmc.internal.algebra.Fraction;
import dev.fragmc.internal.algebra.Polynomial;
import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Workers;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Multiplies out a program that divides by constants alone, as those of acyclic chains do. Its cost
 * is forecast before any of it is spent. The primes are always the same, so the outcome is too; it
 * is accepted only if it has the program's value at a random point modulo two random primes.
 */
public final class Expander {
  /** Keeps the passes of the forecast short. */
  private static final int MAX_STEPS = 1 << 22;

  /** 32 MiB of them. */
  private static final long MAX_HELD_COEFFICIENTS = 1 << 22;

  /** In multiplications, for each coefficient and each pair of primes. */
  private static final int LIFTING_COST = 10;

  /** A prime that takes fewer multiplications is not worth a thread. */
  private static final double PARALLEL_COST = 5e6;

  /** Each holds its own coefficients, and the last ones may be run in vain. */
  private static final int MAX_THREADS = 4;

  private final Outline outline;
  private final Plan plan;
  private final long budget;

  private Expander(Outline outline, Plan plan, long budget) {
    this.outline = outline;
    this.budget = budget;
    this.plan = plan;
  }

  /**
   * An expander for an exact program with one output, if that is a polynomial whose degrees allow
   * at most {@code maxTerms} terms, and is forecast to take at most {@code budget} multiplications.
   */
  public static Optional<Expander> within(Program program, int maxTerms, long budget) {
    boolean eligible =
        program.isExact() && program.outputCount() == 1 && program.size() <= MAX_STEPS;
    Outline outline = eligible ? Outline.of(program, maxTerms) : null;
    if (outline == null) {
      return Optional.empty();
    }
    double primes =
        Math.ceil((outline.coefficientBits() + Lifting.SPARE_BITS) / Registers.PRIME_BITS);
    LinearTop top = LinearTop.largest(outline);
    // About a multiplication for each coefficient of each step, which is known without a plan.
    if (primes * (outline.terms() - top.terms()) > budget) {
      return Optional.empty();
    }
    Plan plan = Planner.of(outline, top);
    Expander expander = new Expander(outline, plan, budget);
    return expander.cost(primes) <= budget && plan.mostCoefficients() <= MAX_HELD_COEFFICIENTS
        ? Optional.of(expander)
        : Optional.empty();
  }

  private double cost(double primes) {
    return primes * (plan.cost() + LIFTING_COST * primes * Boxes.size(outline.box()));
  }

  /**
   * The polynomial, as whole coefficients over a positive constant; or nothing, if they are so much
   * longer than was forecast that the budget runs out.
   */
  public Optional<Fraction> fraction(int threads, Monitor monitor) {
    Lifting lifting = new Lifting();
    int atOnce = plan.cost() < PARALLEL_COST ? 1 : Math.min(threads, MAX_THREADS);
    long bound = 1L << Registers.PRIME_BITS;
    for (int primes = 0; cost(primes + 1) <= budget; ) {
      List<PrimeField> fields = new ArrayList<>();
      for (; fields.size() < atOnce && cost(primes + 1) <= budget; primes++) {
        fields.add(PrimeField.below(bound));
        bound = fields.get(fields.size() - 1).modulus().longValue();
      }
      List<long[]> images = Workers.map(fields, atOnce, field -> plan.run(field, monitor));
      for (int i = 0; i < fields.size(); i++) {
        if (lifting.add(fields.get(i), images.get(i))) {
          Fraction fraction = fractionOf(lifting.overCommonDenominator());
          if (agrees(fraction, PrimeField.FIRST) && agrees(fraction, PrimeField.SECOND)) {
            return Optional.of(fraction);
          }
          lifting.startOver();
        }
      }
    }
    return Optional.empty();
  }

  private Fraction fractionOf(BigInteger[] whole) {
    int[] variables = outline.variables();
    int[] sorted = variables.clone();
    Arrays.sort(sorted);
    List<Polynomial.Term> terms = new ArrayList<>();
    for (int index = 0; index < whole.length - 1; index++) {
      BigInteger coefficient = whole[index];
      if (coefficient.signum() != 0) {
        int[] inBox = Boxes.exponents(outline.box(), index, variables.length);
        int[] exponents = new int[variables.length];
        for (int v = 0; v < variables.length; v++) {
          exponents[Arrays.binarySearch(sorted, variables[v])] = inBox[v];
        }
        terms.add(new Polynomial.Term(Rational.of(coefficient), exponents));
      }
    }
    terms.sort(Expander::compare);
    Polynomial.Term denominator =
        new Polynomial.Term(Rational.of(whole[whole.length - 1]), new int[variables.length]);
    return new Fraction(
        new Polynomial(sorted, terms), new Polynomial(sorted, List.of(denominator)));
  }

  /** By total degree, and then with the later variables' high powers first. */
  private static int compare(Polynomial.Term a, Polynomial.Term b) {
    int degree = 0;
    int last = 0;
    for (int v = 0; v < a.exponents().length; v++) {
      int difference = a.exponents()[v] - b.exponents()[v];
      degree += difference;
      last = difference != 0 ? difference : last;
    }
    return degree != 0 ? degree : -last;
  }

  private boolean agrees(Fraction fraction, PrimeField field) {
    int[] variables = fraction.numerator().variables();
    long[] point = new long[variables.length];
    for (int v = 0; v < point.length; v++) {
      point[v] = field.sample(v);
    }
    long expected = new Sampler(outline.program(), variables, field).at(point);
    return valueOf(fraction.numerator(), field, point)
        == field.multiply(expected, valueOf(fraction.denominator(), field, point));
  }

  private static long valueOf(Polynomial polynomial, PrimeField field, long[] point) {
    long sum = 0;
    for (Polynomial.Term term : polynomial.terms()) {
      long value = field.of(term.coefficient());
      for (int v = 0; v < point.length; v++) {
        value = field.multiply(value, field.power(point[v], term.exponents()[v]));
      }
      sum = field.add(sum, value);
    }
    return sum;
  }
}
