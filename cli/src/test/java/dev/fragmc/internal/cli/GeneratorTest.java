package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.internal.algebra.Rational;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The generated models against closed forms derived by hand. */
class GeneratorTest {
  static String generate(Object... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(List.of("python3", Run.ROOT.resolve("scripts/generate.py").toString()));
    Stream.of(arguments).map(Object::toString).forEach(command::add);
    Process process;
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException e) {
      Tools.missing("python3");
      throw e;
    }
    return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }

  /** The point at which every parameter that starts with a letter has that letter's value. */
  static String point(String model, Map<Character, String> byLetter) {
    return Pattern.compile("const double (\\w+);")
        .matcher(model)
        .results()
        .map(match -> match.group(1) + "=" + byLetter.get(match.group(1).charAt(0)))
        .collect(Collectors.joining(","));
  }

  static String fxPoint(String model) {
    return point(
        model,
        Map.of(
            'x', "0.5", 'y', "0.25", 'z', "0.25", 'p', "0.5", 'r', "0.5", 's', "0.25", 't', "1",
            'c', "1"));
  }

  /**
   * The workflow's reliability at {@link #fxPoint}, if each operation succeeds with probability a.
   */
  static double reliability(double a) {
    double expert = a * a * 0.75 * a * a / (1 - a * a / 4);
    double normal = a / 4 / (1 - a / 2);
    return (expert + normal * a * a) / (2 - normal);
  }

  @ParameterizedTest
  @CsvSource({"SEQ,7/8", "PAR,7/8", "PROB,1/2", "SEQ_R,26/27", "PROB_R,2/3"})
  void workflowReliabilityFollowsFromThatOfOneOperation(String strategy, String operation)
      throws IOException {
    String model = generate("fx", strategy, 3);
    assertEquals(
        reliability(Rational.parse(operation).doubleValue()),
        Run.check(model, "P=? [ F \"success\" ]", "--at", fxPoint(model)).value(),
        1e-14);
  }

  @Test
  void theExampleIsWhatTheGeneratorWrites() throws IOException {
    assertEquals(generate("fx", "SEQ_R", 2), Files.readString(Run.model("fx.pm")));
  }

  @Test
  void twoAgentsActAsEnumerationSays() throws IOException {
    double[] values =
        Run.check(generate("com", 2), generate("com", 2, "--properties"), "--at", "p=0.5,q1=0.2")
            .numbers("value");
    assertArrayEquals(new double[] {0.25, 0.4, 0.35, 2.75}, values, 1e-15);
  }
}
