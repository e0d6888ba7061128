package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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

  String withoutTimes() {
    return out.replaceAll("\"seconds\": [^,]*", "");
  }

  /** A command line for a JVM of its own, with a small heap and further jars. */
  static ProcessBuilder process(List<Path> jars, Object... arguments) {
    String classPath =
        Stream.concat(
                Stream.of(System.getProperty("java.class.path")), jars.stream().map(Path::toString))
            .collect(Collectors.joining(File.pathSeparator));
    Stream<String> java =
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx96m",
            "-XX:+UseSerialGC",
            "-cp",
            classPath,
            Main.class.getName());
    return new ProcessBuilder(
        Stream.concat(java, Stream.of(arguments).map(Object::toString)).toArray(String[]::new));
  }

  /** Runs a process that writes little to its error stream. */
  static Run outcome(ProcessBuilder builder) throws IOException, InterruptedException {
    Process process = builder.start();
    process.getOutputStream().close();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Run(process.waitFor(), out, err);
  }
}
