package dev.fragmc.internal.numerics.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinearSolverTest {
  private static final double EPSILON = 1e-9;
  private static final double NO_MEMORY = 0;
  private static final double AMPLE = 1e9;

  private static Solution solve(LinearSolver solver, HardChain chain, int wanted, double epsilon) {
    LinearSolver.At at = solver.at(chain.flows(), epsilon, Monitor.silent());
    BitSet states = new BitSet();
    states.set(0, wanted);
    return Vectors.largest(chain.flows().leaks()) == 0
        ? at.average(chain.payoffs(), "x")
        : at.untilLeak(chain.payoffs(), states, "x");
  }

  private static Solution solve(HardChain chain, double memory, int wanted, double epsilon) {
    return solve(new LinearSolver(chain.flows().pattern(), 1, memory), chain, wanted, epsilon);
  }

  private static void assertEncloses(
      BigDecimal[] exact, Solution solution, int wanted, double share) {
    for (int state = 0; state < wanted; state++) {
      double miss =
          exact[state].subtract(new BigDecimal(solution.value(state))).abs().doubleValue();
      String text =
          exact[state].doubleValue()
              + " against "
              + solution.value(state)
              + " within "
              + solution.error(state);
      assertTrue(miss <= solution.error(state), text);
      assertTrue(solution.error(state) <= share * solution.value(state), text);
    }
  }

  @Property(seed = "1", tries = 150)
  void theDirectMethodAlwaysMeetsEpsilon(
      @ForAll long seed,
      @ForAll HardChain.Shape shape,
      @ForAll boolean leaking,
      @ForAll boolean everywhere) {
    HardChain chain = HardChain.of(seed, shape, leaking);
    int wanted = everywhere ? chain.flows().states() : 1;
    assertEncloses(chain.exact(), solve(chain, AMPLE, wanted, EPSILON), wanted, EPSILON);
  }

  /** Iteration alone may give up where a chain all but falls apart, but is never wrong. */
  @Property(seed = "2", tries = 300)
  void theExactValueLiesWithinTheBoundOfAnIteration(
      @ForAll long seed,
      @ForAll HardChain.Shape shape,
      @ForAll boolean leaking,
      @ForAll boolean everywhere,
      @ForAll @IntRange(min = 1, max = 10) int digits) {
    HardChain chain = HardChain.of(seed, shape, leaking);
    int wanted = everywhere ? chain.flows().states() : 1;
    boolean mayGiveUp = shape == HardChain.Shape.CLUSTERS || shape == HardChain.Shape.SCATTERED;
    double epsilon = Math.pow(10, -digits);
    try {
      assertEncloses(
          chain.exact(), solve(chain, NO_MEMORY, wanted, epsilon), wanted, mayGiveUp ? 1 : epsilon);
    } catch (NoBound e) {
      assertTrue(mayGiveUp, e.getMessage());
    }
  }

  @Property(seed = "3", tries = 100)
  void theBoundHoldsForAllWeightsWithinTheirError(
      @ForAll long seed, @ForAll HardChain.Shape shape, @ForAll boolean leaking) {
    HardChain chain = HardChain.of(seed, shape, leaking);
    assertEncloses(chain.exact(), solve(chain.moved(1e-7, seed), AMPLE, 1, EPSILON), 1, 1e-3);
  }

  @Property(seed = "4", tries = 40)
  void anEarlierPointDoesNotMislead(@ForAll long seed, @ForAll boolean leaking) {
    HardChain chain = HardChain.of(seed, HardChain.Shape.DRIFT, leaking);
    LinearSolver solver = new LinearSolver(chain.flows().pattern(), 1, NO_MEMORY);
    for (double distance : new double[] {0, 1e-6, 0.5, 1e-3}) {
      Flows moved = chain.moved(distance, seed).flows();
      HardChain next =
          new HardChain(
              new Flows(moved.pattern(), moved.weights(), moved.leaks(), 0), chain.payoffs());
      assertEncloses(next.exact(), solve(solver, next, 1, EPSILON), 1, EPSILON);
    }
  }

  @Property(seed = "5", tries = 150)
  void theAdjointGivesEachDerivativeOrIsRefused(
      @ForAll long seed,
      @ForAll HardChain.Shape shape,
      @ForAll boolean leaking,
      @ForAll boolean direct) {
    HardChain chain = HardChain.of(seed, shape, leaking);
    SparsePattern pattern = chain.flows().pattern();
    int state = Math.floorMod(seed, pattern.rows() - 1);
    int entry = pattern.start(state);
    BigDecimal nudge = new BigDecimal("1e-60");
    BigDecimal value = chain.exact()[0];
    double elasticity =
        chain.exact(entry, nudge)[0].subtract(value).doubleValue() / 1e-60 / value.doubleValue();
    try {
      Solution solution = solve(chain, direct ? AMPLE : NO_MEMORY, 1, EPSILON);
      double derivative =
          solution.times(0)[state] * solution.differences().rise(state, pattern.target(entry));
      assertEquals(
          elasticity, derivative * chain.flows().weights()[entry] / value.doubleValue(), 1e-7);
    } catch (NoBound e) {
      assertTrue(
          shape == HardChain.Shape.CLUSTERS || shape == HardChain.Shape.SCATTERED, e.getMessage());
    }
  }

  /** In a fair walk on a grid, the chance of leaving to the right is linear in the column. */
  @ParameterizedTest
  @CsvSource({"70,70,1,1e9", "70,70,1,0", "14,14,14,1e9", "14,14,14,0"})
  void largeGridsMatchTheGamblersRuin(int columns, int rows, int layers, double memory) {
    int size = columns * rows * layers;
    int[] starts = new int[size + 1];
    IntArrayList targets = new IntArrayList();
    double[] leaks = new double[size];
    double[] payoffs = new double[size];
    for (int s = 0; s < size; s++) {
      int[][] axes = {{1, columns}, {columns, rows}, {columns * rows, layers}};
      for (int[] axis : axes) {
        int place = s / axis[0] % axis[1];
        if (place > 0) {
          targets.add(s - axis[0]);
        }
        if (place < axis[1] - 1) {
          targets.add(s + axis[0]);
        }
      }
      starts[s + 1] = targets.size();
      payoffs[s] = s % columns == columns - 1 ? 1 : 0;
      leaks[s] = s % columns == 0 ? 1 : payoffs[s];
    }
    SparsePattern pattern = new SparsePattern(size, starts, targets.toIntArray());
    Flows flows = new Flows(pattern, Vectors.filled(targets.size(), 1), leaks, 0);
    BigDecimal[] exact = new BigDecimal[size];
    Arrays.setAll(
        exact,
        s ->
            BigDecimal.valueOf(s % columns + 1)
                .divide(BigDecimal.valueOf(columns + 1), MathContext.DECIMAL128));
    assertEncloses(
        exact, solve(new HardChain(flows, payoffs), memory, size, EPSILON), size, EPSILON);

    Fronts fronts = Fronts.of(pattern, Double.POSITIVE_INFINITY, Monitor.silent()).orElseThrow();
    double banded = size * Math.pow(layers == 1 ? columns : columns * rows, 2);
    assertTrue(fronts.multiplications() < banded / 2, "the order beats a band");
    double[] values = new Factors(fronts, flows, 2, Monitor.silent()).solve(payoffs, 0);
    assertEquals(exact[0].doubleValue(), values[0], 1e-13);
  }

  /** Where all states leak and earn alike, the weights between them do not matter. */
  @Test
  void aWideFrontIsSharedAmongThreads() {
    int size = 700;
    double[][] dense = new double[size][size];
    Random random = new Random(1);
    for (int s = 0; s < size; s++) {
      for (int t = 0; t < size; t++) {
        dense[s][t] = s == t ? 0 : random.nextDouble();
      }
    }
    Flows flows = HardChain.sparse(dense, Vectors.filled(size, 1e-40));
    Fronts fronts =
        Fronts.of(flows.pattern(), Double.POSITIVE_INFINITY, Monitor.silent()).orElseThrow();
    double[] alone =
        new Factors(fronts, flows, 1, Monitor.silent()).solve(Vectors.filled(size, 1), 0);
    assertArrayEquals(Vectors.filled(size, 1e40), alone, 1e28);
    assertArrayEquals(
        alone, new Factors(fronts, flows, 3, Monitor.silent()).solve(Vectors.filled(size, 1), 0));
  }

  @Test
  void aValueBeyondADoubleIsRefused() {
    double[][] dense = new double[5][5];
    for (int s = 0; s < 4; s++) {
      dense[s][s + 1] = 1e-100;
      dense[s + 1][s] = 1;
    }
    HardChain chain =
        new HardChain(
            HardChain.sparse(dense, new double[] {1, 0, 0, 0, 1}), new double[] {0, 0, 0, 0, 1});
    assertTrue(assertThrows(NoBound.class, () -> solve(chain, AMPLE, 1, EPSILON)).isOutOfRange());
  }
}
