package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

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

  /** The probabilities of a product line by name, whether constants or parameters. */
  private static Map<String, Double> drawn(String model) {
    return Pattern.compile("const double (\\w+)(?: =|; //) ([\\d.]+)")
        .matcher(model)
        .results()
        .collect(
            Collectors.toMap(match -> match.group(1), match -> Double.valueOf(match.group(2))));
  }

  /** The two properties, if a feature is a geometric number of tries and so is the whole order. */
  private static double[] productLine(Map<String, Double> p, int features) {
    double through = 1;
    double restart = 0;
    for (int i = features; i > 1; i--) {
      double refund = refund(p, i);
      restart = refund * p.get("again" + i) + (1 - refund) * restart;
      through *= 1 - refund;
    }
    double passed = 1 - refund(p, 1);
    double skipped = 1 - p.get("use1");
    return new double[] {
      passed * through / (1 - refund(p, 1) * p.get("again1") - passed * restart),
      skipped * through / (1 - skipped * restart)
    };
  }

  private static double refund(Map<String, Double> p, int i) {
    double main = p.getOrDefault("pick" + i, 1.0);
    double fault = 1 - main * p.get("main" + i) - (1 - main) * p.getOrDefault("other" + i, 0.0);
    double retry = p.get("retry" + i);
    return p.get("use" + i) * fault * (1 - retry) / (1 - fault * retry);
  }

  @ParameterizedTest
  @CsvSource({"1,100,1", "4,0,2", "22,30,3"})
  void aProductLineFollowsFromItsFeatures(int features, int percent, int seed) throws IOException {
    String model = generate("pl", features, "--parametric", percent, "--seed", seed);
    Map<String, Double> values = drawn(model);
    List<String> options = new ArrayList<>();
    values.forEach(
        (name, value) -> {
          if (model.contains("double " + name + ";")) {
            options.addAll(List.of("--at", name + "=" + value));
          }
        });
    assertEquals(values.size() * percent / 100.0, options.size() / 2.0, 0.5);
    Run run = Run.check(model, generate("pl", features, "--properties"), options.toArray());
    assertArrayEquals(productLine(values, features), run.numbers("value"), 1e-14);
  }

  @Test
  void onlyTheSeedChangesAProductLinesChain() throws IOException {
    Map<String, Double> values = drawn(generate("pl", 5));
    assertEquals(values, drawn(generate("pl", 5, "--parametric", 10)));
    assertNotEquals(values, drawn(generate("pl", 5, "--seed", 2)));
  }

  @Test
  void twoAgentsActAsEnumerationSays() throws IOException {
    double[] values =
        Run.check(generate("com", 2), generate("com", 2, "--properties"), "--at", "p=0.5,q1=0.2")
            .numbers("value");
    assertArrayEquals(new double[] {0.25, 0.4, 0.35, 2.75}, values, 1e-15);
  }
}
