package dev.fragmc.internal.solvers.external;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.solvers.Solutions;
import dev.fragmc.solver.Solution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads what real tools printed for the pieces beside the logs. */
class RecordedOutputTest {
  @ParameterizedTest
  @CsvSource({
    "prism-parametric, v0/(v0+(1-v0)*(1-v1))",
    "prism-reward, 1/(v0+(1-v0)*(1-v1))",
    "prism-constant, 2/3",
    "storm-parametric, v0/(v0+(1-v0)*(1-v1))"
  })
  void findsTheResult(String name, String expected) throws IOException {
    List<String> lines = Files.readAllLines(Path.of("src/test/resources/recorded", name + ".log"));
    Solution solution =
        new Transcript(lines, "")
            .solution(name.startsWith("prism") ? PrismSolver.RESULT : StormSolver.RESULT, 1);
    ExpressionReader reader = new ExpressionReader(new Circuit(List.of("v0", "v1"), false));
    assertEquals(
        reader.read(expected),
        reader.read(assertInstanceOf(Solutions.Text.class, solution).expressions().get(0)));
  }

  @Test
  void anErrorWithExitCodeZeroIsAFailure() {
    Solution solution =
        new Transcript(List.of("Error: Division by zero.", "", "Done"), "")
            .solution(PrismSolver.RESULT, 1);
    assertTrue(
        assertInstanceOf(Solutions.Failed.class, solution).reason().contains("Division by zero"));
  }
}
