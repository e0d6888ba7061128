package dev.fragmc.internal.logic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.DenseSolver;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.uniformisation.Poisson;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ContinuousTimeTest {
  private static final Query STAY = new Query.Atom(0);
  private static final Query GOAL = new Query.Atom(1);
  private static final Query REWARDS = new Query.Atom(2);
  private static final Query HALF = new Query.Atom(3);
  private static final Query TWO = new Query.Atom(4);
  private static final Query FAR = new Query.Atom(5);

  private static double[] values(
      RandomChain random,
      Chain chain,
      int[] rewards,
      Numerics.Method method,
      Query.Bound... bounds) {
    Circuit numbers = new Circuit(List.of(), true);
    IntUnaryOperator number = node -> numbers.constant(random.valueOf(node));
    Chain instance =
        new Chain(
            chain
                .matrix()
                .withWeights(Arrays.stream(chain.matrix().weights()).map(number).toArray()),
            true);
    List<Column> columns =
        new ArrayList<>(
            List.of(
                new Column.Subset(random.stay()),
                new Column.Subset(random.goal()),
                new Column.Table(Arrays.stream(rewards).map(number).toArray())));
    Stream.of("0.5", "2", "60")
        .forEach(text -> columns.add(new Column.Uniform(numbers.constant(Rational.parse(text)))));
    Context context =
        new Context(
            new LabelledChain(numbers, instance, States.of(0), columns),
            ProblemSolver.direct(Monitor.silent()),
            null,
            new Numerics(1e-11, method, 400, 1),
            Monitor.silent());
    return Arrays.stream(
            new Evaluator(context)
                .values(
                    new Query.Measure(Query.Kind.UNTIL, List.of(STAY, GOAL), List.of(bounds)),
                    States.all(random.states())))
        .mapToDouble(node -> numbers.constantAt(node).value().doubleValue())
        .toArray();
  }

  private static double[] values(RandomChain random, int[] rewards, Query.Bound... bounds) {
    return values(random, random.chain(), rewards, Numerics.Method.OCCUPATION, bounds);
  }

  private static Query.Bound bound(Query rewards, Query low, Query high) {
    return new Query.Bound(rewards, low, false, high, false);
  }

  /** Integrates the backward equations by the classical Runge-Kutta method. */
  private static double[] integrate(
      Rational[][] rates, BitSet moving, double[] start, double time) {
    double[][] q =
        Arrays.stream(rates)
            .map(row -> Arrays.stream(row).mapToDouble(Rational::doubleValue).toArray())
            .toArray(double[][]::new);
    double[] values = start;
    for (int step = 0; step < 400; step++) {
      double[] term = values;
      double[] sum = values.clone();
      for (int order = 1; order <= 4; order++) {
        double[] previous = term;
        double factor = time / 400 / order;
        term =
            IntStream.range(0, q.length)
                .mapToDouble(
                    s ->
                        !moving.get(s)
                            ? 0
                            : factor
                                * IntStream.range(0, q.length)
                                    .mapToDouble(t -> q[s][t] * (previous[t] - previous[s]))
                                    .sum())
                .toArray();
        for (int s = 0; s < sum.length; s++) {
          sum[s] += term[s];
        }
      }
      values = sum;
    }
    return values;
  }

  @Property(seed = "1", tries = 60)
  void anIntervalUntilSolvesKolmogorovsEquations(@ForAll long seed) {
    RandomChain random = RandomChain.of(seed, 8, true);
    double[] goal =
        IntStream.range(0, random.states())
            .mapToDouble(s -> random.goal().get(s) ? 1 : 0)
            .toArray();
    double[] later =
        integrate(random.dense(), States.minus(random.stay(), random.goal()), goal, 1.5);
    Arrays.setAll(later, s -> random.stay().get(s) ? later[s] : 0);
    assertArrayEquals(
        integrate(random.dense(), random.stay(), later, 0.5),
        values(random, random.rewards(), bound(null, HALF, TWO)),
        1e-8);
  }

  @Property(seed = "2", tries = 60)
  void timeAndRewardAreDual(@ForAll long seed) {
    RandomChain random = RandomChain.of(seed, 8, true);
    Circuit circuit = random.circuit();
    int[] rewards =
        Arrays.stream(random.rewards()).map(reward -> circuit.add(reward, Circuit.ONE)).toArray();
    Matrix matrix = random.chain().matrix();
    int[] rates = matrix.weights();
    IntStream.range(0, random.states())
        .forEach(
            s ->
                IntStream.range(matrix.start(s), matrix.end(s))
                    .forEach(e -> rates[e] = circuit.divide(rates[e], rewards[s])));
    Chain dual = new Chain(matrix.withWeights(rates), true);
    int[] inverses =
        Arrays.stream(rewards).map(reward -> circuit.divide(Circuit.ONE, reward)).toArray();
    assertArrayEquals(
        values(random, dual, inverses, Numerics.Method.OCCUPATION, bound(null, HALF, TWO)),
        values(random, rewards, bound(REWARDS, HALF, TWO)),
        1e-9);
    assertArrayEquals(
        values(
            random,
            dual,
            inverses,
            Numerics.Method.OCCUPATION,
            bound(null, null, TWO),
            bound(REWARDS, null, HALF)),
        values(random, rewards, bound(null, null, HALF), bound(REWARDS, null, TWO)),
        1e-9);
  }

  @Property(seed = "3", tries = 60)
  void statesWithoutRewardAreTheLimitOfStatesWithLittle(@ForAll long seed) {
    RandomChain random = RandomChain.of(seed, 8, true);
    int little = random.circuit().constant(Rational.of(1, 20_000));
    int[] rewards =
        Arrays.stream(random.rewards())
            .map(reward -> reward == Circuit.ZERO ? little : reward)
            .toArray();
    assertArrayEquals(
        values(random, rewards, bound(REWARDS, null, TWO)),
        values(random, random.rewards(), bound(REWARDS, null, TWO)),
        5e-3);
    double[] unhurried =
        values(random, random.rewards(), bound(null, null, FAR), bound(REWARDS, null, TWO));
    double[] late = values(random, random.rewards(), bound(null, null, FAR));
    Rational[] ever = DenseSolver.until(random.dense(), random.stay(), random.goal());
    double[] affordable = values(random, random.rewards(), bound(REWARDS, null, TWO));
    IntStream.range(0, late.length)
        .forEach(
            s -> assertEquals(affordable[s], unhurried[s], ever[s].doubleValue() - late[s] + 1e-9));
  }

  @Property(seed = "4", tries = 40)
  void theThreeMethodsAgree(@ForAll long seed) {
    RandomChain random = RandomChain.of(seed, 8, true);
    // The approximations are slowest where the budget just lasts the time in one state.
    int[] rewards =
        Arrays.stream(random.rewards())
            .map(
                reward ->
                    reward > Circuit.ZERO && !random.circuit().isConstant(reward)
                        ? Circuit.ONE
                        : reward)
            .toArray();
    Query.Bound[] bounds = {bound(null, null, TWO), bound(REWARDS, null, HALF)};
    for (Numerics.Method method : List.of(Numerics.Method.ERLANG, Numerics.Method.DISCRETISATION)) {
      assertArrayEquals(
          values(random, rewards, bounds),
          values(random, random.chain(), rewards, method, bounds),
          1e-2);
    }
  }

  @Property(seed = "5", tries = 30)
  void poissonWeightsHaveTheRightMean(@ForAll @IntRange(min = -8, max = 7) int exponent) {
    double mean = 1.7 * Math.pow(10, exponent);
    Poisson poisson = new Poisson(mean);
    assertEquals(mean, poisson.tailSum(0) + poisson.tail(0), 1e-12 * mean);
    assertEquals(
        mean,
        IntStream.range(0, (int) (mean + 50 * Math.sqrt(mean) + 200))
            .mapToDouble(k -> k * poisson.mass(k))
            .sum(),
        1e-12 * mean);
  }
}
