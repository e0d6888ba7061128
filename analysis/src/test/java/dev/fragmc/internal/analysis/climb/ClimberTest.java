package dev.fragmc.internal.analysis.climb;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.linear.Vectors;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ClimberTest {
  /**
   * A concave quadratic, with walls or balls that pass through a chosen point and multipliers that
   * make that point the optimum.
   */
  @Property(seed = "1", tries = 100)
  void reachesTheOptimumOfAQuadratic(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(6);
    Task task = new Task(size, 0, 1);
    Circuit circuit = task.circuit;
    double[] top = random.doubles(size, -0.2, 1.2).map(x -> Math.max(0, Math.min(1, x))).toArray();
    IntUnaryOperator offset = i -> task.minus(circuit.parameter(i), top[i]);
    int distance = task.sum(i -> circuit.power(offset.applyAsInt(i), 2));
    int objective = task.minus(task.times(-0.1, distance), -1);
    for (int k = 0; k < size; k++) {
      int form = task.sum(i -> task.times(random.nextGaussian(), offset.applyAsInt(i)));
      objective = circuit.subtract(objective, circuit.power(form, 2));
    }
    double[] slopes = Arrays.stream(top).map(x -> x == 0 ? -1 : x == 1 ? 1 : 0).toArray();
    double[] inwards = Arrays.stream(top).map(x -> 0.5 - x).toArray();
    for (int k = random.nextInt(5); k > 0; k--) {
      double[] normal = random.doubles(size, -1, 1).toArray();
      double sign = Math.signum(Vectors.dot(normal, inwards));
      int plane = task.sum(i -> task.times(sign * normal[i], offset.applyAsInt(i)));
      int ball = circuit.subtract(plane, task.times(random.nextDouble(), distance));
      (random.nextBoolean() ? task.walls : task.demands).add(random.nextBoolean() ? plane : ball);
      Vectors.addMultiple(slopes, -sign * Math.max(0, random.nextDouble(-0.3, 1)), normal);
    }
    objective = circuit.add(objective, task.sum(i -> task.times(slopes[i], offset.applyAsInt(i))));
    double scale = Math.pow(10, random.nextInt(-12, 10));
    task.expect(scale, task.climb(task.times(scale, objective), random));
  }

  @Property(seed = "2", tries = 15)
  void aLinearProgramOverASimplexEndsAtItsVertex(@ForAll long seed) {
    Random random = new Random(seed);
    double[] weights = random.doubles(2 + random.nextInt(20), 0, 1).toArray();
    Task task = new Task(weights.length, 0, 1);
    task.simplex();
    double[] best = task.expect(Vectors.largest(weights), task.climb(task.linear(weights), random));
    assertEquals(1, Arrays.stream(best).filter(x -> x != 0).count());
  }

  /** The likelihood of counts is greatest at their shares. */
  @Property(seed = "3", tries = 15)
  void aProductOverASimplexEndsAtTheSharesOfItsPowers(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(20);
    int[] powers = random.ints(size + 1, 1, 4).toArray();
    Task task = new Task(size, 0, 1);
    int product = Circuit.ONE;
    double expected = 1;
    for (int i = 0; i <= size; i++) {
      int factor = i < size ? task.circuit.parameter(i) : task.simplex();
      product = task.circuit.multiply(product, task.circuit.power(factor, powers[i]));
      expected *= Math.pow((double) powers[i] / Arrays.stream(powers).sum(), powers[i]);
    }
    task.expect(expected, task.climb(product, random));
  }

  /** By Cauchy and Schwarz, the least sum of w/x within a budget is (sum of roots)²/budget. */
  @Property(seed = "4", tries = 25)
  void sharesABudgetAmongRatesOfManySizes(@ForAll long seed) {
    Random random = new Random(seed);
    double[] roots =
        random.doubles(1 + random.nextInt(5), -3, 0).map(x -> Math.pow(10, x)).toArray();
    Task task = new Task(roots.length, random.nextBoolean() ? 1e-9 : 0, 1e-2);
    Circuit circuit = task.circuit;
    double budget = Math.pow(10, random.nextDouble(-5, -2));
    int spare = circuit.subtract(task.number(budget), task.sum(circuit::parameter));
    (random.nextBoolean() ? task.walls : task.demands).add(spare);
    int cost =
        task.sum(i -> circuit.divide(task.number(-roots[i] * roots[i]), circuit.parameter(i)));
    task.expect(-Math.pow(Arrays.stream(roots).sum(), 2) / budget, task.climb(cost, random));
  }

  /** By the inequality of the means, each parameter has the same part in the cost. */
  @Property(seed = "5", tries = 25)
  void findsTheCheapestSettingThatMeetsADemand(@ForAll long seed) {
    Random random = new Random(seed);
    double[] prices = random.doubles(1 + random.nextInt(8), 1, 2).toArray();
    Task task = new Task(prices.length, 0, 1);
    double part = random.nextDouble(0.01, 1);
    int product = Circuit.ONE;
    for (int i = 0; i < prices.length; i++) {
      product =
          task.circuit.multiply(product, task.times(prices[i] / part, task.circuit.parameter(i)));
    }
    task.demands.add(task.minus(product, 1));
    task.expect(-part * prices.length, task.climb(task.times(-1, task.linear(prices)), random));
  }

  @Property(seed = "6", tries = 20)
  void goesOnBesideAnEndThatHasNoValue(@ForAll long seed) {
    Task task = new Task(3, 0, 1);
    Circuit circuit = task.circuit;
    int p = circuit.parameter(0);
    int q = circuit.parameter(1);
    // q/(1+p), but as 0/0 at p=0.
    int share = circuit.quotient(circuit.multiply(p, q), circuit.add(p, circuit.multiply(p, p)));
    int objective =
        circuit.subtract(share, circuit.power(task.minus(circuit.parameter(2), 0.3), 2));
    assertEquals(1, task.expect(1, task.climb(objective, new Random(seed)))[1]);
  }

  @Property(seed = "8", tries = 25)
  void aSteepParameterDoesNotHideAFlatOne(@ForAll long seed) {
    Random random = new Random(seed);
    Task task = new Task(2 + random.nextInt(6), 0, 1);
    IntUnaryOperator square =
        i -> task.circuit.power(task.minus(task.circuit.parameter(i), random.nextDouble()), 2);
    int loss =
        task.sum(i -> task.times(-Math.pow(10, random.nextInt(-6, 4)), square.applyAsInt(i)));
    task.expect(-1, task.climb(task.minus(loss, 1), random));
  }

  @Property(seed = "7", tries = 10)
  void followsRosenbrocksValley(@ForAll long seed) {
    Task task = new Task(2, -2, 2);
    Circuit circuit = task.circuit;
    int x = circuit.parameter(0);
    int off = circuit.power(circuit.subtract(circuit.parameter(1), circuit.power(x, 2)), 2);
    int objective = circuit.subtract(task.times(-100, off), circuit.power(task.minus(x, 1), 2));
    task.expect(1, task.climb(task.minus(objective, -1), new Random(seed)));
  }

  @Test
  void restartsLeaveALowerHill() {
    Task task = new Task(1, -2, 3);
    Circuit circuit = task.circuit;
    int x = circuit.parameter(0);
    // 1 - (x²-1)² - (x+1)²/10 has its top at -1, and a lower one near 1.
    int valley = circuit.power(task.minus(circuit.power(x, 2), 1), 2);
    int loss = circuit.add(valley, task.times(0.1, circuit.power(task.minus(x, -1), 2)));
    Climber climber = task.climber(circuit.subtract(Circuit.ONE, loss), Monitor.silent());
    assertTrue(Task.finish(climber.from(new double[] {1.1})).value() < 0.7);
    task.expect(
        1,
        Stream.generate(climber::fresh)
            .limit(8)
            .map(Task::finish)
            .max(Comparator.comparingDouble(Climb::value))
            .orElseThrow());
  }

  @Test
  void endsWithNoPointIfThereIsNone() {
    Task walled = new Task(3, 0.4, 1);
    walled.simplex();
    assertNull(walled.climb(walled.circuit.parameter(0), new Random(1)).best());
    Task demanding = new Task(3, 0, 1);
    demanding.demands.add(demanding.minus(demanding.sum(demanding.circuit::parameter), 3.1));
    assertNull(demanding.climb(demanding.circuit.parameter(0), new Random(1)).best());
    assertTrue(demanding.evaluations < 30);
  }

  @Test
  void findsTheOnlyValidCorner() {
    Task task = new Task(3, 0.25, 1);
    task.lows[2] = 0.5;
    task.highs[2] = 0.5;
    task.simplex();
    double[] best = task.expect(0.25, task.climb(task.circuit.parameter(0), new Random(1)));
    assertArrayEquals(new double[] {0.25, 0.25, 0.5}, best);
  }

  @Test
  void aBoxOfOnePointHasThatValue() {
    Task task = new Task(2, 0.1, 0.1);
    task.expect(0.8, Task.finish(task.climber(task.simplex(), Monitor.silent()).fresh()));
  }

  /** With x(i) + x(i+1) at most 1, an even number of parameters has a sum of at most half that. */
  @Test
  void keepsAChainOfWalls() {
    Task task = new Task(60, 0, 1);
    Circuit circuit = task.circuit;
    for (int i = 1; i < 60; i++) {
      task.walls.add(
          circuit.subtract(
              Circuit.ONE, circuit.add(circuit.parameter(i - 1), circuit.parameter(i))));
    }
    task.expect(30, task.climb(task.sum(circuit::parameter), new Random(1)));
  }

  /** The demand's rounding errors are those of 1, which is far more than its slopes show. */
  @Property(seed = "9", tries = 10)
  void keepsClearOfADemandCloseToCertainty(@ForAll long seed) {
    Random random = new Random(seed);
    Task task = new Task(2, 0, 1);
    Circuit circuit = task.circuit;
    BigDecimal side = BigDecimal.valueOf(random.nextInt(10, 1000), 5);
    int reliability =
        circuit.subtract(Circuit.ONE, circuit.multiply(circuit.parameter(0), circuit.parameter(1)));
    int required = circuit.constant(Rational.of(BigDecimal.ONE.subtract(side.pow(2))));
    task.demands.add(circuit.subtract(reliability, required));
    int cost = task.sum(i -> circuit.divide(task.number(-1), circuit.parameter(i)));
    task.expect(-2 / side.doubleValue(), task.climb(cost, random));
  }

  @Test
  void theBestPointOutlivesAStop() {
    Task task = new Task(2, 0, 1);
    Monitor monitor = Monitor.silent();
    Climb climb = task.climber(task.circuit.parameter(0), monitor).fresh();
    climb.advance();
    monitor.stop();
    assertThrows(FragmcException.class, climb::advance);
    assertArrayEquals(new double[] {0.5, 0.5}, climb.best());
  }

  /** With q(i) at most 1-p, the best of p(2-p) plus the mean of the q(i) is at p = 1/2. */
  @Test
  void keepsHundredsOfWallsThatShareAParameter() {
    Task task = new Task(301, 0, 1);
    Circuit circuit = task.circuit;
    int p = circuit.parameter(0);
    for (int i = 1; i <= 300; i++) {
      task.walls.add(circuit.subtract(circuit.subtract(Circuit.ONE, p), circuit.parameter(i)));
    }
    int mean = circuit.divide(circuit.subtract(task.sum(circuit::parameter), p), task.number(300));
    task.expect(
        1.25,
        task.climb(circuit.subtract(mean, circuit.multiply(p, task.minus(p, 2))), new Random(1)));
  }

  /** The costs are a sum of the normals of walls through a chosen point, which is then best. */
  @Property(seed = "10", tries = 20)
  void solvesLinearProgramsWithOverlappingRows(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 2 + random.nextInt(15);
    Task task = new Task(size, 0, 1);
    double[] top = random.doubles(size, 0.1, 0.9).toArray();
    double[] gains = new double[size];
    for (int k = 0; k < 2 * size; k++) {
      double[] normal = random.doubles(size, -2, 1).map(x -> Math.max(0, x)).toArray();
      normal[k % size] = 1;
      double slack = Math.max(0, random.nextDouble(-0.1, 0.1));
      task.walls.add(
          task.circuit.subtract(
              task.number(Vectors.dot(normal, top) + (k == 0 ? 0 : slack)), task.linear(normal)));
      Vectors.addMultiple(gains, k == 0 || slack == 0 ? random.nextDouble() : 0, normal);
    }
    task.expect(Vectors.dot(gains, top), task.climb(task.linear(gains), random));
  }
}
