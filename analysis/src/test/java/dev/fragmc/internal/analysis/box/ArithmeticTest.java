package dev.fragmc.internal.analysis.box;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Derivatives;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Random formulae, evaluated exactly, lie in what is proved of them over random boxes. */
class ArithmeticTest {
  private static final List<String> PARAMETERS = List.of("x", "y", "z");
  private static final int[] ALL = {0, 1, 2};

  private static Program formula(Random random) {
    Circuit circuit = new Circuit(PARAMETERS, false);
    IntArrayList nodes = IntArrayList.wrap(circuit.parameterNodes());
    nodes.add(Circuit.ONE);
    nodes.add(circuit.constant(Rational.of(1 + random.nextInt(9), 7)));
    for (int step = 3 + random.nextInt(12); step > 0; step--) {
      int a = nodes.getInt(nodes.size() - 1 - random.nextInt(3));
      int b = nodes.getInt(random.nextInt(nodes.size()));
      Op op = Op.values()[random.nextInt(4)];
      b = op == Op.DIVIDE && random.nextBoolean() ? circuit.add(a, b) : b;
      nodes.add(op == Op.DIVIDE && circuit.isZero(b) ? a : circuit.apply(op, a, b));
    }
    return new Program(circuit, nodes.topInt());
  }

  private static Box box(Random random) {
    Box box = new Box(new double[3], new double[3]);
    double scale = Math.pow(10, -15 * Math.pow(random.nextDouble(), 4));
    for (int i : ALL) {
      box.lows()[i] = random.nextInt(5) == 0 ? 0 : 2 * random.nextDouble() - 0.5;
      box.highs()[i] = box.lows()[i] + scale * random.nextDouble();
    }
    return box;
  }

  /** Some points of a box, with all outputs there, where they have values. */
  private static Map<Rational[], List<Rational>> samples(Program program, Box box, Random random) {
    Map<Rational[], List<Rational>> samples = new IdentityHashMap<>();
    for (int count = 0; count < 8; count++) {
      Rational[] point = new Rational[3];
      for (int i : ALL) {
        double share = Math.max(0, Math.min(1, 2 * random.nextDouble() - 0.5));
        point[i] =
            Rational.ofBinary(Math.min(box.highs()[i], box.lows()[i] + share * box.width(i)));
      }
      try {
        samples.put(point, ExactEvaluation.of(program, point));
      } catch (ArithmeticException pole) {
        // Nothing is claimed there.
      }
    }
    return samples;
  }

  private static boolean isAtMost(Rational value, double bound) {
    return bound == Double.POSITIVE_INFINITY || value.compareTo(Rational.ofBinary(bound)) <= 0;
  }

  private static void assertWithin(Enclosure bounds, Rational value) {
    assertTrue(
        isAtMost(value, bounds.high()) && isAtMost(value.negate(), -bounds.low()),
        () -> value.doubleValue() + " in " + bounds);
  }

  private static BoxPolynomial model(Program program, Frame frame) {
    return new Polynomials(program, Monitor.silent()).over(frame).get(0);
  }

  @Property(seed = "1", tries = 400)
  void intervalsHoldValuesAndDerivatives(@ForAll long seed) {
    Random random = new Random(seed);
    Program program = formula(random);
    Box box = box(random);
    Intervals intervals = new Intervals(program);
    intervals.evaluate(box);
    for (List<Rational> exact : samples(Derivatives.of(program), box, random).values()) {
      assertWithin(intervals.output(0), exact.get(0));
      for (int i = 0; intervals.isSmooth() && i < 3; i++) {
        assertWithin(intervals.slopes()[i], exact.get(1 + i));
      }
    }
  }

  @Property(seed = "2", tries = 400)
  void modelsHoldValuesAndNarrowingKeepsTheGreat(@ForAll long seed) {
    Random random = new Random(seed);
    Program program = formula(random);
    Box box = box(random);
    Frame frame = new Frame(box, ALL, new Monomials(3, 1 + random.nextInt(5)));
    BoxPolynomial model = model(program, frame);
    double tightened = Squares.completed(model).upper();
    samples(program, box, random)
        .forEach(
            (point, exact) -> {
              assertWithin(model.values(), exact.get(0));
              assertTrue(isAtMost(exact.get(0), tightened));
              Box kept = frame.narrowed(box, model, Math.nextDown(exact.get(0).doubleValue()));
              for (int i : ALL) {
                assertWithin(new Enclosure(kept.lows()[i], kept.highs()[i]), point[i]);
              }
            });
  }

  @Property(seed = "3", tries = 200)
  void multiplesOfAWallBoundThePointsWithinIt(@ForAll long seed) {
    Random random = new Random(seed);
    Circuit circuit = new Circuit(PARAMETERS, false);
    Box box = box(random);
    Rational[] centre =
        Arrays.stream(box.centre()).mapToObj(Rational::ofBinary).toArray(Rational[]::new);
    int sum =
        circuit.subtract(
            circuit.parameter(0), circuit.multiply(circuit.parameter(1), circuit.parameter(2)));
    int wall =
        circuit.subtract(
            sum, circuit.constant(ExactEvaluation.of(new Program(circuit, sum), centre).get(0)));
    Program both = new Program(circuit, formula(random).copyTo(circuit)[0], wall);
    List<BoxPolynomial> models =
        new Polynomials(both, Monitor.silent()).over(new Frame(box, ALL, new Monomials(3, 3)));
    double bound = Lagrangian.of(models.get(0), models.subList(1, 2)).upper();
    for (List<Rational> exact : samples(both, box, random).values()) {
      assertTrue(exact.get(1).signum() < 0 || isAtMost(exact.get(0), bound));
    }
  }

  @Test
  void aRidgeAndAWallAreBoundedExactly() {
    Circuit circuit = new Circuit(PARAMETERS, false);
    Frame frame =
        new Frame(new Box(new double[3], new double[] {1, 1, 1}), ALL, new Monomials(3, 2));
    Function<String, BoxPolynomial> read =
        text -> model(new Program(circuit, new ExpressionReader(circuit).read(text)), frame);
    assertEquals(0.25, Squares.completed(read.apply("(x+y)*(1-x-y)")).upper(), 1e-9);
    assertEquals(
        2, Lagrangian.of(read.apply("2*x+y+z"), List.of(read.apply("1-x-y-z"))).upper(), 1e-9);
  }
}
