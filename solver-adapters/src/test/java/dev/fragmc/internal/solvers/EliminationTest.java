package dev.fragmc.internal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.DoubleEvaluation;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.DenseSolver;
import dev.fragmc.internal.fixtures.Problems;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.elimination.Elimination;
import dev.fragmc.internal.markov.lumping.Quotient;
import dev.fragmc.internal.markov.lumping.WeakLumping;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class EliminationTest {
  private static Rational value(Program program, RandomChain random) {
    return ExactEvaluation.of(program, random.point()).get(0);
  }

  @Property(seed = "1", tries = 500)
  void lumpingKeepsTheDenseSolution(@ForAll long seed, @ForAll boolean continuous) {
    RandomChain random = RandomChain.of(seed, 25, continuous);
    Problems.until(random)
        .ifPresent(
            problem ->
                assertEquals(
                    DenseSolver.until(random.dense(), random.stay(), random.goal())[0],
                    value(
                        Elimination.solve(
                            WeakLumping.reduce(problem, Monitor.silent()), Monitor.silent()),
                        random)));
    assertEquals(
        DenseSolver.reward(random.dense(), random.rewardValues(), random.goal()),
        Problems.reward(random)
            .map(
                problem ->
                    value(
                        Elimination.solve(
                            WeakLumping.reduce(problem, Monitor.silent()), Monitor.silent()),
                        random)));
  }

  @Property(seed = "2")
  void copiesOfAChainLumpToNoMoreThanOne(@ForAll long seed) {
    RandomChain random = RandomChain.of(seed, 25, false);
    Matrix matrix = random.chain().matrix();
    Matrix.Builder copies = new Matrix.Builder(random.circuit());
    Random choice = new Random(seed);
    int[] keys = new int[3 * random.states()];
    for (int state = 0; state < keys.length; state++) {
      for (int e = matrix.start(state / 3); e < matrix.end(state / 3); e++) {
        int half =
            random.circuit().divide(matrix.weight(e), random.circuit().constant(Rational.of(2)));
        copies.add(3 * matrix.target(e) + choice.nextInt(3), half);
        copies.add(3 * matrix.target(e) + choice.nextInt(3), half);
      }
      copies.endRow();
      keys[state] = random.goal().get(state / 3) ? 1 : 0;
    }
    int[] blockOf =
        Quotient.of(
                random.circuit(),
                new Chain(copies.build(), false),
                List.of(state -> keys[state]),
                Monitor.silent())
            .blockOf();
    BitSet all = States.all(random.states());
    Rational[] expected = DenseSolver.until(random.dense(), all, random.goal());
    for (int a = 0; a < keys.length; a++) {
      assertEquals(blockOf[a / 3 * 3], blockOf[a]);
      for (int b = 0; b < a; b++) {
        assertTrue(blockOf[a] != blockOf[b] || expected[a / 3].equals(expected[b / 3]));
      }
    }
  }

  @Test
  void weakLumpingIgnoresHowManyStepsItTakes() {
    Problem problem =
        Problems.of("1:1/2 2:1/2", "3:1", "2:1-q goal:q*p miss:q*(1-p)", "goal:p miss:1-p");
    assertEquals(1, WeakLumping.reduce(problem, Monitor.silent()).states());
  }

  @Property(seed = "3", tries = 5)
  void aDenseConstantBlockAgreesWithValueIteration(@ForAll long seed, @ForAll boolean rewarded) {
    int states = 300;
    Random random = new Random(seed);
    int[][] targets = new int[states][];
    String[] rows = new String[states];
    for (int state = 0; state < states; state++) {
      int[] next = random.ints(4, 0, states).toArray();
      targets[state] = next;
      String first = state % 100 == 0 ? "p" : "0.31";
      rows[state] =
          "%d:%s %d:0.6-%s %d:0.171 %d:0.179 %s:0.05"
                  .formatted(
                      next[0],
                      first,
                      next[1],
                      first,
                      next[2],
                      next[3],
                      state % 3 == 0 ? "goal" : "miss")
              + (rewarded ? " +" + state % 4 : "");
    }
    double[] values = new double[states];
    for (int round = 0; round < 1000; round++) {
      for (int state = 0; state < states; state++) {
        double first = state % 100 == 0 ? 0.5 : 0.31;
        int[] next = targets[state];
        values[state] =
            first * values[next[0]]
                + (0.6 - first) * values[next[1]]
                + 0.171 * values[next[2]]
                + 0.179 * values[next[3]]
                + (rewarded ? state % 4 : state % 3 == 0 ? 0.05 : 0);
      }
    }
    Program program = Elimination.solve(Problems.of(rows), Monitor.silent());
    assertEquals(
        values[0], new DoubleEvaluation(program).evaluate(new double[] {0.5, 0, 0}), 1e-11);
    assertTrue(program.operations() < 500, "constant rows should go first");
  }
}
