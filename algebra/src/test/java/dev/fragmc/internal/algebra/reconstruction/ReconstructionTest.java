package dev.fragmc.internal.algebra.reconstruction;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ReconstructionTest {
  @Property(seed = "1", tries = 60)
  void findsAFractionHiddenInALargerCircuit(@ForAll long seed) {
    Random random = new Random(seed);
    Circuit circuit = new Circuit(List.of("unused", "p", "q"), false);
    ExpressionReader reader = new ExpressionReader(circuit);
    String wanted =
        "(%d/7*p^2-%d*q)/(1+%d*p*q)"
            .formatted(1 + random.nextInt(1_000_000), random.nextInt(50), 1 + random.nextInt(50));
    // A telescoping sum, ordered so that no partial sum is a node seen before.
    StringBuilder padded = new StringBuilder("(p+q)^3");
    for (int k = 4; k < 12; k++) {
      padded.append("+(p+q)^").append(k - 1).append("*(p+q-1)");
    }
    Program program =
        new Program(
            circuit,
            reader.read(
                "("
                    + wanted.replace(")/(1", ")*((p-q)^2+3)/((p-q)^2+3)/(1")
                    + "+"
                    + padded
                    + ")-(p+q)^11+1"));
    Program smaller = Reconstruction.smaller(program, 1, Monitor.silent()).orElse(program);
    Rational[] point = {Rational.ZERO, Rational.of(2, 7), Rational.of(5, 3)};
    assertEquals(
        ExactEvaluation.of(new Program(circuit, reader.read(wanted + "+1")), point),
        ExactEvaluation.of(smaller, point));
    assertTrue(smaller.operations() <= 12, () -> smaller.operations() + " operations");
  }

  @Test
  void leavesACircuitWhoseFractionIsLarger() {
    Circuit circuit = new Circuit(List.of("p", "q"), false);
    assertEquals(
        Optional.empty(),
        Reconstruction.smaller(
            new Program(
                circuit, new ExpressionReader(circuit).read("(p+q+1)^7*(p-q)^3+(p+2)^5/(q+3)")),
            1,
            Monitor.silent()));
  }
}
