package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.internal.language.syntax.Parsing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Hostile input ends quickly and clearly in a small heap, and large honest input loads. */
class LimitsTest {
  @TempDir Path folder;

  private static String model(String definitions, String guard) {
    return "dtmc\n" + definitions + "\nmodule m s:[0..1]; [] " + guard + " -> (s'=1); endmodule\n";
  }

  static Stream<Object[]> hostile() {
    String doubling =
        IntStream.range(1, 41)
            .mapToObj(i -> "formula f" + i + " = f" + (i - 1) + " + f" + (i - 1) + ";")
            .collect(Collectors.joining("\n", "formula f0 = s;\n", ""));
    String squaring =
        IntStream.range(1, 41)
            .mapToObj(i -> "const double c" + i + " = c" + (i - 1) + " * c" + (i - 1) + ";")
            .collect(Collectors.joining("\n", "const double c0 = 3;\n", ""));
    return Stream.of(
        new String[] {
          model("const double x = pow(10, 10^9);", "true"), "beyond the limit of 400,000 bits"
        },
        new String[] {
          model("", "(".repeat(100_000) + "true" + ")".repeat(100_000)), "nesting is beyond"
        },
        new String[] {model("", "!".repeat(100_000) + "true"), "nesting is beyond"},
        new String[] {model("", "s" + "^1".repeat(50_000) + ">0"), "add brackets"},
        new String[] {model(doubling, "f40>0"), "formulas written out"},
        new String[] {model(squaring, "c40>0"), "beyond the limit"},
        new String[] {model("formula a = b; formula b = a;", "true"), "cyclic"},
        new String[] {model("const int a = a + 1;", "s<a"), "cyclic"},
        new String[] {model("", "(s+2)*9223372036854775807>0"), "integer overflow"},
        new String[] {model("", "s<1e999999999"), "beyond the limit"},
        new String[] {model("", "s<" + "9".repeat(200_000)), "beyond the limit"},
        new String[] {model("global g : [0..4000000000];", "true"), "32-bit"});
  }

  @ParameterizedTest(name = "{index}: {1}")
  @MethodSource("hostile")
  void isRefused(String text, String cause) throws IOException, InterruptedException {
    Path file = Files.writeString(folder.resolve("m.pm"), text);
    Run.outcome(Run.process(List.of(), "check", file, "-p", "P=? [ F s=1 ]"))
        .assertRefused(2, "m\\.pm:\\d+:\\d+: [^\n]*" + cause);
  }

  @Test
  void aHundredThousandCommandsLoad() {
    String commands =
        IntStream.range(0, 100_000)
            .mapToObj(s -> "[] s=" + s + " -> 0.5:(s'=" + (s + 1) + ") + 0.5:true;")
            .collect(Collectors.joining("\n"));
    assertEquals(
        200_000,
        Run.check("dtmc module m s:[0..100000];\n" + commands + " endmodule", "T=? [ F s=100000 ]")
            .value());
  }

  @Test
  void aSumOfTenThousandTermsLoads() {
    String sum =
        IntStream.rangeClosed(1, 10_000).mapToObj(k -> k + "*p").collect(Collectors.joining(" + "));
    assertEquals(
        50_005_000 / 2.0,
        Run.check(
                model(
                    "const double p; rewards true : " + sum + "; endrewards",
                    "s" + "+s".repeat(10_000) + "=0"),
                "R=? [ F s=1 ]",
                "--at",
                "p=0.5")
            .value());
  }

  @Test
  void theDeepestNestingThatIsAllowedWorks() {
    int depth = Parsing.MAX_DEPTH - 10;
    assertEquals(
        1,
        Run.check(
                model("", "(s=0 | ".repeat(depth) + "false" + ")".repeat(depth)),
                "P>0 [ X ".repeat(depth) + "s=1" + " ]".repeat(depth) + " ? 1 : 0")
            .value());
  }
}
