package dev.fragmc.internal.solvers;

import cc.redberry.rings.Rationals;
import cc.redberry.rings.Rings;
import cc.redberry.rings.bigint.BigInteger;
import cc.redberry.rings.poly.MultivariateRing;
import cc.redberry.rings.poly.multivar.Monomial;
import cc.redberry.rings.poly.multivar.MultivariatePolynomial;
import dev.fragmc.internal.algebra.Arithmetic;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Fraction;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Polynomial;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Runs a program on multivariate rational functions (Rings), which gives each output as one reduced
 * fraction. Work is counted in products of terms, so the same input always ends the same way.
 */
public final class Fractions
    implements Arithmetic<cc.redberry.rings.Rational<MultivariatePolynomial<BigInteger>>> {
  /** The most terms that an intermediate fraction may have. */
  private static final int MAX_TERMS = 20_000;

  private final int[] used;
  private final MultivariateRing<MultivariatePolynomial<BigInteger>> ring;
  private final Rationals<MultivariatePolynomial<BigInteger>> field;
  private final Runnable checkpoint;
  private long budget;

  private static final class OverBudget extends RuntimeException {
    private static final long serialVersionUID = 1L;

    OverBudget() {
      super(null, null, false, false);
    }
  }

  private Fractions(Program program, long budget, Runnable checkpoint) {
    used = program.usedParameters().stream().toArray();
    ring = Rings.MultivariateRingZ(Math.max(1, used.length));
    field = Rings.Frac(ring);
    this.budget = budget;
    this.checkpoint = checkpoint;
  }

  /** The outputs as fractions, unless that is over budget. {@code checkpoint} may end the run. */
  public static Optional<List<Fraction>> of(Program program, long budget, Runnable checkpoint) {
    Fractions fractions = new Fractions(program, budget, checkpoint);
    try {
      return Optional.of(
          program.run(fractions).stream()
              .map(
                  value ->
                      new Fraction(
                          fractions.terms(value.numerator()), fractions.terms(value.denominator())))
              .toList());
    } catch (OverBudget e) {
      return Optional.empty();
    }
  }

  private Polynomial terms(MultivariatePolynomial<BigInteger> polynomial) {
    List<Polynomial.Term> terms = new ArrayList<>();
    for (Monomial<BigInteger> monomial : polynomial) {
      terms.add(
          new Polynomial.Term(
              Rational.of(new java.math.BigInteger(monomial.coefficient.toByteArray())),
              Arrays.copyOf(monomial.exponents, used.length)));
    }
    return new Polynomial(used, terms);
  }

  @Override
  public cc.redberry.rings.Rational<MultivariatePolynomial<BigInteger>> constant(
      Constant constant) {
    return field.mk(
        ring.valueOfBigInteger(new BigInteger(constant.value().numerator())),
        ring.valueOfBigInteger(new BigInteger(constant.value().denominator())));
  }

  @Override
  public cc.redberry.rings.Rational<MultivariatePolynomial<BigInteger>> parameter(int index) {
    return field.mkNumerator(ring.variable(Arrays.binarySearch(used, index)));
  }

  @Override
  public cc.redberry.rings.Rational<MultivariatePolynomial<BigInteger>> apply(
      Op op,
      cc.redberry.rings.Rational<MultivariatePolynomial<BigInteger>> left,
      cc.redberry.rings.Rational<MultivariatePolynomial<BigInteger>> right) {
    checkpoint.run();
    long first = (long) left.numerator().size() + left.denominator().size();
    long second = (long) right.numerator().size() + right.denominator().size();
    boolean termwise =
        op.isAdditive() && left.denominator().isConstant() && right.denominator().isConstant();
    budget -= (termwise ? first + second : first * second) * (8 + used.length) / 8;
    if (budget < 0 || Math.max(first, second) > MAX_TERMS) {
      throw new OverBudget();
    }
    return switch (op) {
      case ADD -> left.add(right);
      case SUBTRACT -> left.subtract(right);
      case MULTIPLY -> left.multiply(right);
      case DIVIDE -> left.divide(right);
    };
  }
}
