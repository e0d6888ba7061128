package dev.fragmc.internal.markov;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rational;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class MatrixTest {
  @Property(seed = "1", tries = 50)
  void aBuiltRowHasEachTargetOnceWithTheSumOfItsWeights(@ForAll long seed) {
    Random random = new Random(seed);
    Circuit circuit = new Circuit(List.of(), false);
    Matrix.Builder builder = new Matrix.Builder(circuit, 0);
    List<Map<Integer, Integer>> expected = new ArrayList<>();
    for (int row = 0; row < 6; row++) {
      Map<Integer, Integer> counts = new LinkedHashMap<>();
      for (int left = random.nextInt(120); left > 0; left--) {
        int target = random.nextInt(200);
        builder.add(target, Circuit.ONE);
        counts.merge(target, 1, Integer::sum);
      }
      builder.endRow();
      expected.add(counts);
    }
    Matrix matrix = builder.build();
    for (int row = 0; row < matrix.rows(); row++) {
      int e = matrix.start(row);
      for (Map.Entry<Integer, Integer> entry : expected.get(row).entrySet()) {
        assertEquals(entry.getKey(), matrix.target(e));
        assertEquals(Rational.of(entry.getValue()), circuit.constantAt(matrix.weight(e++)).value());
      }
      assertEquals(matrix.end(row), e);
    }
  }
}
