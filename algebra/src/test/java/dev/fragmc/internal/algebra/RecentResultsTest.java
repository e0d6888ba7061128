package dev.fragmc.internal.algebra;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecentResultsTest {
  @Test
  void givesTheNodesThatTheCircuitDoes() {
    Circuit circuit = new Circuit(IntStream.range(0, 70).mapToObj(i -> "p" + i).toList(), false);
    RecentResults recent = new RecentResults(circuit);
    Random random = new Random(1);
    for (int i = 0; i < 60_000; i++) {
      Op op = Op.values()[random.nextInt(4)];
      int a = circuit.parameter(random.nextInt(70));
      int b = circuit.parameter(random.nextInt(70));
      assertEquals(circuit.apply(op, a, b), recent.apply(op, a, b));
    }
  }
}
