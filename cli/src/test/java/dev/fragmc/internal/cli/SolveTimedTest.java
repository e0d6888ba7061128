package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code solve} on properties that are solved at each point, for chains whose values are known. */
class SolveTimedTest {
  /** By the time t, x counts the events of a Poisson process, up to 3. */
  private static final String ERLANG =
      "ctmc const double a; const double t; const double c; module m x:[0..3];"
          + " [] x<3 -> a:(x'=x+1); endmodule rewards \"r\" x<3:c; endrewards";

  private static final String REPAIR =
      "ctmc const double a; const double b; const double t; module m x:[0..1];"
          + " [] x=0 -> a:(x'=1); [] x=1 -> b:(x'=0); endmodule rewards x=1:1; endrewards";

  private static final String TRIALS =
      "dtmc const double p; const int k; const double b; module m x:[0..2];"
          + " [] x<2 -> p:(x'=x+1) + (1-p):true; [] x=2 -> true; endmodule"
          + " rewards \"r\" true:2; endrewards";

  @TempDir Path folder;

  private Run solve(String model, String property, String options) {
    Path result = folder.resolve("result.json");
    Run.check(model, property, "--out", result).ok();
    return Run.of(
        Stream.concat(
                Stream.of("solve", result, "--format", "json"), Stream.of(options.split(" ", -1)))
            .toArray());
  }

  private static void assertProved(double expected, Run run, String field) {
    assertFalse(run.ok().out().contains("undecided"), run.out());
    double bound = run.numbers("error_bound")[0];
    assertTrue(bound <= 2e-9 * expected, run.out());
    assertEquals(expected, run.numbers(field)[0], bound + 1e-14 * expected, run.out());
  }

  @Test
  void aPropertyThatIsOnlySampledSaysSo() {
    String warning =
        solve(ERLANG, "P=? [X[t,2*t] true]", "--for t --in 0:5 --at a=1 --require >0.1").ok().err();
    assertTrue(warning.contains("so it is only sampled"), warning);
  }

  @Test
  void aMissionTimeAndARateAreFoundForARareLoss() {
    double time = -Math.log1p(-1e-9) / 1e-12;
    assertProved(
        time, solve(ERLANG, "P<1e-9 [F<=t x=1]", "--for t --in -1:1e15 --at a=1e-12"), "high");
    assertProved(
        time, solve(ERLANG, "P>0.999999999 [G<=t x=0]", "--for a --in 0:1e6 --at t=1e-12"), "high");
  }

  @Test
  void aPeakIsFoundAlongTheTimeAndAlongTheRate() {
    double peak = 2 * Math.exp(-2);
    Run run = solve(ERLANG, "P=? [F[t,t] x=2]", "--for t --in 0:1e9 --at a=4 --max");
    assertProved(peak, run, "value");
    assertEquals(0.5, run.numbers("at")[0], 1e-4);
    assertProved(
        peak,
        solve(ERLANG, "P=? [F<=t x=2] - P=? [F<=t x=3]", "--for a --in 0:100 --at t=4 --max"),
        "value");
    // x e^-x is the same at ln 2 and at ln 4.
    Run both =
        solve(
            ERLANG,
            "P=? [F[t,t] x=1]",
            "--for a --in 0:1e3 --at t=1 --require >" + Math.log(2) / 2);
    assertProved(Math.log(2), both, "low");
    assertProved(Math.log(4), both, "high");
  }

  @Test
  void theLesserOfTwoPeaksWhereTheyCross() {
    // At t=2 both t e^-t and t^2/2 e^-t are 2 e^-2.
    Run kink =
        solve(ERLANG, "min(P=? [F[t,t] x=1], P=? [F[t,t] x=2])", "--for t --in 0:9 --at a=1 --max");
    assertFalse(kink.ok().out().contains("undecided"), kink.out());
    assertEquals(
        2 * Math.exp(-2), kink.numbers("value")[0], Math.min(1e-6, kink.numbers("error_bound")[0]));
    assertProved(
        Math.exp(-1),
        solve(ERLANG, "max(P=? [F[t,t] x=1], P=? [F[t,t] x=2])", "--for t --in 0:9 --at a=1 --max"),
        "value");
  }

  @Test
  void aStiffChainKeepsItsDigitsOverManyDecades() {
    assertProved(
        1e6 - 1e-3, solve(REPAIR, "R<1e-9 [I=t]", "--for b --in 1:1e9 --at a=1e-3,t=1e6"), "low");
    double share = 1e-3 / (1e3 + 1e-3);
    assertProved(
        share * (1e6 - 1 / (1e3 + 1e-3)),
        solve(REPAIR, "R=? [C<=t]", "--for b --in 1e3:1e9 --at a=1e-3,t=1e6 --max"),
        "value");
  }

  @Test
  void anEdgeHasTheChainsOwnValue() {
    // However slow the chain is, it gets there without earning; at 0 it never does.
    Run run = solve(ERLANG, "P>0.5 [F{\"r\"}<=t x=1]", "--for a --in -1:1 --at t=1,c=0").ok();
    assertEquals(
        List.of("0", "false"), List.of(run.fields("low").get(0), run.fields("low_closed").get(0)));
  }

  @Test
  void rewardsAndTheirBoundsMayVary() {
    String both = "P>0.5 [F<=2,{\"r\"}<=t x=1]";
    assertProved(3 * Math.log(2), solve(ERLANG, both, "--for t --in 0:9 --at a=1,c=3"), "low");
    assertProved(1 / Math.log(2), solve(ERLANG, both, "--for c --in 0:9 --at a=1,t=1"), "high");
    assertProved(3 * Math.log(2), solve(ERLANG, both, "--for a --in 0:4 --at c=3,t=1"), "low");
    assertProved(
        0.25,
        solve(
            ERLANG,
            "P=? [F{\"r\"}<=2*t x=1] - P=? [F{\"r\"}<=t x=1]",
            "--for c --in 0.1:9 --at a=1,t=1 --max"),
        "value");
  }

  @Test
  void whatIsOnlySampledIsNoRange() {
    // e^-t - e^-2t passes 3/16 between ln(4/3) and ln 4.
    Run run =
        solve(ERLANG, "P=? [X[t,2*t] x=1]", "--for t --in 0.1:5 --at a=1 --require >3/16").ok();
    assertTrue(
        run.out().matches("(?s).*\"ranges\": ?\\[\\s*].*\"undecided\".*\"found\".*"), run.out());
    assertEquals(Math.log(4.0 / 3), run.numbers("low")[1], 1e-8);
    assertEquals(Math.log(4), run.numbers("high")[1], 1e-8);
  }

  @Test
  void aJumpPastAThresholdDoesNotEqualIt() {
    String property = "P=? [F{\"r\"}<=b x=1]";
    assertProved(4, solve(TRIALS, property, "--for b --in 0:9 --at p=0.5 --require >0.6"), "low");
    Run run = solve(TRIALS, property, "--for b --in 0:9 --at p=0.5 --require =0.6").ok();
    assertTrue(run.out().matches("(?s).*\"ranges\": ?\\[\\s*].*\"undecided\".*"), run.out());
  }

  @Test
  void aRewardIsNotFollowedAllTheWayTo0() {
    // The value is 2^-floor(1/c), which takes 1/c sums.
    String model =
        "dtmc const double c; module m x:bool; [] !x -> 0.5:(x'=true) + 0.5:true; [] x -> true;"
            + " endmodule rewards \"r\" !x:c; endrewards";
    Run run =
        solve(
                model,
                "P=? [G{\"r\"}<=1 !x]",
                "--for c --in 0:2 --require >0 --epsilon 1e-2 --timeout 60")
            .ok();
    assertTrue(run.out().contains("undecided"), run.out());
    assertEquals(0.001, run.numbers("low")[0], 2e-4, run.out());
    assertEquals(2, run.numbers("high")[0], run.out());
  }

  @Test
  void aLongStepBoundIsFollowedAlongAProbability() {
    assertProved(
        -Math.expm1(Math.log(0.5) / 1e9),
        solve(TRIALS, "P>0.5 [F<=k x=1]", "--for p --in 0:1 --at k=1000000000"),
        "low");
  }

  @Test
  void anInequalityFailsAtTheOneNumberThatDoublesCannotTellApart() {
    String property = "P=? [F<=k x=1] != 1 - pow(0.5, 58)";
    Run run = solve(TRIALS, property, "--for k --in 56:62 --at p=0.5").ok();
    assertEquals(List.of("56", "59"), run.fields("low"));
    assertEquals(List.of("57", "62"), run.fields("high"));
  }

  @Test
  void anIntGetsWholeNumbers() {
    Run run = solve(TRIALS, "P<0.5 [F<=k x=1]", "--for k --in -2:1e12 --at p=1e-6").ok();
    assertEquals(List.of("0"), run.fields("low"));
    assertEquals(Math.floor(Math.log(0.5) / Math.log1p(-1e-6)), run.numbers("high")[0]);
    Run tie = solve(TRIALS, "P>=0.875 [F<=k x=1]", "--for k --in 0:50 --at p=0.5").ok();
    assertEquals(List.of("3"), tie.fields("low"));
    Run peak = solve(TRIALS, "P=? [F=k x=1]", "--for k --in 0:20 --at p=0.3 --max").ok();
    assertEquals(
        List.of("3", "0.441"), List.of(peak.fields("at").get(0), peak.fields("value").get(0)));
  }
}
