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
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.LumpedModel;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/**
 * Every operator, as a formula evaluated at a point, against plain matrix arithmetic in doubles.
 */
class OperatorsTest {
  private static final Query STAY = new Query.Atom(0);
  private static final Query GOAL = new Query.Atom(1);
  private static final Query REWARDS = new Query.Atom(2);
  private static final Query LOW = new Query.Atom(3);
  private static final Query HIGH = new Query.Atom(4);

  private record Subject(RandomChain random, int low, int high, double[][] matrix) {
    static Subject of(long seed, int low, int extra) {
      RandomChain random = RandomChain.of(seed, 9, false);
      return new Subject(
          random,
          low,
          low + extra,
          Arrays.stream(random.dense())
              .map(row -> Arrays.stream(row).mapToDouble(Rational::doubleValue).toArray())
              .toArray(double[][]::new));
    }

    /** The query's value in every state, on the chain as it is and as lumped. */
    void assertValues(double[] expected, Query query, Rational[] point) {
      Circuit circuit = random.circuit();
      LabelledChain model =
          new LabelledChain(
              circuit,
              random.chain(),
              States.of(0),
              List.of(
                  new Column.Subset(random.stay()),
                  new Column.Subset(random.goal()),
                  new Column.Table(random.rewards()),
                  new Column.Uniform(circuit.constant(Rational.of(low))),
                  new Column.Uniform(circuit.constant(Rational.of(high)))));
      int[] everywhere = evaluator(model, point).values(query, States.all(random.states()));
      assertArrayEquals(
          expected, Arrays.stream(everywhere).mapToDouble(this::number).toArray(), 1e-8);
      assertEquals(
          expected[0],
          number(
              evaluator(LumpedModel.of(model, Monitor.silent()).model(), point)
                  .initially(query, false)),
          1e-8);
    }

    private static Evaluator evaluator(LabelledChain model, Rational[] point) {
      return new Evaluator(
          new Context(
              model,
              ProblemSolver.direct(Monitor.silent()),
              point,
              Numerics.defaults(),
              Monitor.silent()));
    }

    private double number(int node) {
      return Infinities.isInfinite(node)
          ? Infinities.toDouble(node)
          : random.valueOf(node).doubleValue();
    }

    double[] each(IntToDoubleFunction value) {
      return IntStream.range(0, matrix.length).mapToDouble(value).toArray();
    }

    double[] step(double[] values) {
      return each(s -> dot(matrix[s], values));
    }

    double[] rewards() {
      return each(s -> random.rewardValues()[s].doubleValue());
    }

    /** By definition: the goal at a step in the interval, with `stay` at all steps before. */
    double[] until(int step) {
      double[] later = step == high ? new double[matrix.length] : step(until(step + 1));
      return each(
          s -> step >= low && random.goal().get(s) ? 1 : random.stay().get(s) ? later[s] : 0);
    }

    /** The Cesaro limit, as a high power of the lazy chain. */
    double[] longRun(double[] values) {
      double[][] power =
          IntStream.range(0, matrix.length)
              .mapToObj(s -> each(t -> (matrix[s][t] + (s == t ? 1 : 0)) / 2))
              .toArray(double[][]::new);
      for (int round = 0; round < 50; round++) {
        double[][] old = power;
        power =
            Arrays.stream(old)
                .map(row -> each(t -> dot(row, each(m -> old[m][t])) / Arrays.stream(row).sum()))
                .toArray(double[][]::new);
        Arrays.stream(power)
            .forEach(
                row -> {
                  double sum = Arrays.stream(row).sum();
                  Arrays.setAll(row, t -> row[t] / sum);
                });
      }
      double[][] limit = power;
      return each(s -> dot(limit[s], values));
    }

    private static double dot(double[] a, double[] b) {
      return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    }
  }

  private static Query measure(Query.Kind kind, Query low, Query high, Query... operands) {
    return new Query.Measure(
        kind,
        List.of(operands),
        high == null ? List.of() : List.of(new Query.Bound(null, low, false, high, false)));
  }

  @Property(seed = "1")
  void boundedOperators(
      @ForAll long seed, @ForAll @IntRange(max = 3) int low, @ForAll @IntRange(max = 4) int extra) {
    Subject subject = Subject.of(seed, low, extra);
    double[] until = subject.until(0);
    subject.assertValues(until, measure(Query.Kind.UNTIL, LOW, HIGH, STAY, GOAL), null);
    subject.assertValues(
        subject.each(s -> 1 - until[s]),
        measure(Query.Kind.NOT_UNTIL, LOW, HIGH, STAY, GOAL),
        null);
    subject.assertValues(
        subject.step(subject.each(s -> subject.random().goal().get(s) ? 1 : 0)),
        measure(Query.Kind.NEXT, null, null, GOAL),
        null);
    double[] instant = subject.rewards();
    double[] sum = new double[instant.length];
    for (int step = 0; step < subject.high(); step++) {
      for (int s = 0; step >= low && s < sum.length; s++) {
        sum[s] += instant[s];
      }
      instant = subject.step(instant);
    }
    subject.assertValues(instant, measure(Query.Kind.REWARD_AT, HIGH, HIGH, REWARDS), null);
    subject.assertValues(sum, measure(Query.Kind.REWARD_DURING, LOW, HIGH, REWARDS), null);
  }

  @Property(seed = "2")
  void unboundedOperators(@ForAll long seed) {
    Subject subject = Subject.of(seed, 0, 0);
    RandomChain random = subject.random();
    Rational[] until = DenseSolver.until(random.dense(), random.stay(), random.goal());
    subject.assertValues(
        subject.each(s -> until[s].doubleValue()),
        measure(Query.Kind.UNTIL, null, null, STAY, GOAL),
        null);
    subject.assertValues(
        subject.each(s -> 1 - until[s].doubleValue()),
        measure(Query.Kind.NOT_UNTIL, null, null, STAY, GOAL),
        null);
    subject.assertValues(
        subject.longRun(subject.each(s -> random.goal().get(s) ? 1 : 0)),
        measure(Query.Kind.STEADY, null, null, GOAL),
        null);
    double[] rate = subject.longRun(subject.rewards());
    subject.assertValues(rate, measure(Query.Kind.REWARD_RATE, null, null, REWARDS), null);
    double[] total = new double[rate.length];
    double[] rewards = subject.rewards();
    for (double[] before = null; !Arrays.equals(before, total); ) {
      before = total;
      double[] later = subject.step(total);
      total = subject.each(s -> rate[s] > 0 ? 0 : rewards[s] + later[s]);
    }
    double[] finite = total;
    subject.assertValues(
        subject.each(s -> rate[s] > 0 ? Double.POSITIVE_INFINITY : finite[s]),
        measure(Query.Kind.REWARD_TOTAL, null, null, REWARDS),
        random.point());
  }

  @Property(seed = "3")
  void nestedAndQualitativeOperators(@ForAll long seed, @ForAll @IntRange(max = 4) int steps) {
    Subject subject = Subject.of(seed, 0, steps);
    double[] inner = subject.until(0);
    Query bounded = measure(Query.Kind.UNTIL, LOW, HIGH, STAY, GOAL);
    subject.assertValues(
        subject.each(s -> inner[s] > 0 ? 1 : 0),
        new Query.Apply(Operator.GREATER, List.of(bounded, LOW)),
        null);
    Rational[] rewards = subject.random().rewardValues();
    Query above = new Query.Apply(Operator.GREATER, List.of(bounded, REWARDS));
    subject.assertValues(
        subject.step(subject.each(s -> inner[s] > rewards[s].doubleValue() * (1 + 1e-12) ? 1 : 0)),
        measure(Query.Kind.NEXT, null, null, above),
        subject.random().point());
    // A path that avoids the goal for as many steps as there are states can do so for ever.
    BitSet failing = States.complement(subject.random().goal(), inner.length);
    for (int round = 0; round < inner.length; round++) {
      for (int s = 0; s < inner.length; s++) {
        double[] row = subject.matrix()[s];
        failing.set(
            s,
            failing.get(s)
                && (!subject.random().stay().get(s) || failing.stream().anyMatch(t -> row[t] > 0)));
      }
    }
    subject.assertValues(
        subject.each(s -> failing.get(s) ? 1 : 0),
        measure(Query.Kind.SOME_PATH_FAILS, null, null, STAY, GOAL),
        null);
  }
}
