package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Rational;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Runs the cases in src/test/resources/cases. A case is a title after "###", a model, and lines of
 * "? property [| options] => expected". The expectation is a number, a fraction, true, false or
 * Infinity; or "exit N" and a pattern for the error stream. Every value was derived by hand, or
 * comes from the tool that the title names.
 */
class CasesTest {
  @TestFactory
  List<DynamicTest> cases() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/cases"))) {
      for (Path file : files.sorted().toList()) {
        for (String block : Files.readString(file).split("(?m)^### ")) {
          String model =
              block
                  .lines()
                  .skip(1)
                  .filter(line -> !line.startsWith("? "))
                  .collect(Collectors.joining("\n"));
          block
              .lines()
              .filter(line -> line.startsWith("? "))
              .forEach(
                  line ->
                      tests.add(
                          DynamicTest.dynamicTest(
                              block.lines().findFirst().orElseThrow() + " " + line,
                              () -> verify(model, line.substring(2)))));
        }
      }
    }
    return tests;
  }

  private static void verify(String model, String line) {
    int arrow = line.lastIndexOf(" => ");
    String[] question = line.substring(0, arrow).split(" \\| (?=--)");
    String expected = line.substring(arrow + 4);
    for (String extra : List.of("", " --no-lump --alpha 2")) {
      String options = ((question.length > 1 ? question[1] : "") + extra).strip();
      Run run =
          Run.check(model, question[0], options.isEmpty() ? new Object[0] : options.split(" "));
      if (expected.startsWith("exit ")) {
        assertEquals(expected.charAt(5) - '0', run.exit(), line + "\n" + run.err());
        run.assertRefused(run.exit(), expected.substring(7));
      } else if (expected.matches("true|false|-?Infinity")) {
        assertEquals(List.of(expected), run.ok().fields("value"), line);
      } else {
        Rational value = Rational.parse(expected);
        Rational error = Rational.parse(run.ok().fields("value").get(0)).subtract(value).abs();
        assertTrue(
            error.compareTo(value.abs().multiply(Rational.of(1, 1_000_000_000))) <= 0,
            line + " gave " + run.fields("value"));
      }
    }
  }
}
