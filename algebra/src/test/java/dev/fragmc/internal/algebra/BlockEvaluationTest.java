package dev.fragmc.internal.algebra;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.common.Monitor;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BlockEvaluationTest {
  private static final double[] VALUES = {
    0, 1, 0.1, 0.3, 0.30000000000000004, 1 - 1e-13, -7.1, 1e-170, 1e-320, 1e170
  };
  private static final int WIDTH = 16;

  @Property(seed = "1", tries = 150)
  void boundsHoldThroughCancellationUnderflowAndOverflow(@ForAll long seed) {
    Random random = new Random(seed);
    Program program = program(random);
    double[][] block = new double[2][WIDTH];
    for (double[] row : block) {
      Arrays.setAll(
          row, i -> i < WIDTH / 2 ? random.nextDouble() : VALUES[random.nextInt(VALUES.length)]);
    }
    BlockEvaluation evaluation = new BlockEvaluation(program, WIDTH);
    evaluation.evaluate(block);
    boolean[] doubtful = new boolean[WIDTH];
    evaluation.doubtOutside(0, new Enclosure(0, 1), doubtful);
    for (int i = 0; i < WIDTH; i++) {
      Enclosure found = evaluation.enclosure(0, i);
      if (!found.isBounded()) {
        assertTrue(doubtful[i] && Double.isNaN(evaluation.accurate(0, i)));
        continue;
      }
      Rational[] point = {Rational.ofDecimal(block[0][i]), Rational.ofDecimal(block[1][i])};
      Rational exact = ExactEvaluation.presumed(program, point, Monitor.silent()).get(0).value();
      assertTrue(Rational.ofBinary(found.low()).compareTo(exact) <= 0);
      assertTrue(Rational.ofBinary(found.high()).compareTo(exact) >= 0);
      assertTrue(doubtful[i] || (exact.signum() > 0 && exact.compareTo(Rational.ONE) < 0));
      double value = evaluation.accurate(0, i);
      assertFalse(Math.abs(value / exact.doubleValue() - 1) > 1.001 * Accuracy.TARGET);
    }
  }

  @Test
  void aPlainPointIsAnsweredAndACancellingOneIsNot() {
    Circuit circuit = new Circuit(List.of("p"), false);
    BlockEvaluation evaluation =
        new BlockEvaluation(
            new Program(circuit, circuit.subtract(Circuit.ONE, circuit.parameter(0))), 2);
    evaluation.evaluate(new double[][] {{0.25, 0.999999999}});
    assertEquals(0.75, evaluation.accurate(0, 0));
    assertEquals(Double.NaN, evaluation.accurate(0, 1));
  }

  private static Program program(Random random) {
    Circuit circuit = new Circuit(List.of("p", "q"), false);
    int[] nodes = new int[10];
    nodes[0] = circuit.constant(Rational.parse("3/10"));
    nodes[1] = circuit.parameter(0);
    nodes[2] = circuit.parameter(1);
    for (int i = 3; i < nodes.length; i++) {
      int right = nodes[random.nextInt(i)];
      Op op = circuit.isZero(right) ? Op.ADD : Op.values()[random.nextInt(4)];
      nodes[i] = circuit.apply(op, nodes[i - 1], right);
    }
    return new Program(circuit, nodes[nodes.length - 1]);
  }
}
