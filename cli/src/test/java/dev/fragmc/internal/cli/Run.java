package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One command line, run in this process. */
record Run(int exit, String out, String err) {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  static Run of(Object... arguments) {
    return withInput("", arguments);
  }

  static Run withInput(String input, Object... arguments) {
    return withBytes(input.getBytes(StandardCharsets.UTF_8), arguments);
  }

  static Run withBytes(byte[] input, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int exit =
        Main.run(
            new Terminal(new ByteArrayInputStream(input), out, err, false),
            Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    return new Run(
        exit, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  /** Checks properties on a model given as text, and prints JSON. */
  static Run check(String model, String properties, Object... options) {
    return withInput(
        model,
        Stream.concat(
                Stream.of("check", "-", "-p", properties, "--format", "json"), Stream.of(options))
            .toArray());
  }

  static Path model(String name) {
    return ROOT.resolve("models").resolve(name);
  }

  /** This run, which must have succeeded. */
  Run ok() {
    assertEquals(0, exit, err);
    return this;
  }

  /** The text of every JSON field with this name and a plain value. */
  List<String> fields(String name) {
    return Pattern.compile('"' + name + "\": (?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|([^,}\\s\\[{]+))")
        .matcher(out)
        .results()
        .map(match -> match.group(1) != null ? match.group(1) : match.group(2))
        .toList();
  }

  double[] numbers(String name) {
    return ok().fields(name).stream().mapToDouble(Double::parseDouble).toArray();
  }

  double value() {
    return numbers("value")[0];
  }

  void assertRefused(int code, String pattern) {
    assertEquals(code, exit, err);
    assertTrue(Pattern.compile(pattern, Pattern.DOTALL).matcher(err).find(), err);
  }
}
