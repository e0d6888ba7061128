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
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads what real tools printed for the pieces beside the logs. */
class RecordedOutputTest {
  private static void assertReads(String expected, Solution solution) {
    Circuit circuit = new Circuit(List.of("v0", "v1"), false);
    ExpressionReader reader = new ExpressionReader(circuit);
    String found = assertInstanceOf(Solutions.Text.class, solution).expressions().get(0);
    assertTrue(circuit.sameValue(reader.read(expected), reader.read(found)), found);
  }

  private static Solution prism(String line) {
    return new Transcript(List.of(line, "", "Done"), "").solution(PrismOutput::result, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "prism-parametric, v0/(v0+(1-v0)*(1-v1))",
    "prism-4.8-parametric, v0/(v0+(1-v0)*(1-v1))",
    "prism-reward, 1/(v0+(1-v0)*(1-v1))",
    "prism-4.8-reward, 1/(v0+(1-v0)*(1-v1))",
    "prism-constant, 2/3",
    "storm-parametric, v0/(v0+(1-v0)*(1-v1))"
  })
  void findsTheResult(String name, String expected) throws IOException {
    List<String> lines = Files.readAllLines(Path.of("src/test/resources/recorded", name + ".log"));
    assertReads(
        expected,
        new Transcript(lines, "")
            .solution(name.startsWith("prism") ? PrismOutput::result : StormSolver::result, 1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "Result (probability): ([0.0,1.0]): { 1  }; 1",
        "Result (expected r): ([0.0,1.0]): { 0 }; 0",
        "Result (expected reward): ([0.0,1.0],[0.0,1.0]): { 1  | 4  }; 0.25",
        "Result (probability): ([0.0,1.0]): { 3  | 4 v1 * v0^3 - 12 v0 }; 3/(4*v1*v0^3-12*v0)",
        "Result (probability): ([0.0,1.0]): { ( -1 ) v0 + 1  }; 1-v0",
        "Result (probability): 2/3 (value in the initial state); 2/3",
        "Result: 1/4 (exact) (0.25); 1/4"
      })
  void readsEachOfPrismsForms(String line, String expected) {
    assertReads(expected, prism(line));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "Error: Division by zero.; Division by zero",
        "Result (expected reward): ([0.0,1.0],[0.0,1.0]): Infinity; it answered Infinity",
        "Result: Inf (exact) (Infinity); it answered Inf,"
      })
  void anErrorOrInfinityWithExitCodeZeroIsAFailure(String line, String cause) {
    String reason = assertInstanceOf(Solutions.Failed.class, prism(line)).reason();
    assertTrue(reason.contains(cause), reason);
  }

  @Property(seed = "1")
  void anyTextWithoutAColonIsOneResult(
      @ForAll @Chars({'{', '}', '|', '(', ')', '[', ' ', '~', '3', 'v', '-'}) String text) {
    assertEquals(
        1,
        assertInstanceOf(Solutions.Text.class, prism("Result (probability): " + text))
            .expressions()
            .size());
  }
}
