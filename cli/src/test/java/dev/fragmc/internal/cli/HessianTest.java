package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.runtime.Answer;
import dev.fragmc.runtime.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HessianTest {
  private static final String RETRY =
      "dtmc const double p; const double r; module m x:[0..3];"
          + " [] x=0 -> p:(x'=2) + 1-p:(x'=1); [] x=1 -> r:(x'=0) + 1-r:(x'=3); [] x>1 -> true;"
          + " endmodule rewards x=0 : p; endrewards";

  private static final String SUCCESS = "P=? [ F x=2 ]";

  @TempDir Path folder;

  /** The entries pp, pr, rp and rr of p/d, where d = 1-r(1-p). */
  private static double[] expected(double p, double r) {
    double cube = Math.pow(1 - r * (1 - p), 3);
    double mixed = (1 - r - 2 * p + p * r) / cube;
    return new double[] {-2 * r * (1 - r) / cube, mixed, mixed, 2 * p * (1 - p) * (1 - p) / cube};
  }

  private static double[] entries(Map<String, Map<String, Double>> hessian) {
    return hessian.values().stream()
        .flatMap(row -> row.values().stream())
        .mapToDouble(entry -> entry)
        .toArray();
  }

  private static double[] entries(Run run) {
    return Pattern.compile("\": (-?\\d[^,}\\s]*)")
        .matcher(run.ok().out().split("\"hessian\": ", -1)[1].split("}\\s*}", -1)[0])
        .results()
        .mapToDouble(match -> Double.parseDouble(match.group(1)))
        .toArray();
  }

  private Path save(String model, String properties, Object... options) {
    Path saved = folder.resolve("result.json");
    Run.check(
            model,
            properties,
            Stream.concat(Stream.of("--out", saved), Stream.of(options)).toArray())
        .ok();
    return saved;
  }

  /** The reward is p for each attempt, which comes to the probability of success. */
  @ParameterizedTest
  @ValueSource(strings = {"--solver=elimination", "--solver=numeric", "--solver=numeric --alpha=2"})
  void closedFormsAndCoresGiveThem(String options) {
    for (String property : List.of(SUCCESS, "R=? [ F x>1 ]", "P>0.5 [ F x=2 ]")) {
      for (double p : new double[] {0.3, 0.9999}) {
        Run run =
            Run.check(
                RETRY,
                property,
                (Object[]) (options + " --hessian --at=r=0.6,p=" + p).split(" ", -1));
        assertArrayEquals(expected(p, 0.6), entries(run), 1e-12, property);
      }
    }
  }

  /** A queue with three places is empty for the share 1/d of the time, where d = 1+a+a². */
  @Test
  void aFormulaOverALongRunAverageInACoreHasThem() {
    String queue =
        "ctmc const double a; module m x:[0..2]; [] x<2 -> a:(x'=x+1); [] x>0 -> 1:(x'=x-1);"
            + " endmodule";
    Answer answer =
        Result.load(save(queue, "S=? [ x=0 ] * S=? [ x=0 ] / a", "--solver=numeric"))
            .answers()
            .get(0);
    // The logarithm of 1/(a d²) has the derivatives -1/a - 2d'/d and 1/a² - 2d''/d + 2(d'/d)².
    double slope = -0.5 - 10 / 7.0;
    double bend = 0.25 - 4 / 7.0 + 50 / 49.0;
    assertArrayEquals(
        new double[] {(slope * slope + bend) / 98},
        entries(answer.hessianAt(Map.of("a", 2))),
        1e-12);
    Run exported = Run.of("export", folder.resolve("result.json"), "--lang=c", "--hessian");
    exported.assertRefused(1, "numeric core, so it is exported without second derivatives");
    assertTrue(exported.out().contains("_gradient("));
  }

  @Test
  void textTellsHowFarADerivativeHolds() {
    Run run =
        Run.withInput(RETRY, "check", "-", "-p", SUCCESS, "--at=p=0.5,r=0.5", "--hessian").ok();
    // The derivative by p is 8/9, and changes at the rates -32/27 and -16/27.
    assertTrue(
        run.out().matches("(?s).*\n +p +-1.18518518519 +0.075 +r +-0.592592592593 +0.15\n.*"),
        run.out());
  }

  @Test
  void rowsHaveAColumnForEachPairAndReachAContinuousBoundary() {
    Path saved = save(RETRY, '"' + "s\": " + SUCCESS);
    List<String> lines =
        Run.of("eval", saved, "--at=p=0.5:0.5:1,r=0.25", "--hessian", "--format=csv")
            .ok()
            .out()
            .lines()
            .toList();
    assertEquals(
        "p,s,d s / d p,d s / d r,d2 s / d p d p,d2 s / d p d r,d2 s / d r d r,error", lines.get(0));
    for (int row = 1; row <= 2; row++) {
      double[] cells =
          Stream.of(lines.get(row).split(",", -1))
              .limit(7)
              .mapToDouble(Double::parseDouble)
              .toArray();
      assertArrayEquals(
          expected(row / 2.0, 0.25), new double[] {cells[4], cells[5], cells[5], cells[6]}, 1e-14);
    }
    Run named = Run.of("eval", saved, "--at=p=0.5,r=0.25", "--hessian-for=r", "--format=json");
    assertArrayEquals(new double[] {expected(0.5, 0.25)[3]}, entries(named), 1e-14);
    Run.of("eval", saved, "--at=*=0.5", "--hessian-for=s")
        .assertRefused(2, "--hessian-for: 's' is not a parameter");
  }

  @Test
  void whatHasNoneKeepsItsValueAndGradient() {
    String timed = "ctmc const double a; module m x:bool; [] !x -> a:(x'=true); endmodule";
    Run run = Run.check(timed, "P=? [ F<=1 x ]", "--at=a=2", "--hessian");
    run.assertRefused(1, "second derivatives need a closed form or a numeric core");
    assertEquals(1 - Math.exp(-2), Double.parseDouble(run.fields("value").get(0)), 1e-9);
    assertEquals(Math.exp(-2), Double.parseDouble(run.fields("a").get(1)), 1e-8);

    Run boundary = Run.check(RETRY, SUCCESS, "--at=p=1,r=0.5", "--hessian", "--solver=numeric");
    boundary.assertRefused(1, "no second derivatives at this point, where a transition vanishes");
    Run.check(RETRY, SUCCESS, "--hessian").assertRefused(2, "--hessian needs a point");
  }

  /** The product of 201 probabilities has the mixed derivatives value/(pi pj), and no others. */
  @Test
  void manyParametersGetSomeOrNeedNames() {
    StringBuilder constants = new StringBuilder("dtmc ");
    StringBuilder commands =
        new StringBuilder("module m x:[0..202] init 1; [] x=0 | x=202 -> true;");
    for (int i = 1; i <= 201; i++) {
      constants.append("const double p" + i + ";");
      commands.append("[] x=#-> p#:(x'=x+1) + 1-p#:(x'=0);".replace("#", Integer.toString(i)));
    }
    Path saved = save(constants + " " + commands + " endmodule", "P=? [ F x=202 ]");
    Run run = Run.of("eval", saved, "--at=*=0.99,p77=0.5", "--hessian", "--format=json");
    assertTrue(run.err().contains("the 20 with the largest derivatives"), run.err());
    assertEquals(400, entries(run).length);
    assertEquals(0, entries(run)[0]);
    assertEquals(Math.pow(0.99, 199), entries(run)[1], 1e-13);
    Run.of("eval", saved, "--at=*=0.5", "--hessian", "--format=csv")
        .assertRefused(2, "40,401 second derivatives.*--hessian-for");

    Answer answer = Result.load(saved).answers().get(0);
    double mixed = Math.pow(0.5, 199);
    assertArrayEquals(
        new double[] {0, mixed, mixed, 0},
        entries(answer.hessianAt(Map.of("*", 0.5), "p9", "p200")));
    assertThrows(FragmcException.class, () -> answer.hessianAt(Map.of("*", 0.5)));
  }

  @Test
  void exportedCodeHasThem() throws IOException, InterruptedException {
    Path saved = save(RETRY, SUCCESS);
    Run.of("export", saved, "--hessian", "--lang=python", "--out", folder.resolve("model.py")).ok();
    Run.of("export", saved, "--hessian", "--lang=c", "--out", folder.resolve("model.c")).ok();
    String script =
        "import model; h = model.property1_hessian(0.3, 0.6); print(*[h[a][b] for a in 'pr' for b"
            + " in 'pr'])";
    Files.writeString(
        folder.resolve("main.c"),
        """
        #include <stdio.h>
        #include "model.c"
        int main(void) {
          double x[] = {0.3, 0.6}, h[4];
          model_property1_hessian(x, h);
          printf("%.17g %.17g %.17g %.17g", h[0], h[1], h[2], h[3]);
        }
        """);
    Tools.run(folder, "gcc", "-std=c99", "-Wall", "-Werror", "main.c", "-o", "main");
    for (String output :
        List.of(
            Tools.run(folder, "python3", "-c", script),
            Tools.run(folder, folder.resolve("main").toString()))) {
      assertArrayEquals(
          expected(0.3, 0.6),
          Stream.of(output.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
          1e-13);
    }
  }
}
