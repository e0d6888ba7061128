package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code solve} on results of the numeric engine, for chains whose values are known. */
class SolveCoreTest {
  /** A gambler's ruin, in which with r a loss is final. */
  private static final String WALK =
      "dtmc const double p; const double r; module m x:[0..N] init N-60; [] x>0 & x<N -> p:(x'=x+1)"
          + " + (1-p)*(1-r):(x'=x-1) + (1-p)*r:(x'=0); [] x=0 | x=N -> true; endmodule"
          + " rewards true:1; endrewards";

  private static final String QUEUE =
      "ctmc const double a; const double c; module m x:[0..150]; [] x<150 -> a:(x'=x+1);"
          + " [] x>0 -> 1:(x'=x-1); endmodule";

  @TempDir Path folder;

  private Path save(String model, String property, String... options) {
    Path result = folder.resolve("result.json");
    Stream<Object> numeric = Stream.of("--solver", "numeric", "--out", result);
    Run.check(model, property, Stream.concat(numeric, Stream.of(options)).toArray()).ok();
    return result;
  }

  private static Run solve(Path result, String options) {
    return Run.of(
        Stream.concat(
                Stream.of("solve", result, "--format", "json"), Stream.of(options.split(" ", -1)))
            .toArray());
  }

  private static void assertProved(double expected, Run run, String field, double widest) {
    assertFalse(run.out().contains("undecided"), run.out());
    double bound = run.numbers("error_bound")[0];
    assertTrue(bound <= widest, run.out());
    assertEquals(expected, run.numbers(field)[0], bound + Math.ulp(expected), run.out());
  }

  @Test
  void aLineOnWhichATransitionVanishesGetsACoreOfItsOwn() {
    Path result = save(WALK.replace("N", "120"), "R=? [F x=0 | x=120]");
    assertProved(3600, solve(result, "--for p --in -1:2 --at r=0 --max"), "value", 1e-5);
    assertProved(60, solve(result, "--for p --in 0:1 --at r=0 --min"), "value", 1e-6);
  }

  @Test
  void stagesThatUseEarlierResultsAreEnclosed() {
    Path result = save(WALK.replace("N", "120"), "P>=0.5 [F x=120]", "--alpha", "3");
    Run run = solve(result, "--for p --in 0:1 --at r=1");
    assertProved(Math.pow(0.5, 1.0 / 60), run, "low", 2e-9);
    assertEquals(List.of("true"), run.fields("high_closed"));
    // At p=1/2 the chance of a win has the characteristic roots 1 +- sqrt(r).
    double win = 1 / (Math.pow(1.01, 60) + Math.pow(0.99, 60));
    assertProved(0.5, solve(result, "--for p --in 0:1 --at r=1e-4 --require >" + win), "low", 1e-9);
  }

  @Test
  void aRareAverageKeepsItsRelativeAccuracy() {
    Path result = save(QUEUE, "S=? [x=150]");
    double full = Math.pow(0.5, 151);
    assertProved(full, solve(result, "--for a --in 0.5:0.6 --min"), "value", 2e-9 * full);
    assertProved(0.5, solve(result, "--for a --in 0.45:0.6 --require >" + full), "low", 1e-9);
    assertProved(
        full, solve(result, "--for a --in 0.5:0.6 --min --epsilon 1e-12"), "value", 1e-11 * full);
  }

  @Test
  void aPoleAtAnEdgeIsPassed() {
    Path result =
        save(
            "dtmc const double p; module m x:[0..150]; [] x<150 -> p:(x'=x+1) + 1-p:true;"
                + " [] x=150 -> true; endmodule rewards true:1; endrewards",
            "R=? [F x=150]",
            "--no-lump");
    assertProved(0.15, solve(result, "--for p --in 0:1 --require <1000"), "low", 1e-9);
    assertEquals(List.of("Infinity"), solve(result, "--for p --in 0:1 --max").fields("value"));
  }

  @Test
  void aPoleOrATouchIsNoCrossing() {
    Path result = save(QUEUE, "1/(S=? [x=0] - 0.5); pow(S=? [x=0] - 0.5, 2)");
    Run run = solve(result, "--for a --in 0.3:0.6 --require =0").ok();
    assertEquals(
        List.of(0.5, 0.5),
        Arrays.stream(run.numbers("low")).map(x -> Math.rint(x * 1e4) / 1e4).boxed().toList());
    assertEquals(2, Pattern.compile("\"ranges\": \\[\\s*]").matcher(run.out()).results().count());
  }

  @Test
  void aSmallChainIsSearchedExactly() {
    Path result = save(WALK.replace("N", "62"), "P=? [F x=62]");
    Run run = solve(result, "--for p --in 0:1 --at r=0 --require >=1/31");
    assertEquals(List.of("0.5"), run.fields("low"));
    assertEquals(List.of(), run.fields("error_bound"));
  }

  @Test
  void constantsFromTheNumericEngineGiveABound() {
    Path result = save(QUEUE, "c*(1-c)*S=? [x=0]", "--const", "a=1");
    assertProved(0.25 / 151, solve(result, "--for c --in 0:1 --max"), "value", 1e-11);
  }

  @Test
  void aLineOutsideTheRegionOrWithAMissingParameterIsRefused() {
    Path result = save(WALK.replace("N", "120"), "P=? [F x=120]");
    assertTrue(solve(result, "--for p --in 2:3 --at r=0.5").err().contains("outside the valid"));
    assertTrue(solve(result, "--for p --in 0:1").err().contains(" r"));
  }
}
