package dev.fragmc.internal.algebra;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.internal.common.Monitor;
import java.util.List;
import org.junit.jupiter.api.Test;

class VanishingDerivativesTest {
  /** The derivatives are (1-2p)/(q+r), and twice -p(1-p)/(q+r)^2, plus 1 - 1e-40 and 1. */
  @Test
  void aZeroIsToldFromATinyDerivative() {
    Circuit circuit = new Circuit(List.of("p", "q", "r"), false);
    Program program =
        new Program(circuit, new ExpressionReader(circuit).read("p*(1-p)/(q+r) + q*(1-1e-40) + r"));
    Rational[] point = {Rational.of(1, 2), Rational.of(1, 5), Rational.of(3, 10)};
    assertEquals("{0, 2}", VanishingDerivatives.of(program, point, Monitor.silent()).toString());
    assertArrayEquals(
        new double[] {0, -1e-40, 0},
        new AccurateEvaluation(program).gradient(new double[] {0.5, 0.2, 0.3}, () -> point, false));
  }
}
