package dev.fragmc.internal.algebra;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CircuitTest {
  private final Circuit circuit = new Circuit(List.of("p", "q"), true);

  private int read(String text) {
    return new ExpressionReader(circuit).read(text);
  }

  @ParameterizedTest
  @CsvSource({
    "p+(1-p),1",
    "p*q+p*(1-q),p",
    "(p+q)^2,p*p+2*p*q+q*q",
    "p/(p+q)+q/(q+p),1",
    "-p^2,0-p*p",
    "(p*q)^2/q^2,p*p"
  })
  void equalFunctionsShareANode(String first, String second) {
    assertEquals(read(second), read(first));
  }

  @Test
  void aLazyProductIsTheNodeOfItsValue() {
    Circuit exact = new Circuit(List.of(), false);
    int factor = exact.constant(Rational.of(2, 3));
    int product = Circuit.ONE;
    for (int i = 0; i < 300; i++) {
      product = exact.multiplyLazily(product, factor);
    }
    Rational expected = Rational.of(2, 3).pow(300);
    assertEquals(expected, exact.copy().constantAt(product).value());
    assertEquals(product, exact.constant(expected));
    assertEquals(product, exact.power(factor, 300));
    // A circuit that rounds does so even where it holds the exact result.
    Circuit rounding = exact.copy(Rounding.DOUBLE);
    assertFalse(
        rounding.isExact(
            rounding.multiplyLazily(exact.power(factor, 150), exact.power(factor, 150))));
  }

  /** Over a power of two many results lie exactly between two doubles. */
  @Property(seed = "12", tries = 100)
  void theDoubleOfALazyConstantIsTheNearest(@ForAll long seed, @ForAll boolean binary) {
    Random random = new Random(seed);
    Circuit exact = new Circuit(List.of(), false);
    Map<Integer, Rational> expected = new HashMap<>();
    int sum = Circuit.ZERO;
    Rational total = Rational.ZERO;
    for (int term = 0; term < 30; term++) {
      int product = Circuit.ONE;
      Rational value = Rational.ONE;
      for (int left = 1 + random.nextInt(8); left > 0; left--) {
        Rational factor =
            Rational.of(random.nextInt(1 << 14) - 100, binary ? 1 << 14 : 10_000)
                .multiply(Rational.of(2).pow(random.nextInt(40) == 0 ? -300 : 0));
        product = exact.multiplyLazily(product, exact.constant(factor));
        value = value.multiply(factor);
        expected.put(product, value);
      }
      sum = exact.add(sum, product);
      total = total.add(value);
      expected.put(sum, total);
    }
    Circuit copy = exact.copy(Rounding.DOUBLE);
    expected.forEach((node, value) -> assertEquals(value.doubleValue(), copy.doubleAt(node)));
    expected.forEach((node, value) -> assertEquals(value, copy.constantAt(node).value()));
  }

  /**
   * The product is a hair above the middle of 1 and the next double, and its estimate is the
   * middle.
   */
  @Test
  void aLazyConstantNearATieIsWorkedOut() {
    Circuit exact = new Circuit(List.of(), false);
    Rational half = Rational.of(1, 2);
    Rational near = Rational.ONE.add(half.pow(53)).add(half.pow(200));
    int product =
        exact.multiplyLazily(exact.constant(near.multiply(half)), exact.constant(Rational.of(2)));
    assertEquals(Math.nextUp(1.0), exact.doubleAt(product));
  }

  @Test
  void powersOfAHalfDoNotCollide() {
    assertEquals(200, IntStream.range(0, 200).map(k -> read("p*(1/2)^" + k)).distinct().count());
  }

  @Test
  void longConstantsAreRoundedAndSaySo() {
    assertTrue(circuit.isExact(read("p*(1/3)^100")));
    assertFalse(circuit.isExact(read("p*(1/3)^200")));
    Circuit exact = new Circuit(List.of(), false);
    assertEquals(
        Constant.of(Rational.of(1, 3).pow(200)),
        exact.constantAt(new ExpressionReader(exact).read("(1/3)^200")));
  }

  @Test
  void roundedNumbersDoNotUnderflow() {
    Scalars scalars = new Scalars(circuit);
    long product = Scalars.ONE;
    for (int i = 0; i < 2000; i++) {
      product = scalars.multiply(product, read("1/3"));
    }
    assertEquals(
        1,
        scalars.constant(product).value().multiply(Rational.of(3).pow(2000)).doubleValue(),
        1e-12);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "p+",
        "(p",
        "p)",
        "p q",
        "x",
        "p^q",
        "p^0.5",
        "1/(p-p)",
        "2^999999999",
        "p^2^3"
      })
  void refusesWhatIsNoExpression(String text) {
    assertThrows(IllegalArgumentException.class, () -> read(text));
  }

  @Test
  void aMillionNestedOperationsNeedNoStack() {
    int node = read("p");
    int factor = read("q");
    for (int i = 0; i < 500_000; i++) {
      node = circuit.add(circuit.multiply(node, factor), Circuit.ONE);
    }
    Circuit other = circuit.sibling();
    Program program =
        new Program(
            other, EquationWriter.system(new Program(circuit, node), new Naming()).read(other));
    assertEquals(2, new DoubleEvaluation(program).evaluate(new double[] {7, 0.5}), 1e-12);
  }

  @Property(seed = "4")
  void equationsHaveTheValueThatRationalsGive(@ForAll long seed) {
    Random random = new Random(seed);
    Circuit exact = new Circuit(List.of("w_1", "not_w_1"), false);
    Rational[] point = {Rational.of(3, 7), Rational.of(-5, 11)};
    List<Integer> nodes =
        new ArrayList<>(
            List.of(
                exact.parameter(0),
                exact.parameter(1),
                Circuit.ONE,
                exact.constant(Rational.of(-2, 3))));
    List<Rational> values =
        new ArrayList<>(List.of(point[0], point[1], Rational.ONE, Rational.of(-2, 3)));
    while (nodes.size() < 24) {
      int a = random.nextInt(nodes.size());
      int b = random.nextInt(nodes.size());
      Op op = Op.values()[random.nextInt(values.get(b).signum() == 0 ? 3 : 4)];
      nodes.add(exact.apply(op, nodes.get(a), nodes.get(b)));
      values.add(op.apply(values.get(a), values.get(b)));
    }
    Circuit other = exact.sibling();
    int read = EquationWriter.system(new Program(exact, nodes.get(23)), new Naming()).read(other);
    assertEquals(values.get(23), ExactEvaluation.of(new Program(other, read), point).get(0));
  }

  @Test
  void valuesSurviveCancellation() {
    // The binomial expansion of (1-p)^400, whose terms near p=0.9 reach 10^110 and sum to 10^-400.
    Circuit exact = new Circuit(List.of("p"), false);
    BigInteger binomial = BigInteger.ONE;
    int sum = Circuit.ZERO;
    for (int k = 0; k <= 400; k++) {
      sum =
          exact.add(
              exact.multiply(sum, exact.parameter(0)),
              exact.constant(Rational.of(k % 2 == 0 ? binomial : binomial.negate())));
      binomial = binomial.multiply(BigInteger.valueOf(400 - k)).divide(BigInteger.valueOf(k + 1));
    }
    Rational value =
        new AccurateEvaluation(new Program(exact, sum))
            .at(new Rational[] {Rational.of(9, 10)})
            .value();
    assertEquals(1, value.multiply(Rational.of(10).pow(400)).doubleValue(), 1e-14);
  }
}
