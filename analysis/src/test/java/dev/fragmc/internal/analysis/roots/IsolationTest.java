package dev.fragmc.internal.analysis.roots;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class IsolationTest {
  private final Work work = new Work(Double.POSITIVE_INFINITY, Monitor.silent());

  private static Rational anyScale(Random random) {
    return Rational.of(random.nextInt(1999) - 999, 1 + random.nextInt(7))
        .multiply(Rational.of(10).pow(random.nextInt(30) - 20));
  }

  private IntegerPolynomial withRoots(List<Rational> roots) {
    return roots.stream()
        .map(IntegerPolynomial::vanishingAt)
        .reduce(IntegerPolynomial.ONE, (a, b) -> a.times(b, work));
  }

  @Property(seed = "1", tries = 30)
  void eachRootIsFoundOnceAtAnyScaleAndMultiplicity(@ForAll long seed) {
    Random random = new Random(seed);
    List<Rational> roots = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      Rational root = anyScale(random);
      roots.addAll(Collections.nCopies(1 + random.nextInt(3), root));
      roots.add(root.add(Rational.parse("1e-30")));
    }
    IntegerPolynomial noRealRoot =
        IntegerPolynomial.of(BigInteger.ONE, BigInteger.ZERO, BigInteger.TEN.pow(50));
    Span span = new Span(roots.get(0), Rational.parse("1e13"));
    List<Place> found = Isolation.roots(withRoots(roots).times(noRealRoot, work), span, work);
    found.forEach(Place::recognise);
    assertEquals(
        roots.stream().filter(root -> root.compareTo(span.low()) >= 0).distinct().sorted().toList(),
        found.stream().filter(Place::isRational).map(Place::low).sorted().toList());
    assertTrue(found.stream().allMatch(Place::isRational));
  }

  @Property(seed = "2", tries = 60)
  void theCommonFactorHasTheCommonRoots(@ForAll long seed) {
    Random random = new Random(seed);
    List<Rational> roots = Stream.generate(() -> anyScale(random)).distinct().limit(9).toList();
    int from = random.nextInt(6);
    assertEquals(
        withRoots(roots.subList(from, 5)),
        CommonFactor.of(
            withRoots(roots.subList(0, 5)).times(BigInteger.valueOf(-6), work),
            withRoots(roots.subList(from, 9)),
            work));
  }

  @Test
  void aPrimeThatSeesAFalseFactorIsOverruled() {
    Rational prime = Rational.of(Integer.MAX_VALUE);
    assertEquals(
        withRoots(List.of(Rational.ONE)),
        CommonFactor.of(
            withRoots(List.of(Rational.ONE, Rational.ZERO)),
            withRoots(List.of(Rational.ONE, prime)),
            work));
  }

  private Place rootOf(Rational square, Rational otherRoot) {
    IntegerPolynomial polynomial =
        IntegerPolynomial.of(square.numerator().negate(), BigInteger.ZERO, square.denominator())
            .times(IntegerPolynomial.vanishingAt(otherRoot), work);
    return Isolation.roots(polynomial, new Span(Rational.ZERO, Rational.of(2)), work).get(0);
  }

  @Test
  void irrationalRootsAreComparedExactly() {
    Rational two = Rational.of(2);
    assertEquals(0, rootOf(two, Rational.of(5)).order(rootOf(two, Rational.of(7)), work));
    Place greater = rootOf(two.add(Rational.parse("1e-200")), Rational.of(5));
    assertEquals(-1, rootOf(two, Rational.of(5)).order(greater, work));
  }

  @Property(seed = "3")
  void aSplitAndTheSimplestFractionLieInTheirSpan(@ForAll long seed) {
    Random random = new Random(seed);
    Rational low = random.nextInt(5) == 0 ? Rational.ZERO : anyScale(random);
    Span span = new Span(low, low.add(anyScale(random).abs()).add(Rational.parse("1e-40")));
    assertTrue(low.compareTo(span.split()) < 0 && span.split().compareTo(span.high()) < 0);
    assertTrue(low.compareTo(span.simplest()) <= 0 && span.simplest().compareTo(span.high()) <= 0);
  }

  @Property(seed = "4", tries = 60)
  void aFunctionHasTheValuesOfItsOperations(@ForAll long seed) {
    Random random = new Random(seed);
    Rational x = Rational.of(1 + random.nextInt(1000), 1009);
    List<ExactFunction> functions = new ArrayList<>(List.of(ExactFunction.VARIABLE));
    List<Rational> values = new ArrayList<>(List.of(x));
    for (int i = 0; i < 2; i++) {
      values.add(anyScale(random));
      functions.add(ExactFunction.of(values.get(i + 1)));
    }
    while (values.size() < 18) {
      int a = random.nextInt(values.size());
      int b = random.nextInt(values.size());
      Op op = Op.values()[random.nextInt(values.get(b).signum() == 0 ? 3 : 4)];
      ExactFunction function = functions.get(a).apply(op, functions.get(b), work);
      Rational value = op.apply(values.get(a), values.get(b));
      assertEquals(Constant.of(value), function.valueAt(Place.of(x), 53, work));
      functions.add(function);
      values.add(value);
    }
  }
}
