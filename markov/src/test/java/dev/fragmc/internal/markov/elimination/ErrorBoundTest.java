package dev.fragmc.internal.markov.elimination;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Decision;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.TestChains;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ErrorBoundTest {
  private static Constant solve(Rounding rounding, long seed, int states, int degree) {
    Circuit circuit = new Circuit(List.of(), rounding);
    Chain chain =
        TestChains.random(
            circuit,
            seed,
            states,
            degree,
            random -> Rational.parse((1 + random.nextInt(999)) + "e" + (random.nextInt(30) - 20)));
    Program result = Elimination.solve(TestChains.ending(circuit, chain), Monitor.silent());
    return result.constant(result.output(0));
  }

  @Property(seed = "1", tries = 40)
  void theExactValueLiesWithinTheBoundOfEachRounding(
      @ForAll long seed, @ForAll @IntRange(min = 8, max = 20) int states) {
    Constant exact = solve(Rounding.NONE, seed, states, 3);
    for (Rounding rounding : List.of(Rounding.DOUBLE, Rounding.FINE)) {
      Constant rounded = solve(rounding, seed, states, 3);
      assertTrue(rounded.equals(exact) || Decision.isOpen(rounded, exact));
      assertTrue(rounded.error() < Math.scalb(1.0, 20 - rounding.bits()));
    }
  }

  @Property(seed = "2", tries = 3)
  void soDoesThatOfADenseBlock(@ForAll long seed) {
    Constant rounded = solve(Rounding.DOUBLE, seed, 60, 25);
    Constant fine = solve(Rounding.FINE, seed, 60, 25);
    assertTrue(Decision.isOpen(rounded, fine));
    assertTrue(rounded.error() < 1e-9 && fine.error() < 1e-30);
  }

  @Test
  void theGamblersRuinIsRightFarBelowTheRangeOfADouble() {
    Circuit circuit = new Circuit(List.of(), true);
    Problem.Builder walk = new Problem.Builder(circuit);
    int states = 1000;
    for (int s = 0; s < states; s++) {
      walk.add(s == 0 ? states + 1 : s - 1, circuit.constant(Rational.of(7, 10)));
      walk.add(s + 1, circuit.constant(Rational.of(1, 10)));
      walk.endState(s, Circuit.ZERO, true);
    }
    Program result = Elimination.solve(walk.build(2, 1, false), Monitor.silent());
    Constant found = result.constant(result.output(0));
    assertTrue(
        Decision.isOpen(
            found,
            Constant.of(
                Rational.of(6).divide(Rational.of(7).pow(states + 1).subtract(Rational.ONE)))));
    assertTrue(found.error() < 1e-10);
  }
}
