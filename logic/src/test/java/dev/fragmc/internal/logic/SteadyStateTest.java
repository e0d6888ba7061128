package dev.fragmc.internal.logic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.DenseSolver;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.paths.SteadyState;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.core.Budget;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SteadyStateTest {
  private static Context context(Circuit circuit, Chain chain, Budget budget) {
    return new Context(
        new LabelledChain(circuit, chain, States.of(0), List.of()),
        ProblemSolver.direct(budget, Monitor.silent()),
        Monitor.silent());
  }

  /** Balance, and the right share for each bottom component, leave just one distribution. */
  @Property(seed = "1", tries = 200)
  void theFormulaeBalanceAndGiveEachBottomComponentItsShare(
      @ForAll long seed, @ForAll boolean continuous) {
    RandomChain random = RandomChain.of(seed, 9, continuous);
    Rational[] shares =
        Arrays.stream(
                SteadyState.distribution(context(random.circuit(), random.chain(), Budget.DEFAULT)))
            .mapToObj(random::valueOf)
            .toArray(Rational[]::new);
    Rational[][] weights = random.dense();
    Matrix matrix = random.chain().matrix();
    BitSet all = States.all(shares.length);
    for (int state = 0; state < shares.length; state++) {
      Rational net = Rational.ZERO;
      for (int other = 0; other < shares.length; other++) {
        net =
            net.add(shares[other].multiply(weights[other][state]))
                .subtract(shares[state].multiply(weights[state][other]));
      }
      assertEquals(Rational.ZERO, net);
      BitSet ahead = matrix.reachable(States.of(state), all);
      if (States.minus(ahead, random.chain().canReach(States.of(state), all)).isEmpty()) {
        assertEquals(
            DenseSolver.until(weights, all, ahead)[0],
            ahead.stream().mapToObj(member -> shares[member]).reduce(Rational.ZERO, Rational::add));
      }
    }
  }

  /**
   * Independent queues, whose joint distribution is a product of geometric ones, down to 1e-400.
   */
  @ParameterizedTest
  @CsvSource({"1, 201, 100", "3, 11, 100", "4, 7, 3"})
  void theNumericEngineBoundsEvenTheRarestState(int queues, int length, int service) {
    Circuit circuit = new Circuit(List.of(), true);
    int states = (int) Math.pow(length, queues);
    Matrix.Builder rows = new Matrix.Builder(circuit);
    int[] jobs = new int[states];
    for (int state = 0; state < states; state++) {
      for (int stride = 1; stride < states; stride *= length) {
        int waiting = state / stride % length;
        jobs[state] += waiting;
        rows.add(state + stride, waiting < length - 1 ? Circuit.ONE : Circuit.ZERO);
        rows.add(
            state - stride, waiting > 0 ? circuit.constant(Rational.of(service)) : Circuit.ZERO);
      }
      rows.endRow();
    }
    Context context = context(circuit, new Chain(rows.build(), true), Budget.NONE);
    int[] nodes = SteadyState.distribution(context);
    assertTrue(context.solvedInDoubles());
    Rational load = Rational.of(1, service);
    Rational empty =
        Rational.ONE.subtract(load).divide(Rational.ONE.subtract(load.pow(length))).pow(queues);
    for (int state = 0; state < states; state++) {
      Constant found = circuit.constantAt(nodes[state]);
      double miss =
          found.value().subtract(empty.multiply(load.pow(jobs[state]))).abs().doubleValue();
      assertTrue(
          miss <= found.absoluteError() && (found.error() < 1e-9 || found.absoluteError() < 1e-230),
          "state " + state + ": " + found.error());
    }
  }
}
