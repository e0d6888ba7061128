package dev.fragmc.internal.markov.elimination;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.core.Budget;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ForecastTest {
  private static final Monitor MONITOR = Monitor.silent();

  /** A walk in a box with a parameter for each direction, which ends past the last state. */
  private static Problem box(int tailLength, int... sides) {
    Circuit circuit = new Circuit(List.of("a", "b", "c", "d", "e", "f"), true);
    int size = Arrays.stream(sides).reduce(1, (a, b) -> a * b);
    Problem.Builder builder = new Problem.Builder(circuit);
    for (int state = 0; state < size + tailLength; state++) {
      for (int axis = 0, stride = 1; state < size && axis < sides.length; stride *= sides[axis++]) {
        int place = state / stride % sides[axis];
        // Weights that differ from state to state, so that no two operations are shared.
        int scale = circuit.constant(Rational.of(state + 2));
        if (place > 0) {
          builder.add(state - stride, circuit.add(scale, circuit.parameter(2 * axis)));
        }
        if (place < sides[axis] - 1) {
          builder.add(state + stride, circuit.add(scale, circuit.parameter(2 * axis + 1)));
        }
      }
      if (state >= size - 1) {
        builder.add(state + 1, circuit.parameter(0));
      }
      builder.endState(state, Circuit.ONE, true);
    }
    return builder.build(1, 0, true);
  }

  @Property(seed = "1", tries = 8)
  void theForecastIsWithinAFactorOfThree(
      @ForAll @IntRange(min = 5, max = 16) int width,
      @ForAll @IntRange(min = 5, max = 16) int height,
      @ForAll @IntRange(min = 1, max = 3) int depth) {
    Problem problem = box(0, width, height, depth);
    int operations = Elimination.solve(problem, MONITOR).operations();
    assertTrue(new Forecast(problem, MONITOR).exceeds(operations / 3.0));
    assertFalse(new Forecast(problem, MONITOR).exceeds(operations * 3.0));
  }

  /** A separator of the cube has 900 states, and its elimination alone 900^3 / 3 products. */
  @Test
  void aCubeIsPastTheBudgetAndAStripOfAsManyStatesIsNot() {
    assertTrue(Budget.DEFAULT.isExceededBy(box(0, 30, 30, 30), MONITOR));
    assertFalse(Budget.DEFAULT.isExceededBy(box(0, 3, 3, 3000), MONITOR));
    assertFalse(Budget.UNLIMITED.isExceededBy(box(0, 30, 30, 30), MONITOR));
  }

  @Test
  void theTailEndsWhereTheCostBegins() {
    BitSet tail = new BitSet();
    tail.set(1000, 1050);
    assertEquals(tail, new Forecast(box(50, 10, 10, 10), MONITOR).tail(10_000));
  }
}
