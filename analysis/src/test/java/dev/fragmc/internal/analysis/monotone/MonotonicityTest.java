package dev.fragmc.internal.analysis.monotone;

import static dev.fragmc.internal.analysis.enclosure.Trend.FALLING;
import static dev.fragmc.internal.analysis.enclosure.Trend.LEVEL;
import static dev.fragmc.internal.analysis.enclosure.Trend.RISING;
import static dev.fragmc.internal.analysis.enclosure.Trend.UNKNOWN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Derivatives;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.enclosure.Trend;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.DenseSolver;
import dev.fragmc.internal.fixtures.Problems;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.runtime.CoredForm;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import org.junit.jupiter.api.Test;

/** Each method is tried alone too, as the samples would hide most of its false claims. */
class MonotonicityTest {
  private static final long WORK = 100_000_000;
  private static final Program NO_WALLS = program();

  private static Program program(String... formulae) {
    Circuit circuit = new Circuit(Forms.PARAMETERS, false);
    return new Program(
        circuit, Stream.of(formulae).mapToInt(new ExpressionReader(circuit)::read).toArray());
  }

  private static Meter meter(long work) {
    return new Meter(work, Monitor.silent());
  }

  private static Box cube(int size, double low, double high) {
    return new Box(
        DoubleStream.generate(() -> low).limit(size).toArray(),
        DoubleStream.generate(() -> high).limit(size).toArray());
  }

  private static Box randomBox(Random random) {
    Box box = cube(4, 0, 1);
    int width = List.of(100, 60, 20, 2).get(random.nextInt(4));
    for (int i = 0; i < 4; i++) {
      int low = random.nextInt(101 - width);
      box = box.with(i, low / 100.0, (low + width) / 100.0);
    }
    return box;
  }

  private static void check(Forms forms, Box box, Random random, Trend[] claims) {
    Program derivatives = Derivatives.of(forms.closed().formula());
    for (int k = 0; k < 6; k++) {
      List<Rational> exact = ExactEvaluation.of(derivatives, Forms.pointIn(box, random));
      for (int i = 0; i < box.size(); i++) {
        assertEquals(claims[i], claims[i].and(Trend.of(Enclosure.of(exact.get(1 + i).signum()))));
      }
    }
  }

  private static long proved(Trend[] claims) {
    return Arrays.stream(claims, 0, 3).filter(claim -> claim == RISING || claim == FALLING).count();
  }

  @Property(seed = "1", tries = 80)
  void noExactDerivativeContradictsTheGraph(@ForAll long seed) {
    Random random = new Random(seed);
    Forms forms = Forms.random(seed);
    Box box = randomBox(random);
    Trend[] claims =
        new ChainTrends(forms.cored(), NO_WALLS, box, States.all(4), meter(WORK)).find();
    check(forms, box, random, claims);
    Statistics.label("proved")
        .collect(proved(claims) > 0)
        .coverage(share -> share.check(true).percentage(p -> p > 40));
  }

  @Property(seed = "2", tries = 20)
  void noExactDerivativeContradictsASubdivision(@ForAll long seed) {
    Random random = new Random(seed);
    Forms forms = Forms.random(seed);
    Box box = randomBox(random);
    SlopeProof.Gradient gradient =
        new SlopeProof.Gradient(forms.closed().formula(), program("1-p", "1-q", "1-r"));
    Trend[] claims = new Trend[4];
    for (int i = 0; i < claims.length; i++) {
      SlopeProof proof =
          new SlopeProof(
              gradient, i, random.nextBoolean() ? RISING : FALLING, box, Monitor.silent());
      Meter meter = meter(500_000);
      for (boolean going = true; going; ) {
        going = proof.advance(meter);
      }
      claims[i] = proof.trend();
    }
    check(forms, box, random, claims);
  }

  @Property(seed = "3", tries = 20)
  void noExactDerivativeContradictsBernsteinsCoefficients(@ForAll long seed) {
    Random random = new Random(seed);
    Forms forms = Forms.random(seed);
    Box box = randomBox(random);
    PolynomialRing ring = new PolynomialRing(4, meter(WORK));
    Expanded fraction = new Expanded(forms.closed().formula(), new int[] {0, 1, 2, 3}, ring);
    List<Enclosure> ranges = IntStream.range(0, 4).mapToObj(box::enclosure).toList();
    Trend[] claims = new Trend[4];
    Arrays.setAll(claims, i -> Bernstein.sign(ring, fraction.slope(i), ranges, meter(3_000_000)));
    check(forms, box, random, claims);
    Statistics.label("proved")
        .collect(proved(claims) > 0)
        .coverage(share -> share.check(true).percentage(p -> p > 60));
  }

  private static List<Trend> trends(CoredForm form, Program walls, Box box, Monitor monitor) {
    long work = form.stages().isEmpty() ? WORK / 30 : WORK;
    return List.of(
        new Monotonicity(form, Optional::empty, walls, Numerics.defaults(), monitor)
            .over(box, work));
  }

  private static List<Trend> trends(String formula, Box box, String... walls) {
    return trends(Forms.closed(program(formula)), program(walls), box, Monitor.silent());
  }

  private static List<Trend> trends(Problem problem, double high) {
    Program walls = new Program(problem.circuit());
    return trends(
        Forms.of(problem.circuit(), Core.of(problem)), walls, cube(3, 0, high), Monitor.silent());
  }

  @Test
  void aDerivativeMayVanishOnTheBoundary() {
    assertEquals(
        List.of(RISING, FALLING, LEVEL, LEVEL),
        trends("p*p*(3-2*p)/(p+q)*p", cube(4, 0, 1).with(0, 0, 0.5)));
    assertEquals(RISING, trends("p*p*(3-2*p)", cube(4, 0, 1)).get(0));
    assertEquals(UNKNOWN, trends("p*p*(3-2*p)", cube(4, 0, 1.000001)).get(0));
  }

  @Test
  void onlyValidPointsCount() {
    assertEquals(RISING, trends("p*(2.1-p-2*q)", cube(4, 0, 1), "1-p-q").get(0));
    assertEquals(UNKNOWN, trends("p*(2.1-p-2*q)", cube(4, 0, 1)).get(0));
  }

  @Test
  void aValueThatJumpsBackAtAPoleDoesNotFall() {
    assertEquals(UNKNOWN, trends("1/(p-0.5)", cube(4, 0, 1)).get(0));
    assertEquals(FALLING, trends("1/(p-0.5)", cube(4, 0.5, 1)).get(0));
  }

  @Test
  void successesAndRetriesHelpAWorkflow() {
    Problem workflow =
        Problems.of(
            "4:p 1:1-p",
            "0:r 2:1-r",
            "4:q 3:1-q",
            "2:r miss:1-r",
            "0:0.3 5:0.7",
            "goal:q miss:1-q");
    assertEquals(List.of(RISING, RISING, RISING), trends(workflow, 1));
  }

  @Test
  void aLongWalkIsOrdered() {
    int size = 5_000;
    String[] rows = new String[size];
    Arrays.setAll(
        rows, s -> (s + 1 < size ? s + 1 + ":p " : "goal:p ") + (s > 0 ? s - 1 + ":q" : "miss:q"));
    assertEquals(List.of(RISING, FALLING, LEVEL), trends(Problems.of(rows), 100));
  }

  @Test
  void aQueueGrowsWithItsArrivals() {
    int size = 30;
    Circuit circuit = new Circuit(List.of("arrival", "service"), false);
    Problem.Builder queue = new Problem.Builder(circuit);
    for (int length = 0; length <= size; length++) {
      queue.add(Math.min(size, length + 1), circuit.parameter(0));
      queue.add(Math.max(0, length - 1), circuit.parameter(1));
      queue.endState(length, circuit.constant(Rational.of(length)), true);
    }
    CoredForm form = Forms.of(circuit, Core.of(queue.build(0, 0, true)));
    assertEquals(
        List.of(RISING, FALLING),
        trends(form, new Program(circuit), cube(2, 0, 10), Monitor.silent()));
  }

  @Test
  void failuresAddToTheDowntimeOfTwoGroups() {
    int side = 6;
    Circuit circuit = new Circuit(List.of("first", "second", "repair"), false);
    Problem.Builder groups = new Problem.Builder(circuit);
    for (int state = 0; state < side * side; state++) {
      int[] failed = {state % side, state / side};
      for (int group = 0, stride = 1; group < 2; group++, stride *= side) {
        int working = side - 1 - failed[group];
        if (working > 0) {
          groups.add(
              state + stride,
              circuit.multiply(circuit.constant(Rational.of(working)), circuit.parameter(group)));
        }
        if (failed[group] > 0) {
          groups.add(state - stride, circuit.parameter(2));
        }
      }
      groups.endState(state, failed[0] + failed[1] > 4 ? Circuit.ONE : Circuit.ZERO, true);
    }
    CoredForm form = Forms.of(circuit, Core.of(groups.build(0, 0, true)));
    assertEquals(
        List.of(RISING, RISING, FALLING),
        trends(form, new Program(circuit), cube(3, 0, 10), Monitor.silent()));
  }

  @Property(seed = "4", tries = 60)
  void theExactValuesOfAllStatesAreInOrder(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> rates = List.of("p", "p", "q", "2*p", "p+q", "1", "2");
    int size = 2 + random.nextInt(5);
    String[] rows = new String[size];
    for (int state = 0; state < size; state++) {
      StringJoiner row = new StringJoiner(" ");
      for (int target : new int[] {state + 1, random.nextInt(size + 2), Math.max(0, state - 1)}) {
        row.add(target + ":" + rates.get(random.nextInt(rates.size())));
      }
      rows[state] = row.add(state + ":1").toString(); // A self-loop makes the weights rates.
    }
    Problem problem = Problems.of(rows);
    Core core = Core.of(problem);
    Program labels = new Program(problem.circuit(), core.labels());
    List<Rational> exact = ExactEvaluation.of(labels, Forms.pointIn(cube(3, 0, 9), random));
    Rational[][] dense = new Rational[size + 2][size + 2];
    Arrays.stream(dense).forEach(row -> Arrays.fill(row, Rational.ZERO));
    for (int state = 0; state < size; state++) {
      for (int e = core.pattern().start(state); e < core.pattern().end(state); e++) {
        dense[state][core.pattern().target(e)] = exact.get(core.weights()[e]);
      }
    }
    Rational[] values = DenseSolver.until(dense, States.all(size), States.of(size));
    boolean narrow = random.nextBoolean();
    Enclosure[] ranges =
        exact.stream()
            .map(w -> narrow ? Enclosure.around(w) : new Enclosure(0, 99))
            .toArray(Enclosure[]::new);
    StateOrder order = new StateOrder(core, 0, labels, ranges, meter(WORK));
    for (int from = 0; from < values.length; from++) {
      for (int to = 0; to < values.length; to++) {
        Enclosure rise = order.rise(from, to);
        Rational truth = values[to].subtract(values[from]);
        assertTrue(
            Rational.ofBinary(rise.low()).compareTo(truth) <= 0
                && truth.compareTo(Rational.ofBinary(rise.high())) <= 0);
      }
    }
  }

  @Test
  void aStoppedRunClaimsNothingUnproved() {
    Monitor monitor = Monitor.silent();
    monitor.stop();
    assertEquals(
        List.of(UNKNOWN, LEVEL, LEVEL, LEVEL),
        trends(Forms.closed(program("p*(1-p)")), NO_WALLS, cube(4, 0, 1), monitor));
  }
}
