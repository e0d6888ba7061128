package dev.fragmc.internal.algebra.incremental;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.DecimalEvaluation;
import dev.fragmc.internal.algebra.DoubleBalls;
import dev.fragmc.internal.algebra.DoubleEvaluation;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TrackingTest {
  /** Shapes that elimination gives a long chain of states; each takes two parameters a link. */
  enum Chain {
    HORNER,
    PREFIXES,
    NORMALISED,
    SHARED_VALUE,
    DIFFERENCES,
    SIGNED_TERMS
  }

  private static Circuit circuit(int parameters) {
    return new Circuit(IntStream.range(0, parameters).mapToObj(i -> "p" + i).toList(), false);
  }

  private static int chain(Circuit c, Chain shape, int start, int links, IntSupplier leaves) {
    int value = start;
    int other = leaves.getAsInt();
    for (int link = 0; link < links; link++) {
      int p = leaves.getAsInt();
      int q = leaves.getAsInt();
      switch (shape) {
        case HORNER -> value = c.add(p, c.quotient(c.multiply(value, q), c.add(p, q)));
        case PREFIXES -> {
          other = c.multiply(other, p);
          value = c.add(value, c.multiply(other, q));
        }
        case NORMALISED -> {
          int scale = c.quotient(q, c.add(value, other));
          value = c.add(p, c.multiply(scale, value));
          other = c.multiply(scale, other);
        }
        case SHARED_VALUE -> value = c.add(c.multiply(p, start), c.multiply(q, value));
        case DIFFERENCES -> value = c.subtract(value, c.multiply(p, q));
        case SIGNED_TERMS -> value = c.add(c.subtract(p, q), c.multiply(q, value));
      }
    }
    return value;
  }

  /** Chains whose coefficients are parameters, constants, or the ends of earlier chains. */
  private static Program randomProgram(Random random, int parameters) {
    Circuit circuit = circuit(parameters);
    IntArrayList ends = IntArrayList.of(circuit.parameter(0));
    IntSupplier leaves =
        () ->
            switch (random.nextInt(40)) {
              case 0 -> ends.getInt(random.nextInt(ends.size()));
              case 1, 2 -> circuit.constant(Rational.of(1 + random.nextInt(9), 7));
              default -> circuit.parameter(random.nextInt(parameters));
            };
    int sum = Circuit.ZERO;
    for (int i = 0; i < 4; i++) {
      Chain shape = Chain.values()[random.nextInt(Chain.values().length)];
      int end = chain(circuit, shape, ends.topInt(), 1 + random.nextInt(25), leaves);
      sum = circuit.add(sum, end);
      ends.add(circuit.quotient(Circuit.ONE, circuit.add(Circuit.ONE, circuit.multiply(end, end))));
    }
    return new Program(circuit, sum);
  }

  private static Cones balanced(Program program) {
    return new Cones(Rebalancing.of(Divisors.untied(program, Monitor.silent()), Monitor.silent()));
  }

  private static BigDecimal reference(Program program, String[] point) {
    Rational[] exact = Arrays.stream(point).map(Rational::parse).toArray(Rational[]::new);
    return program.run(new DecimalEvaluation(exact, new MathContext(70))).get(0);
  }

  private static String randomValue(Random random) {
    return switch (random.nextInt(3)) {
      case 0 -> (1 + random.nextInt(12)) + "/13";
      case 1 -> "0." + (100 + random.nextInt(900));
      default -> Double.toString(0.1 + 0.9 * random.nextDouble());
    };
  }

  /** Both kinds of tracking, moved together. */
  private record Both(TrackedDoubles doubles, TrackedBalls balls) {
    static Both at(Cones cones, String[] point) {
      Both both = new Both(new TrackedDoubles(new Instructions(cones)), new TrackedBalls(cones));
      IntStream.range(0, point.length).forEach(i -> both.set(i, point[i]));
      return both;
    }

    void set(int parameter, String text) {
      double nearest = Rational.parse(text).doubleValue();
      doubles.set(parameter, nearest);
      balls.set(parameter, text, nearest);
    }
  }

  @Property(tries = 25, seed = "13")
  void anySequenceOfChangesGivesTheValueOfThePoint(@ForAll long seed) {
    Random random = new Random(seed);
    String[] point = Stream.generate(() -> randomValue(random)).limit(40).toArray(String[]::new);
    Program program = randomProgram(random, point.length);
    Cones cones = balanced(program);
    Both moved = Both.at(cones, point);
    for (int turn = 0; turn < 8; turn++) {
      // A passing value that overflows must leave no trace.
      int visited = random.nextInt(point.length);
      moved.set(visited, "1e300");
      moved.doubles().value();
      moved.balls().value(1);
      moved.set(visited, point[visited]);
      for (int changes = turn == 4 ? 60 : 1 + random.nextInt(3); changes > 0; changes--) {
        int parameter = random.nextInt(point.length);
        point[parameter] = randomValue(random);
        moved.set(parameter, point[parameter]);
      }
      Both fresh = Both.at(cones, point);
      assertEquals(fresh.doubles().value(), moved.doubles().value());
      assertEquals(fresh.balls().value(0x1p-60), moved.balls().value(0x1p-60));
      double exact = reference(program, point).doubleValue();
      assertEquals(exact, moved.doubles().value(), 1e-12 * (1 + Math.abs(exact)));
      assertEquals(exact, moved.balls().value(1e-3));
    }
  }

  @Property(tries = 25, seed = "14")
  void withoutRebalancingTheBitsAreThoseOfAFullEvaluation(@ForAll long seed) {
    Random random = new Random(seed);
    double[] point = random.doubles(40, 0.1, 1).toArray();
    Program program = randomProgram(random, point.length);
    TrackedDoubles tracked = new TrackedDoubles(new Instructions(new Cones(program)));
    IntStream.range(0, point.length).forEach(i -> tracked.set(i, point[i]));
    for (int turn = 0; turn < 20; turn++) {
      assertEquals(new DoubleEvaluation(program).evaluate(point), tracked.value());
      int parameter = random.nextInt(point.length);
      point[parameter] = 0.1 + random.nextDouble();
      tracked.set(parameter, point[parameter]);
    }
  }

  @ParameterizedTest
  @EnumSource(Chain.class)
  void aParameterReachesLittleOfALongChain(Chain shape) {
    Circuit circuit = circuit(2002);
    int[] next = {0};
    IntSupplier leaves = () -> circuit.parameter(next[0]++);
    Program program = new Program(circuit, chain(circuit, shape, leaves.getAsInt(), 1000, leaves));
    assertTrue(new Cones(program).of(2).length >= 1000);
    Cones cones = Cones.ifSmall(program, Monitor.silent()).orElseThrow();
    int largest = IntStream.range(0, 2002).map(i -> cones.of(i).length).max().orElseThrow();
    assertTrue(largest < 100, "a cone of " + largest);
  }

  @Test
  void aDivisorThatCancelsStillTakesTheValueAway() {
    Circuit c = circuit(4);
    int s = chain(c, Chain.HORNER, c.parameter(0), 3, () -> c.parameter(0));
    int f = c.parameter(1);
    int scale = c.quotient(c.parameter(2), c.add(s, f));
    int sum = c.add(c.add(c.parameter(3), c.multiply(scale, s)), c.multiply(scale, f));
    Cones cones = balanced(new Program(c, c.quotient(Circuit.ONE, sum)));
    // At p0=2, s goes from 2 over 3 and 7/2 to 15/4.
    assertEquals(0.25, Both.at(cones, new String[] {"2", "1", "1", "3"}).balls().value(1e-20));
    assertEquals(
        Double.NaN, Both.at(cones, new String[] {"2", "-15/4", "1", "3"}).balls().value(1));
  }

  @Property(tries = 300, seed = "15")
  void aBallHoldsTheTrueNumber(@ForAll long seed) {
    Random random = new Random(seed);
    double[] cells = new double[DoubleBalls.WIDTH * 12];
    Rational[] exact = new Rational[12];
    for (int i = 0; i < exact.length; i++) {
      int at = DoubleBalls.WIDTH * i;
      if (i < 4) {
        String text =
            random.nextInt(4) > 0 ? randomValue(random) : "3e" + (random.nextInt(600) - 330);
        exact[i] = Rational.parse(text);
        DoubleBalls.set(cells, at, text, exact[i].doubleValue());
      } else {
        int a = random.nextInt(i);
        int b = random.nextInt(i);
        Op drawn = List.of(Op.values()).get(random.nextInt(4));
        Op op = drawn == Op.DIVIDE && exact[b].signum() == 0 ? Op.ADD : drawn;
        exact[i] = op.apply(exact[a], exact[b]);
        DoubleBalls.apply(
            op, cells, DoubleBalls.WIDTH * a, cells, DoubleBalls.WIDTH * b, cells, at);
      }
      if (Double.isFinite(cells[at] + cells[at + 1] + cells[at + 2])) {
        Rational error =
            exact[i]
                .subtract(Rational.ofBinary(cells[at]))
                .subtract(Rational.ofBinary(cells[at + 1]));
        assertTrue(error.abs().compareTo(Rational.ofBinary(cells[at + 2])) <= 0, "step " + i);
      }
    }
  }
}
