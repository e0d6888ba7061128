package dev.fragmc.internal.runtime.code;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.AccurateEvaluation;
import dev.fragmc.internal.algebra.Arithmetic;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.Problems;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.markov.elimination.Elimination;
import dev.fragmc.runtime.Formula;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CompiledFormulaTest {
  /** Exact forward differentiation: a value and its derivative by one parameter. */
  private record Dual(Rational[] point, int by) implements Arithmetic<Rational[]> {
    @Override
    public Rational[] constant(Constant constant) {
      return new Rational[] {constant.value(), Rational.ZERO};
    }

    @Override
    public Rational[] parameter(int index) {
      return new Rational[] {point[index], index == by ? Rational.ONE : Rational.ZERO};
    }

    @Override
    public Rational[] apply(Op op, Rational[] a, Rational[] b) {
      Rational slope =
          switch (op) {
            case MULTIPLY -> a[1].multiply(b[0]).add(a[0].multiply(b[1]));
            case DIVIDE -> a[1].multiply(b[0]).subtract(a[0].multiply(b[1])).divide(b[0].pow(2));
            default -> op.apply(a[1], b[1]);
          };
      return new Rational[] {op.apply(a[0], b[0]), slope};
    }
  }

  @Property(seed = "1")
  void gradientsAreTheExactDerivatives(@ForAll long seed) {
    RandomChain random = RandomChain.of(seed, 20, false);
    Problems.reward(random)
        .or(() -> Problems.until(random))
        .map(problem -> Elimination.solve(problem, Monitor.silent()))
        .ifPresent(
            program -> {
              double[] point =
                  Arrays.stream(random.point()).mapToDouble(Rational::doubleValue).toArray();
              double[] compiled = new double[point.length];
              double value = new CompiledFormula(program).gradient(point, compiled);
              for (int by = 0; by < point.length; by++) {
                Rational[] exact = program.run(new Dual(random.point(), by)).get(0);
                double tolerance = 1e-11 * (Math.abs(value) + Math.abs(exact[1].doubleValue()));
                assertEquals(exact[0].doubleValue(), value, tolerance);
                assertEquals(exact[1].doubleValue(), compiled[by], tolerance);
                assertEquals(
                    exact[1].doubleValue(),
                    new AccurateEvaluation(program).gradient(point, random::point, false)[by],
                    tolerance);
                assertEquals(
                    exact[1].doubleValue(),
                    new AccurateEvaluation(program).gradient(point, random::point, true)[by],
                    Math.ulp(exact[1].doubleValue()));
              }
            });
  }

  /** The sum of k x^k for k up to 20,000, which at 1/2 is 2 with derivative 12. */
  private static Formula series() {
    Circuit circuit = new Circuit(List.of("x"), true);
    int sum = Circuit.ZERO;
    for (int k = 20_000; k > 0; k--) {
      sum =
          circuit.multiply(
              circuit.add(sum, circuit.constant(Rational.of(k))), circuit.parameter(0));
    }
    return new CompiledFormula(new Program(circuit, sum));
  }

  @Test
  void aFormulaOfManyMethodsIsThreadSafe() {
    Formula formula = series();
    IntStream.range(0, 200)
        .parallel()
        .forEach(
            i -> {
              double x = 0.5 - i / 1000.0;
              double[] slope = new double[1];
              assertEquals(x / (1 - x) / (1 - x), formula.gradient(new double[] {x}, slope), 1e-12);
              assertEquals((1 + x) / Math.pow(1 - x, 3), slope[0], 1e-11);
            });
  }

  @Test
  void evaluationAllocatesNothing() {
    Formula formula = series();
    double[] point = {0.5};
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
    double sum = formula.evaluate(point);
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 1; i < 1000; i++) {
      sum += formula.evaluate(point);
    }
    assertTrue(threads.getCurrentThreadAllocatedBytes() - before < 1000);
    assertEquals(2000, sum, 1e-9);
  }
}
