package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Rational;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BoundCommandTest {
  /**
   * Fails after n successes in a row, each of probability p: after (p^-n - 1)/(1-p) steps on
   * average.
   */
  private static final String STREAK =
      "dtmc const double p; const int n; module m s:[0..n]; [] s<n -> p:(s'=s+1) + 1-p:(s'=0);"
          + " endmodule rewards true : 1; endrewards";

  private static final String TIME = "R=? [ F s=n ]";

  @TempDir Path folder;

  private static Run bound(String model, String property, Object... options) {
    return Run.withInput(
        model,
        Stream.concat(
                Stream.of("bound", "-", "-p", property, "--format", "json"), Stream.of(options))
            .toArray());
  }

  @Test
  void aBoundBeyondTheRangeOfADoubleIsSoundAndTight() {
    Run run = bound(STREAK, TIME, "--const", "p=0.1,n=1000").ok();
    Rational exact = Rational.of(10).pow(1000).subtract(Rational.ONE).divide(Rational.of(9, 10));
    double ratio = Rational.parse(run.fields("lower").get(0)).divide(exact).doubleValue();
    assertTrue(ratio <= 1 && ratio > 1 - 1e-9, run.out());
    assertEquals(List.of("true"), run.fields("complete"));
  }

  @Test
  void theInferredInvariantIsSeededAndCanBeGivenBack() {
    Object[] tandem = {
      "bound",
      Run.model("tandem.sm"),
      "--const",
      "c=100000",
      "-p",
      "R=? [ F \"fail\" ]",
      "--format",
      "json"
    };
    Function<List<Object>, Run> run =
        options -> Run.of(Stream.concat(Stream.of(tandem), options.stream()).toArray()).ok();
    Run inferred = run.apply(List.of("--traces", 20, "--length", 500, "--seed", 7));
    assertEquals(
        inferred.out(), run.apply(List.of("--traces", 20, "--length", 500, "--seed", 7)).out());
    assertTrue(
        inferred.fields("invariant").get(0).matches("first<=\\d+ & second<=\\d+"), inferred.out());
    assertEquals(
        inferred.out(),
        run.apply(List.of("--invariant", inferred.fields("invariant").get(0))).out());
  }

  @Test
  void relationsBetweenVariablesAreInferred() {
    String model =
        "dtmc module m x:[0..9]; y:[0..9]; [] true -> 0.4:(x'=min(9,x+1)) + 0.4:(y'=min(x,y+1)) +"
            + " 0.2:(x'=0)&(y'=0); endmodule";
    assertEquals(
        List.of("x>=y"), bound(model, "P=? [ F false ]", "--traces", 200).ok().fields("invariant"));
  }

  @Test
  void withParametersTheBoundIsAFormulaForEveryPoint() {
    Path result = folder.resolve("bound.json");
    assertEquals(
        2046,
        bound(
                STREAK,
                TIME,
                "--const",
                "n=1000000",
                "--at",
                "p=0.5",
                "--max-states",
                10,
                "--out",
                result)
            .numbers("lower")[0],
        1e-6);
    assertArrayEquals(
        new double[] {(Math.pow(4, 10) - 1) / 0.75, 10},
        Run.of("eval", result, "--at", "p=0.25:0.75:1", "--format", "json").numbers("value"),
        1e-6);
  }

  @Test
  void whatWouldBreakTheBoundIsRefused() {
    bound(STREAK, TIME, "--const", "p=0.5,n=9", "--invariant", "s>0")
        .assertRefused(2, "false in the initial state");
    bound(
            STREAK.replace("true : 1", "true : 500-s"),
            TIME,
            "--const",
            "p=0.5,n=1000",
            "--max-states",
            5)
        .assertRefused(2, "negative where s=501");
    bound(STREAK.replace("true : 1", "s>0 : s*s-1"), TIME, "--const", "p=0.5,n=100000000")
        .assertRefused(2, "max\\(0");
    bound(STREAK, "P=? [ F<=3 s=n ]", "--const", "p=0.5,n=9").assertRefused(1, "use check");
  }

  @Test
  void theBestBoundSurvivesEveryLimit() throws Exception {
    Object[] tandem = {
      "bound",
      Run.model("tandem.sm"),
      "--const",
      "c=100000",
      "-p",
      "R=? [ F \"fail\" ]",
      "--format",
      "json",
      "--csv",
      folder.resolve("b.csv"),
      "--plot",
      folder.resolve("b.svg")
    };
    Run timed = Run.of(Stream.concat(Stream.of(tandem), Stream.of("--time", 0.5)).toArray()).ok();
    assertEquals(List.of("time"), timed.fields("stopped_by"));
    assertTrue(Files.readString(folder.resolve("b.csv")).contains(timed.fields("lower").get(0)));
    assertEquals(
        "svg", ExperimentsTest.xml(folder.resolve("b.svg")).getDocumentElement().getTagName());
    Run starved =
        Run.outcome(
            Run.process(
                List.of(), Stream.concat(Stream.of(tandem), Stream.of("--time", 600)).toArray()));
    assertEquals(List.of("memory"), starved.ok().fields("stopped_by"));
    assertTrue(starved.numbers("lower")[0] > 1e15);
    Process process = Run.process(List.of(), tandem).start();
    process.errorReader().readLine();
    process.toHandle().destroy();
    assertTrue(
        new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
            .contains("\"stopped_by\": \"interrupted\""));
    assertEquals(0, process.waitFor());
  }

  @Test
  void aFormulaRefusesAPointWithNegativeRewardsInTheUnexploredPart() {
    Path result = folder.resolve("signs.json");
    for (String reward : List.of("c", "s*c", "s+20*c-20")) {
      bound(
              "dtmc const double c; module m s:[0..40]; [] s<40 -> (s'=s+1); endmodule rewards"
                  + " s<20:1; s>=20:"
                  + reward
                  + "; endrewards",
              "R=? [ F s=40 ]",
              "--at",
              "c=1",
              "--max-states",
              10,
              "--out",
              result)
          .ok();
      assertEquals(10, Run.of("eval", result, "--at", "c=2", "--format", "json").value(), 1e-9);
      assertTrue(
          Run.of("eval", result, "--at", "c=-1").err().contains("which is negative"), reward);
    }
  }
}
