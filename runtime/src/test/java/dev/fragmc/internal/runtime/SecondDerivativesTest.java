package dev.fragmc.internal.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.AccurateHessian;
import dev.fragmc.internal.algebra.Arithmetic;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Derivatives;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.Problems;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.markov.elimination.Elimination;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecondDerivativesTest {
  /** Exact arithmetic on a + b·e + c·f + d·e·f, where e² = f² = 0: d is the mixed derivative. */
  private record Jets(Rational[] point, int first, int second) implements Arithmetic<Rational[]> {
    @Override
    public Rational[] constant(Constant constant) {
      return new Rational[] {constant.value(), Rational.ZERO, Rational.ZERO, Rational.ZERO};
    }

    @Override
    public Rational[] parameter(int index) {
      return new Rational[] {
        point[index],
        Rational.of(index == first ? 1 : 0),
        Rational.of(index == second ? 1 : 0),
        Rational.ZERO
      };
    }

    @Override
    public Rational[] apply(Op op, Rational[] a, Rational[] b) {
      if (op.isAdditive()) {
        return IntStream.range(0, 4).mapToObj(i -> op.apply(a[i], b[i])).toArray(Rational[]::new);
      }
      Rational[] c = op == Op.DIVIDE ? inverse(b) : b;
      return new Rational[] {
        a[0].multiply(c[0]),
        a[0].multiply(c[1]).add(a[1].multiply(c[0])),
        a[0].multiply(c[2]).add(a[2].multiply(c[0])),
        a[0].multiply(c[3])
            .add(a[3].multiply(c[0]))
            .add(a[1].multiply(c[2]))
            .add(a[2].multiply(c[1]))
      };
    }

    private static Rational[] inverse(Rational[] b) {
      Rational square = b[0].pow(2);
      return new Rational[] {
        Rational.ONE.divide(b[0]),
        b[1].negate().divide(square),
        b[2].negate().divide(square),
        Rational.of(2).multiply(b[1]).multiply(b[2]).divide(b[0]).subtract(b[3]).divide(square)
      };
    }
  }

  private static void assertExact(Program program, Rational[] point) {
    int[] all = IntStream.range(0, point.length).toArray();
    double[][] entries = AccurateHessian.of(program, point, all, Monitor.silent());
    List<Rational> symbolic =
        ExactEvaluation.of(Derivatives.second(program, all, Monitor.silent()), point);
    for (int i : all) {
      for (int j : all) {
        Rational exact = program.run(new Jets(point, i, j)).get(0)[3];
        assertEquals(
            exact.doubleValue(),
            entries[i][j],
            exact.signum() == 0 ? 0 : Math.ulp(exact.doubleValue()));
        assertEquals(exact, symbolic.get(1 + i * all.length + j));
      }
    }
  }

  @Property(tries = 30, seed = "2")
  void theyAreExactOnRandomChains(@ForAll long seed) {
    RandomChain random = RandomChain.of(seed, 8, false);
    Problems.reward(random)
        .or(() -> Problems.until(random))
        .map(problem -> Elimination.solve(problem, Monitor.silent()))
        .ifPresent(program -> assertExact(program, random.point()));
  }

  /** In a/(a+f) they cancel as f gets rare, and the mixed one is 0 where a = f. */
  @ParameterizedTest
  @ValueSource(strings = {"0.3", "1e-9", "1e-40", "1e-290", "1e-400"})
  void theyKeepTheirDigitsWhereTermsCancel(String rare) {
    Circuit circuit = new Circuit(List.of("a", "f"), false);
    int a = circuit.parameter(0);
    Program program = new Program(circuit, circuit.divide(a, circuit.add(a, circuit.parameter(1))));
    assertExact(program, new Rational[] {Rational.parse("0.3"), Rational.parse(rare)});
  }

  @Test
  void aMonitorStopsThem() {
    Circuit circuit = new Circuit(List.of("a"), false);
    Program program = new Program(circuit, circuit.power(circuit.parameter(0), 3));
    Monitor monitor = Monitor.silent();
    monitor.stop();
    assertThrows(
        FragmcException.class,
        () -> AccurateHessian.of(program, new Rational[] {Rational.ONE}, new int[] {0}, monitor));
  }
}
