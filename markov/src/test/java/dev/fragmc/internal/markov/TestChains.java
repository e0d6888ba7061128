package dev.fragmc.internal.markov;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rational;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * Seeded chains of numbers. The fixtures are built on this module, and so cannot serve its tests.
 */
public final class TestChains {
  private TestChains() {}

  /** A CTMC whose last two states absorb, and in which every other state can reach both. */
  public static Chain random(
      Circuit circuit, long seed, int states, int degree, Function<Random, Rational> rate) {
    Random random = new Random(seed);
    Matrix.Builder rows = new Matrix.Builder(circuit);
    for (int s = 0; s < states; s++) {
      TreeSet<Integer> targets =
          new TreeSet<>(
              s >= states - 2
                  ? List.of(s)
                  : s == states - 3 ? List.of(s + 1, s + 2) : List.of(s + 1));
      for (int extra = 0; s < states - 2 && extra < degree; extra++) {
        targets.add(random.nextInt(states));
      }
      for (int target : targets) {
        rows.add(target, circuit.constant(rate.apply(random)));
      }
      rows.endRow();
    }
    return new Chain(rows.build(), true);
  }

  /** The probability of ending in the last state. */
  public static Problem ending(Circuit circuit, Chain chain) {
    return chain.problem(
        circuit, States.of(0), States.all(chain.states() - 2), States.of(chain.states() - 1), null);
  }
}
