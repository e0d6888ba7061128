package dev.fragmc.internal.algebra;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.common.Monitor;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

class DecisionTest {
  private static Rational number(Random random) {
    return Rational.of(random.nextInt(19) - 9, 1 + random.nextInt(9))
        .multiply(
            Rational.of(10)
                .pow(random.nextInt(4) == 0 ? random.nextInt(900) - 450 : random.nextInt(5) - 2));
  }

  private static void assertEncloses(Rational truth, Constant found) {
    if (Double.isFinite(found.error())) {
      Rational radius =
          Rational.ofBinary(found.error())
              .multiply(found.value().signum() == 0 ? Rational.ONE : found.value().abs());
      assertTrue(
          truth.subtract(found.value()).abs().compareTo(radius) <= 0,
          found + " within " + found.error());
    }
  }

  private static void assertEncloses(Rational truth, Enclosure found) {
    assertTrue(
        found.low() == Double.NEGATIVE_INFINITY
            || Rational.ofBinary(found.low()).compareTo(truth) <= 0);
    assertTrue(
        found.high() == Double.POSITIVE_INFINITY
            || Rational.ofBinary(found.high()).compareTo(truth) >= 0);
  }

  @Property(seed = "1", tries = 300)
  void everyBoundHoldsAndNoDecisionIsWrong(@ForAll long seed, @ForAll Rounding rounding) {
    Random random = new Random(seed);
    List<Rational> truths =
        new ArrayList<>(List.of(Rational.ONE, number(random), number(random), number(random)));
    List<Constant> constants =
        new ArrayList<>(truths.stream().map(value -> rounding.apply(Constant.of(value))).toList());
    List<Enclosure> enclosures =
        new ArrayList<>(constants.stream().map(Enclosure::around).toList());
    int bits = 8 + random.nextInt(200);
    List<Ball> balls =
        new ArrayList<>(constants.stream().map(constant -> Ball.of(constant, bits)).toList());
    for (int step = 0; step < 10; step++) {
      int a = random.nextInt(truths.size());
      int b = random.nextInt(truths.size());
      Op op =
          Op.values()[
              random.nextInt(
                  truths.get(b).signum() == 0
                          || constants.get(b).isSignUnknown()
                          || !Accuracy.suffices(balls.get(b).toConstant(bits), 1)
                      ? 3
                      : 4)];
      if (!Decision.isOpen(constants.get(a), constants.get(b))) {
        assertEquals(
            truths.get(a).compareTo(truths.get(b)),
            Decision.order(constants.get(a), constants.get(b)));
      }
      Rational truth = op.apply(truths.get(a), truths.get(b));
      Constant constant = rounding.apply(constants.get(a).apply(op, constants.get(b)));
      Enclosure enclosure = enclosures.get(a).apply(op, enclosures.get(b));
      assertEncloses(truth, constant);
      assertEncloses(truth, enclosure);
      assertEncloses(truth, Enclosure.around(constant));
      balls.add(balls.get(a).apply(op, balls.get(b), bits));
      assertEncloses(truth, balls.get(balls.size() - 1).toConstant(bits));
      truths.add(truth);
      constants.add(constant);
      enclosures.add(enclosure);
    }
  }

  @Test
  void escalationEndsWithTheFirstRoundingThatDecides() {
    Constant nearOne = Constant.of(Rational.ONE.subtract(Rational.parse("1e-100")));
    assertThrows(
        TooClose.class, () -> Decision.order(Rounding.DOUBLE.apply(nearOne), Constant.ONE));
    assertEquals(
        List.of(Rounding.FINE, -1),
        Rounding.DOUBLE.escalate(
            rounding -> List.of(rounding, Decision.order(rounding.apply(nearOne), Constant.ONE))));
  }

  /**
   * The long powers are past the budget of exact arithmetic, so digits and residues must decide.
   */
  @Property(seed = "2", tries = 40)
  void aFormulaIsComparedExactlyHoweverCloseTheThreshold(
      @ForAll @IntRange(min = 1, max = 20) int exponent,
      @ForAll @IntRange(min = -1, max = 1) int side,
      @ForAll boolean longPower) {
    int power = longPower ? 700 : 7;
    Circuit circuit = new Circuit(List.of("p"), false);
    Program program = new Program(circuit, new ExpressionReader(circuit).read("1-(1-p)^" + power));
    Rational p = Rational.parse("3e-" + exponent);
    Rational truth = Rational.ONE.subtract(Rational.ONE.subtract(p).pow(power));
    Rational threshold = truth.add(p.multiply(Rational.parse(side + "e-90")));
    assertEquals(
        -side,
        new FormulaOrder(program, Monitor.silent())
            .compare(
                new double[] {p.doubleValue()}, () -> new Rational[] {p}, Constant.of(threshold)));
    assertEquals(
        truth.doubleValue(),
        new AccurateEvaluation(program).at(new Rational[] {p}).value().doubleValue(),
        1e-12 * truth.doubleValue());
  }

  @Test
  void aFormulaWhoseRoundedConstantsCancelGivesNoValueAndNoOrder() {
    Circuit circuit = new Circuit(List.of("p"), true);
    int nearOne = circuit.power(circuit.constant(Rational.parse("0.99999999999999999999")), 40);
    Program written =
        new Program(
            circuit,
            circuit.subtract(Circuit.ONE, circuit.multiply(nearOne, circuit.parameter(0))));
    Circuit other = new Circuit(List.of("p"), false);
    Program read = new Program(other, EquationWriter.system(written, new Naming()).read(other));
    Rational[] point = {Rational.ONE};
    for (Program program : List.of(written, read)) {
      assertThrows(TooClose.class, () -> new AccurateEvaluation(program).at(point));
      assertThrows(
          TooClose.class,
          () ->
              new FormulaOrder(program, Monitor.silent())
                  .compare(new double[] {1}, () -> point, Constant.of(Rational.parse("1e-19"))));
    }
  }

  @Test
  void aQuotientNeitherStandsInForAnEqualFunctionNorIsReplacedByOne() {
    for (boolean quotientFirst : new boolean[] {true, false}) {
      Circuit circuit = new Circuit(List.of("g"), true);
      ExpressionReader reader = new ExpressionReader(circuit);
      reader.read(quotientFirst ? "g" : "1+g");
      int quotient = circuit.quotient(reader.read("1-g*g"), reader.read("1-g"));
      Circuit copy = circuit.sibling();
      int[] nodes = new Program(circuit, quotient, reader.read("1+g")).copyTo(copy);
      Rational[] pole = {Rational.ONE};
      assertThrows(
          ArithmeticException.class, () -> ExactEvaluation.of(new Program(copy, nodes[0]), pole));
      assertEquals(List.of(Rational.of(2)), ExactEvaluation.of(new Program(copy, nodes[1]), pole));
      assertEquals(nodes[1], copy.whereDefined(nodes[0]));
    }
  }

  @Property(seed = "3", tries = 500)
  void thePrimalityTestAgreesWithTheLibrarys(
      @ForAll @LongRange(min = 1, max = (1L << 61) - 1) long half) {
    long odd = 2 * half + 1;
    assertEquals(BigInteger.valueOf(odd).isProbablePrime(60), PrimeField.isPrime(odd));
    assertTrue(PrimeField.random().modulus().isProbablePrime(60));
  }

  @Property(seed = "4", tries = 200)
  void theEnclosuresOfAProgramHoldItsExactValues(@ForAll long seed) {
    Random random = new Random(seed);
    Circuit circuit = new Circuit(List.of("p", "q"), false);
    Rational[] point = {
      number(random).abs().add(Rational.parse("1e-330")), Rational.of(1 + random.nextInt(99), 101)
    };
    int[] nodes = new int[14];
    for (int i = 0; i < nodes.length; i++) {
      // Sums, products and quotients of positive numbers, and one difference at the end.
      Op op =
          i == nodes.length - 1
              ? Op.SUBTRACT
              : List.of(Op.ADD, Op.MULTIPLY, Op.DIVIDE).get(random.nextInt(3));
      nodes[i] =
          i < 2
              ? circuit.parameter(i)
              : circuit.apply(op, nodes[random.nextInt(i)], nodes[random.nextInt(i)]);
    }
    Program program = new Program(circuit, nodes);
    Enclosures enclosures = new Enclosures(program);
    enclosures.evaluate(new double[] {point[0].doubleValue(), point[1].doubleValue()});
    List<Rational> truths = ExactEvaluation.of(program, point);
    IntStream.range(0, nodes.length)
        .forEach(i -> assertEncloses(truths.get(i), enclosures.output(i)));
  }

  @Test
  void aValueThatOverflowsADoubleIsNotTakenForInfinity() {
    Circuit circuit = new Circuit(List.of("p"), false);
    AccurateEvaluation evaluation =
        new AccurateEvaluation(new Program(circuit, new ExpressionReader(circuit).read("p^40")));
    assertTrue(Double.isNaN(evaluation.quickly(new double[] {1e12})));
    assertEquals(
        Constant.of(Rational.parse("1e480")),
        evaluation.at(new Rational[] {Rational.parse("1e12")}));
  }
}
