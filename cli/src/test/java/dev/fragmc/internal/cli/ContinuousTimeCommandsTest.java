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

  /** After its one jump, at T, the reward until time t is t + (w - 1) T. */
  private static final String SLOWING =
      "ctmc const double w; const double t; const double x; module m s:bool;"
          + " [] !s -> 1:(s'=true); endmodule rewards \"r\" !s : w; s : 1; endrewards";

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
  void thePerformabilityDistributionIsSavedAndDifferentiated() {
    Path result = folder.resolve("slowing.json");
    Run.check(SLOWING, "P=? [ F[t,t],{\"r\"}<=x true ]", "--out", result).ok();
    Run run = Run.of("eval", result, "--at", "w=2,t=3,x=5", "--gradient", "--format", "json");
    double tail = Math.exp(-2);
    assertEquals(1 - tail, run.value(), run.numbers("error_bound")[0]);
    assertArrayEquals(new double[] {2, -2 * tail}, run.numbers("w"), 1e-8);
    assertArrayEquals(new double[] {3, -tail}, run.numbers("t"), 1e-8);
    assertArrayEquals(new double[] {5, tail}, run.numbers("x"), 1e-8);
    Run.of("eval", result, "--at", "w=2,t=3,x=6", "--gradient")
        .assertRefused(1, "a jump or a corner");
    Run.of("eval", result, "--at", "w=2,t=3,x=5", "--csrl", "erlang")
        .assertRefused(1, "only upper bounds");
  }

  @Test
  void aTieOfRewardAndTimeIsDecidedExactly() {
    // In doubles, 3 * 0.1 is more than 0.3.
    String properties =
        "P=? [ F=t,{\"r\"}<x true ]; P=? [ F=t,{\"r\"}<=x true ];"
            + " P=? [ F>t,<=1,{\"r\"}<=x !s ]; P=? [ F>=t,<=1,{\"r\"}<=x !s ];"
            + " P=? [ F<=1 P<=0 [ F=t,{\"r\"}>=x true ] ]";
    assertArrayEquals(
        new double[] {-Math.expm1(-0.1), 1, 0, Math.exp(-0.1), -Math.expm1(-1)},
        Run.check(SLOWING, properties, "--at", "w=3,t=0.1,x=0.3").numbers("value"),
        1e-10);
  }

  @Test
  void tooManyJumpsForTheMemoryAreRefusedAtOnce() {
    Run.check(SLOWING, "P=? [ F[t,t],{\"r\"}<=x true ]", "--at", "w=2,t=9e8,x=1e9")
        .assertRefused(3, "MiB, for");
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
