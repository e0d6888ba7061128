package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigDecimal;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Compiles and runs exported code, on a formula that fits one method and on one that needs many.
 */
class ExportCommandTest {
  private static final double P = 0.9999;

  @TempDir Path folder;

  /**
   * The expected number of steps in a walk that stops with probability 1-lambda, plus a constant.
   */
  private void export(int length, String language, String file) {
    String model =
        "dtmc const double lambda; const double class; const double x; module m s:[0.."
            + length
            + "]; [] s<"
            + length
            + " -> lambda:(s'=s+1) + 1-lambda:(s'="
            + length
            + "); endmodule"
            + " rewards s=0 : class; true : 1+s*x; endrewards";
    Run.check(
            model,
            "\"int\": R=? [ F s=" + length + " ]; \"*/ \\u000a time\": R>2 [ F s=" + length + " ]",
            "--out",
            folder.resolve("r.json"))
        .ok();
    Run.of(
            "export",
            folder.resolve("r.json"),
            "--lang",
            language,
            "--gradient",
            "--out",
            folder.resolve(file))
        .ok();
  }

  /** The output must be the value at class=2 and x=0, and the derivatives by lambda and class. */
  private static void assertValues(int length, String output) {
    double value = 2 + IntStream.range(0, length).mapToDouble(k -> Math.pow(P, k)).sum();
    double slope = IntStream.range(1, length).mapToDouble(k -> k * Math.pow(P, k - 1)).sum();
    double[] printed =
        Stream.of(output.strip().split("\\s+")).limit(3).mapToDouble(Double::parseDouble).toArray();
    assertArrayEquals(
        new double[] {1, 1, 1},
        new double[] {printed[0] / value, printed[1] / slope, printed[2]},
        1e-10);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 700})
  void c(int length) throws IOException, InterruptedException {
    export(length, "c", "walk.c");
    Files.writeString(
        folder.resolve("main.c"),
        """
        #include <stdio.h>
        #include "walk.c"
        int main(void) {
          double x[WALK_PARAMETERS] = {0.9999, 2, 0}, g[WALK_PARAMETERS];
          walk_int__gradient(x, g);
          printf("%.17g %.17g %.17g", walk_int_(x), g[WALK_PARAMETER_lambda], g[WALK_PARAMETER_class]);
          return 0;
        }
        """);
    Tools.run(
        folder,
        "gcc",
        "-std=c99",
        "-pedantic",
        "-Wall",
        "-Wextra",
        "-Werror",
        "main.c",
        "-o",
        "main");
    assertValues(length, Tools.run(folder, folder.resolve("main").toString()));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 3000})
  void java(int length) throws Exception {
    export(length, "java", "Walk.java");
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, folder.resolve("Walk.java").toString()));
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
      Class<?> walk = loader.loadClass("Walk");
      double[] point = {P, 2, 0};
      double[] slopes = new double[3];
      walk.getMethod("int__gradient", double[].class, double[].class).invoke(null, point, slopes);
      assertValues(
          length,
          walk.getMethod("int_", double[].class).invoke(null, (Object) point)
              + " "
              + slopes[0]
              + " "
              + slopes[1]);
      assertEquals(List.of("lambda", "class", "x"), walk.getField("PARAMETERS").get(null));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.9999", "__import__('numpy').array([0.9999, 0.5])"})
  void python(String argument) throws IOException, InterruptedException {
    if (argument.contains("numpy")
        && Tools.run(
                folder, "python3", "-c", "import importlib.util as u; print(u.find_spec('numpy'))")
            .startsWith("None")) {
      Tools.missing("numpy");
    }
    export(50, "python", "walk.py");
    String first = argument.contains("numpy") ? "[0]" : "";
    assertValues(
        50,
        Tools.run(
            folder,
            "python3",
            "-c",
            "import walk; at = dict(lambda_="
                + argument
                + ", class_=2, x=0); g = walk.int__gradient(**at); print(walk.int_(**at)"
                + first
                + ", g['lambda_']"
                + first
                + ", g['class_'])"));
  }

  @Test
  void matlab() throws IOException, InterruptedException {
    export(50, "matlab", "walk.m");
    assertValues(
        50,
        Tools.run(
            folder,
            "octave-cli",
            "-q",
            "-H",
            "--eval",
            "[v, g] = walk([0.9999 2 0; 0.5 1 1]); printf('%.17g %.17g %.17g ', v.int_(1),"
                + " g.int_(1, 1), g.int_(1, 2))"));
  }

  /** Saves properties of a model whose reward until s=1 is x, and whose goal has probability p. */
  private Path save(String properties) {
    Path result = folder.resolve("r.json");
    Run.check(
            "dtmc const double p; const double x; module m s:[0..2]; [] s=0 -> p:(s'=1) +"
                + " 1-p:(s'=2); endmodule rewards s=0 : x; endrewards",
            properties,
            "--out",
            result)
        .ok();
    return result;
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e400", "-1e400", "1e-400", "-1e-400"})
  void aThresholdBeyondDoublesCompilesAndComparesExactly(String threshold) throws Exception {
    List<String> relations = List.of("<", "<=", ">", ">=", "=", "!=");
    Path result =
        save(
            relations.stream()
                .map(relation -> "(R=? [ F s>0 ]) " + relation + " " + threshold)
                .collect(Collectors.joining("; ")));
    Path source = folder.resolve("Wide.java");
    Run.of("export", result, "--lang", "java", "--out", source).ok();
    assertEquals(0, ToolProvider.getSystemJavaCompiler().run(null, null, null, source.toString()));
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
      for (double x :
          new double[] {
            -Double.MAX_VALUE, -1, -Double.MIN_VALUE, 0, Double.MIN_VALUE, 1, Double.MAX_VALUE
          }) {
        int side = new BigDecimal(x).compareTo(new BigDecimal(threshold));
        List<Object> verdicts = new ArrayList<>();
        for (int i = 1; i <= relations.size(); i++) {
          verdicts.add(
              loader
                  .loadClass("Wide")
                  .getMethod("property" + i + "_holds", double[].class)
                  .invoke(null, (Object) new double[] {0.5, x}));
        }
        assertEquals(List.of(side < 0, side < 0, side > 0, side > 0, false, true), verdicts);
      }
    }
  }

  @Test
  void thresholdsBeyondDoublesRunInCAndPython() throws IOException, InterruptedException {
    Path result = save("\"a\": R<1e400 [ F s>0 ]; \"b\": R>=1e-400 [ F s>0 ]");
    Run.of("export", result, "--lang", "python", "--out", folder.resolve("wide.py")).ok();
    assertEquals(
        "True False True",
        Tools.run(
                folder,
                "python3",
                "-c",
                "from wide import *; print(a_holds(x=1e308), b_holds(x=0), b_holds(x=1e-320))")
            .strip());
    Run.of("export", result, "--lang", "c", "--out", folder.resolve("wide.c")).ok();
    Tools.run(folder, "gcc", "-std=c99", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", "wide.c");
  }

  @ParameterizedTest
  @ValueSource(strings = {"c", "java", "python", "matlab"})
  void aConstantBeyondDoublesIsRefusedByName(String language) {
    Path result = save("\"big\": 1e400 * P=? [ F s=1 ]; \"small\": 1e-400 * P=? [ F s=1 ]");
    for (String name : List.of("big", "small")) {
      Run.of("export", result, "--lang", language, "-p", name)
          .assertRefused(1, name + " has a constant beyond the range of a double");
    }
  }

  @Test
  void matlabNamesAreShortAndDistinct() {
    String stem = "n".repeat(62);
    Path result =
        save(
            Stream.of("ab\": P=?", "ac\": P=?", "d\": P>0.5", "e\": P=?")
                .map(head -> '"' + stem + head + " [ F s=1 ]")
                .collect(Collectors.joining("; ")));
    List<String> fields =
        Pattern.compile("value\\.(\\w+) =")
            .matcher(Run.of("export", result, "--lang", "matlab").ok().out())
            .results()
            .map(match -> match.group(1))
            .toList();
    assertEquals(5, fields.stream().filter(name -> name.length() <= 63).distinct().count());
    assertEquals(stem + "e", fields.get(4));
    Run.of("export", result, "--lang", "matlab", "--name", stem + "ab")
        .assertRefused(2, "at most 63 characters");
  }

  @Test
  void latex() {
    String text =
        Run.of("export", EvalCommandTest.save(folder, "retry"), "-p", "success", "--lang", "latex")
            .ok()
            .out();
    assertTrue(
        text.contains("\\frac{p}{p + (1 - p) \\cdot (1 - r)}") && text.contains("\\symbol{34}done"),
        text);
  }
}
