package dev.fragmc.internal.analysis.climb;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.DoubleEvaluation;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.numerics.linear.Vectors;
import dev.fragmc.internal.runtime.CoredForm;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A problem for a climb, written in a circuit. */
final class Task {
  final Circuit circuit;
  final double[] lows;
  final double[] highs;
  final IntArrayList walls = new IntArrayList();
  final IntArrayList demands = new IntArrayList();
  int evaluations;

  Task(int size, double low, double high) {
    circuit = new Circuit(IntStream.range(0, size).mapToObj(i -> "p" + i).toList(), false);
    lows = Vectors.filled(size, low);
    highs = Vectors.filled(size, high);
  }

  int number(double value) {
    return circuit.constant(Rational.ofDecimal(value));
  }

  int times(double factor, int node) {
    return circuit.multiply(number(factor), node);
  }

  int minus(int node, double value) {
    return circuit.subtract(node, number(value));
  }

  /** The sum of a term for each parameter. */
  int sum(IntUnaryOperator term) {
    return IntStream.range(0, lows.length).map(term).reduce(Circuit.ZERO, circuit::add);
  }

  int linear(double[] weights) {
    return sum(i -> times(weights[i], circuit.parameter(i)));
  }

  /** Adds the wall of a row whose parameters have a sum of at most 1. */
  int simplex() {
    int rest = circuit.subtract(Circuit.ONE, sum(circuit::parameter));
    walls.add(rest);
    return rest;
  }

  Climber climber(int objective, Monitor monitor) {
    return new Climber(
        new Box(lows, highs),
        smooth(objective),
        new Program(circuit, walls.toIntArray()),
        demands.intStream().mapToObj(this::smooth).toList(),
        monitor);
  }

  /** It counts its evaluations, and allows none outside the walls. */
  private Smooth smooth(int node) {
    CoredForm form = new CoredForm(circuit, lows.length, node, List.of(), new Naming());
    Smooth smooth = Smooths.of(form, Numerics.defaults(), Monitor.silent());
    DoubleEvaluation validity =
        new DoubleEvaluation(
            new Program(circuit, walls.isEmpty() ? new int[] {Circuit.ONE} : walls.toIntArray()));
    return new Smooth() {
      @Override
      public double at(double[] point, double @Nullable [] gradient) {
        evaluations++;
        validity.evaluate(point);
        assertTrue(IntStream.range(0, walls.size()).allMatch(j -> validity.output(j) >= 0));
        return smooth.at(point, gradient);
      }

      @Override
      public long cost() {
        return smooth.cost();
      }
    };
  }

  Climb climb(int objective, Random random) {
    double[] start = new double[lows.length];
    Arrays.setAll(start, i -> lows[i] + random.nextDouble() * (highs[i] - lows[i]));
    return finish(climber(objective, Monitor.silent()).from(start));
  }

  static Climb finish(Climb climb) {
    for (int steps = 0; climb.advance(); steps++) {
      assertTrue(steps < 5000);
    }
    return climb;
  }

  /** The best point, which must have this value, and be feasible exactly in 15 digits. */
  double[] expect(double value, Climb climb) {
    assertEquals(value, climb.value(), 1e-7 * Math.abs(value));
    double[] best = requireNonNull(climb.best());
    Rational[] exact = new Rational[best.length];
    for (int i = 0; i < best.length; i++) {
      assertTrue(lows[i] <= best[i] && best[i] <= highs[i]);
      exact[i] = Rational.of(new BigDecimal(best[i], new MathContext(15)));
    }
    int[] nodes = IntStream.concat(walls.intStream(), demands.intStream()).toArray();
    for (Constant slack :
        ExactEvaluation.presumed(new Program(circuit, nodes), exact, Monitor.silent())) {
      assertTrue(slack.value().signum() >= 0);
    }
    return best;
  }
}
