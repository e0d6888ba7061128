package dev.fragmc.internal.logic;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.DenseSolver;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Reward bounds in a DTMC, against a dense chain with a counter in its states. */
class RewardBoundTest {
  private static final int COUNTS = 6;

  @Property(seed = "1", tries = 200)
  void aBoundIsACounterInTheState(
      @ForAll long seed,
      @ForAll @IntRange(max = 2) int low,
      @ForAll @IntRange(max = 3) int width,
      @ForAll boolean negated) {
    RandomChain chain = RandomChain.of(seed, 5, false);
    int states = chain.states();
    int[] costs = new Random(seed).ints(states, 0, 3).toArray();
    boolean endless = width == 3;
    Rational[][] counted = new Rational[states * COUNTS][states * COUNTS];
    Arrays.stream(counted).forEach(row -> Arrays.fill(row, Rational.ZERO));
    BitSet stay = new BitSet();
    BitSet goal = new BitSet();
    Rational[][] weights = chain.dense();
    for (int at = 0; at < counted.length; at++) {
      int state = at % states;
      int count = at / states;
      int next = Math.min(COUNTS - 1, count + costs[state]);
      System.arraycopy(weights[state], 0, counted[at], next * states, states);
      stay.set(at, chain.stay().get(state));
      goal.set(at, chain.goal().get(state) && count >= low && (endless || count <= low + width));
    }
    Rational[] expected = DenseSolver.until(counted, stay, goal);

    Circuit circuit = chain.circuit();
    // Thirds, so that the sums are no whole numbers.
    IntUnaryOperator thirds = number -> circuit.constant(Rational.of(number, 3));
    LabelledChain model =
        new LabelledChain(
            circuit,
            chain.chain(),
            States.of(0),
            List.of(
                new Column.Subset(chain.stay()),
                new Column.Subset(chain.goal()),
                new Column.Table(Arrays.stream(costs).map(thirds).toArray()),
                new Column.Uniform(thirds.applyAsInt(low)),
                new Column.Uniform(thirds.applyAsInt(low + width))));
    Query query =
        new Query.Measure(
            negated ? Query.Kind.NOT_UNTIL : Query.Kind.UNTIL,
            List.of(new Query.Atom(0), new Query.Atom(1)),
            List.of(
                new Query.Bound(
                    new Query.Atom(2),
                    new Query.Atom(3),
                    false,
                    endless ? null : new Query.Atom(4),
                    false)));
    int[] values =
        new Evaluator(new Context(model, ProblemSolver.direct(Monitor.silent()), Monitor.silent()))
            .values(query, States.all(states));
    for (int state = 0; state < states; state++) {
      assertEquals(
          negated ? Rational.ONE.subtract(expected[state]) : expected[state],
          chain.valueOf(values[state]));
    }
  }
}
