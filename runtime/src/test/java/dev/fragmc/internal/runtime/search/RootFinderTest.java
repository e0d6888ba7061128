package dev.fragmc.internal.runtime.search;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RootFinderTest {
  @Property(seed = "1", tries = 100)
  void noRootOrPoleIsMissedAndNoneInvented(@ForAll long seed) {
    Random random = new Random(seed);
    double[] marks =
        random
            .ints(1, 1000)
            .distinct()
            .limit(5)
            .mapToDouble(thousandths -> thousandths / 1000.0)
            .toArray();
    Circuit circuit = new Circuit(List.of("x"), false);
    String text =
        "(x-%s)*(x-%s)^2*(x-%s-0.0000001)*(x-%3$s)/(x-%s)/(x-%s)^2"
            .formatted(Arrays.stream(marks).boxed().toArray());
    List<RootFinder.Spot> spots =
        RootFinder.spots(
            new Program(circuit, new ExpressionReader(circuit).read(text)), 0, 1, Monitor.silent());
    double[] expected = {marks[0], marks[1], marks[2], marks[2] + 1e-7, marks[3], marks[4]};
    for (double mark : expected) {
      assertTrue(
          spots.stream()
              .anyMatch(spot -> spot.low() - 1e-15 <= mark && mark <= spot.high() + 1e-15),
          text);
    }
    for (RootFinder.Spot spot : spots) {
      assertTrue(
          Arrays.stream(expected).anyMatch(mark -> Math.abs(mark - spot.low()) < 1e-8), text);
    }
  }
}
