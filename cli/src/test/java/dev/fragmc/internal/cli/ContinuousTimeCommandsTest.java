package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContinuousTimeCommandsTest {
  private static final String DECAY =
      "ctmc const double a; const double t; module m s:bool; [] !s -> a:(s'=true); endmodule"
          + " rewards \"r\" !s : 2; endrewards";

  @TempDir Path folder;

  @Test
  void theDetailedTmrLumpsToFiveStatesAndHasAFormula() {
    Run run =
        Run.of(
            "check",
            Run.model("tmr-detailed.sm"),
            Run.model("tmr.props"),
            "--at",
            "lambda=0.01,mu=1,nu=0.001,delta=0.2,t=10",
            "--format",
            "json");
    assertEquals(List.of("5"), run.fields("lumped_states"));
    // From PRISM -exact, on tmr.sm.
    assertEquals(0.9944409712051897, run.value(), 1e-14);
    assertTrue(
        Stream.of("lambda", "mu", "nu", "delta")
            .allMatch(
                rate -> (run.fields("expression") + run.fields("formula").get(0)).contains(rate)));
    assertArrayEquals(
        run.numbers("value"),
        Run.of(
                "check",
                Run.model("tmr.sm"),
                Run.model("tmr.props"),
                "--at",
                "lambda=0.01,mu=1,nu=0.001,delta=0.2,t=10",
                "--format",
                "json",
                "--solver",
                "rational",
                "--alpha",
                2)
            .numbers("value"),
        1e-10);
  }

  @Test
  void aSavedResultIsSweptAndDifferentiated() {
    Path result = folder.resolve("decay.json");
    Run.check(DECAY, "P=? [ F<=t s ]; R=? [ C<=t ]; P=? [ F<=9,{\"r\"}<=t s ]", "--out", result)
        .ok();
    double[] sweep =
        Run.of("eval", result, "-p", 1, "--at", "a=3,t=5:-0.5:0", "--format", "json")
            .numbers("value");
    assertArrayEquals(
        IntStream.rangeClosed(0, 10).mapToDouble(i -> -Math.expm1(-3 * (5 - i / 2.0))).toArray(),
        sweep,
        1e-10);
    Run run = Run.of("eval", result, "--at", "a=3,t=0.5", "--gradient", "--format", "json");
    double survival = Math.exp(-1.5);
    assertArrayEquals(
        new double[] {
          3, 0.5 * survival, (3 * survival - 2 * (1 - survival)) / 9, 0.25 * Math.exp(-0.75)
        },
        run.numbers("a"),
        1e-7);
    assertArrayEquals(
        new double[] {0.5, 3 * survival, 2 * survival, 1.5 * Math.exp(-0.75)},
        run.numbers("t"),
        1e-7);
  }

  @Test
  void theStatedErrorBoundHolds() {
    for (double epsilon : new double[] {1e-2, 1e-5, 1e-12}) {
      Run run =
          Run.check(
              "ctmc module m s:[0..2]; [] s<2 -> 1+s:(s'=s+1); endmodule",
              "P=? [ F<=1 s=2 ]",
              "--epsilon",
              epsilon);
      assertEquals(Math.pow(-Math.expm1(-1), 2), run.value(), run.numbers("error_bound")[0]);
      assertTrue(run.numbers("error_bound")[0] <= epsilon);
    }
  }

  @Test
  void theApproximationsSayThatTheyHaveNoBound() {
    for (String method : List.of("erlang", "discretisation")) {
      Run run = Run.check(DECAY, "P=? [ F<=9,{\"r\"}<=1 s ]", "--at", "a=3", "--csrl", method);
      assertEquals(-Math.expm1(-1.5), run.value(), 1e-2);
      assertEquals(List.of("none"), run.fields("error_bound"));
    }
  }

  @Test
  void aLongUniformisationObeysTheTimeout() {
    Run.check(
            "ctmc module m s:[0..2]; [] s<2 -> 1e6:(s'=1-s) + s*1e-9:(s'=2); endmodule"
                + " module clock k:[0..599]; [] s<2 -> (k'=mod(k+1,600)); endmodule",
            "P=? [ F<=1e9 s=2 & k=0 ]",
            "--timeout",
            1)
        .assertRefused(3, "while uniformising");
  }
}
