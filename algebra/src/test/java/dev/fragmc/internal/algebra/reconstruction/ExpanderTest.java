package dev.fragmc.internal.algebra.reconstruction;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Fraction;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Polynomial;
import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ExpanderTest {
  private static final List<String> NAMES = List.of("a", "unused", "b", "c", "d");
  private static final int[] USED = {0, 2, 3, 4};
  private static final long PLENTY = 1_000_000_000;

  private final Circuit circuit = new Circuit(NAMES, false);

  private Program program(String text) {
    return new Program(circuit, new ExpressionReader(circuit).read(text));
  }

  private static Fraction expanded(Program program) {
    return Expander.within(program, 100_000, PLENTY)
        .orElseThrow()
        .fraction(2, Monitor.silent())
        .orElseThrow();
  }

  private static String text(Program program) {
    return expanded(program).expanded(NAMES, true).formula();
  }

  private static int constant(Circuit target, Random random) {
    BigInteger top = new BigInteger(1 + random.nextInt(40), random).add(BigInteger.ONE);
    BigInteger bottom = BigInteger.valueOf(1 + random.nextInt(30));
    return target.constant(Rational.of(random.nextBoolean() ? top : top.negate(), bottom));
  }

  /** Layers that mix a few shared nodes, with weights in one variable for a stretch at a time. */
  private static Program layers(Random random, int variables) {
    Circuit target = new Circuit(NAMES, false);
    int[] layer = {Circuit.ONE, constant(target, random), target.parameter(0)};
    int variable = 0;
    for (int depth = 0; depth < 8; depth++) {
      variable = random.nextInt(3) == 0 ? USED[random.nextInt(variables)] : variable;
      int x = target.parameter(variable);
      int[] weights = {x, target.subtract(Circuit.ONE, x), constant(target, random), Circuit.ONE};
      int[] next = new int[layer.length];
      for (int i = 0; i < next.length; i++) {
        int left = target.multiply(weights[random.nextInt(4)], layer[i]);
        int right = target.multiply(layer[random.nextInt(3)], weights[random.nextInt(4)]);
        next[i] = target.apply(random.nextBoolean() ? Op.ADD : Op.SUBTRACT, left, right);
        next[i] = random.nextInt(6) == 0 ? target.divide(next[i], weights[2]) : next[i];
      }
      next[0] = depth == 2 ? target.multiply(next[0], next[random.nextInt(3)]) : next[0];
      layer = next;
    }
    return new Program(target, target.add(layer[0], target.subtract(layer[1], layer[2])));
  }

  @Property(seed = "1", tries = 80)
  void anExpansionHasTheValuesOfItsProgram(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int variables) {
    Random random = new Random(seed);
    Program program = layers(random, variables);
    Circuit target = new Circuit(NAMES, false);
    Program horner = new Program(target, expanded(program).horner(target));
    Rational[] point = new Rational[NAMES.size()];
    Arrays.setAll(point, v -> Rational.of(2 + random.nextInt(1_000), 1_009));
    assertEquals(ExactEvaluation.of(program, point), ExactEvaluation.of(horner, point));
  }

  @Property(seed = "2", tries = 80)
  void runningTheTopBackwardsChangesNoCoefficient(@ForAll long seed) {
    Outline outline = requireNonNull(Outline.of(layers(new Random(seed), 3), 100_000));
    PrimeField field = PrimeField.below(1L << Registers.PRIME_BITS);
    assertArrayEquals(
        Planner.of(outline, LinearTop.none()).run(field, Monitor.silent()),
        Planner.of(outline, LinearTop.largest(outline)).run(field, Monitor.silent()));
  }

  @Test
  void runningTheTopBackwardsSavesAFactorOfTheDegree() {
    int value = new ExpressionReader(circuit).read("(1+b)^30");
    for (int k = 2; k < 100; k++) {
      int weight = circuit.add(circuit.parameter(0), circuit.constant(Rational.of(k)));
      value = circuit.multiply(weight, value);
    }
    Outline outline = requireNonNull(Outline.of(new Program(circuit, value), 100_000));
    double forwards = Planner.of(outline, LinearTop.none()).cost();
    assertTrue(5 * Planner.of(outline, LinearTop.largest(outline)).cost() < forwards);
  }

  /** Its last product adds more terms to a coefficient than fit in a long without reduction. */
  @Test
  void aLongGeometricSumSquaredCountsUpAndDown() {
    int degree = 6_000;
    int scale = circuit.constant(Rational.of(1_000_003));
    int sum = scale;
    for (int k = 0; k < degree; k++) {
      sum = circuit.add(circuit.multiply(sum, circuit.parameter(0)), scale);
    }
    List<Polynomial.Term> terms =
        expanded(new Program(circuit, circuit.multiply(sum, sum))).numerator().terms();
    assertEquals(2 * degree + 1, terms.size());
    for (Polynomial.Term term : terms) {
      long ways = 1L + Math.min(term.exponents()[0], 2 * degree - term.exponents()[0]);
      assertEquals(Rational.of(ways * 1_000_003 * 1_000_003), term.coefficient());
    }
  }

  @Test
  void aBinomialPowerHasItsCoefficientsOverTheLeastDenominator() {
    Fraction fraction = expanded(program("(a/3+1/7)^200"));
    assertEquals(Rational.of(21).pow(200), fraction.denominator().terms().get(0).coefficient());
    assertEquals(201, fraction.numerator().terms().size());
    Rational expected = Rational.of(3).pow(200);
    for (int k = 0; k <= 200; k++) {
      assertEquals(expected, fraction.numerator().terms().get(k).coefficient());
      expected = expected.multiply(Rational.of(7L * (200 - k), 3L * (k + 1)));
    }
  }

  @Test
  void aCoefficientThatTheFirstPrimesTakeForASmallOneIsStillRight() {
    BigInteger first = PrimeField.below(1L << Registers.PRIME_BITS).modulus();
    BigInteger second = PrimeField.below(first.longValue()).modulus();
    String text = "1+" + first.multiply(second).add(BigInteger.TWO) + "*a+" + first + "*a^2";
    assertEquals(text, text(program(text)));
  }

  @Test
  void aDenominatorMayBeOneOfThePrimes() {
    BigInteger prime = PrimeField.below(1L << Registers.PRIME_BITS).modulus();
    assertEquals("(" + prime + "+a)/" + prime, text(program("1+a/" + prime)));
  }

  @Test
  void denominatorsFarLongerThanWasForecastEndWithTheBudget() {
    StringBuilder sum = new StringBuilder("a");
    for (int k = 1_000; k < 1_300; k++) {
      sum.append("+(a+").append(k).append(")/").append(k);
    }
    Expander expander = Expander.within(program(sum.toString()), 10, 500_000).orElseThrow();
    assertEquals(Optional.empty(), expander.fraction(2, Monitor.silent()));
  }

  @Test
  void theForecastTurnsDownWhatIsNoSmallPolynomial() {
    assertEquals(Optional.empty(), Expander.within(program("a/(1+b)"), 100, PLENTY));
    assertEquals(Optional.empty(), Expander.within(program("a*b+c*d+unused"), 100, PLENTY));
    assertEquals(Optional.empty(), Expander.within(program("(a+b)^10"), 120, PLENTY));
    assertEquals(Optional.empty(), Expander.within(program("a^40000"), 1_000_000, PLENTY));
    assertEquals(Optional.empty(), Expander.within(program("(a+b)^50"), 10_000, 100_000));
    int rounded = circuit.constant(Constant.rounded(Rational.of(1, 3), 1e-15));
    Program inexact = new Program(circuit, circuit.add(rounded, circuit.parameter(0)));
    assertEquals(Optional.empty(), Expander.within(inexact, 100, PLENTY));
  }

  @Test
  void aStoppedRunEndsTheExpansion() {
    Expander expander = Expander.within(program("(a+b+1)^64"), 10_000, PLENTY).orElseThrow();
    Monitor monitor = Monitor.silent();
    monitor.stop();
    assertThrows(FragmcException.class, () -> expander.fraction(2, monitor));
  }
}
