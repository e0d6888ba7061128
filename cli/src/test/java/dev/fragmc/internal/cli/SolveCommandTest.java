package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SolveCommandTest {
  private static final String COIN =
      "dtmc const double p; const double x; module m s:[0..2]; [] s=0 -> p:(s'=1) + 1-p:(s'=2); []"
          + " s=1 -> p:true + 1-p:(s'=2); [] s=2 -> true; endmodule";

  @TempDir Path folder;

  private String solve(String property, Object... options) {
    Path result = folder.resolve("result.json");
    Run.check(COIN, property, "--out", result).ok();
    return Run.of(Stream.concat(Stream.of("solve", result), Stream.of(options)).toArray())
        .ok()
        .out()
        .lines()
        .skip(1)
        .map(String::strip)
        .collect(Collectors.joining("; "));
  }

  @Test
  void theLongestPeriodOfTheBusFollowsThePapersFormula() {
    Run run =
        Run.of(
            "solve",
            EvalCommandTest.save(folder, "bus"),
            "--for",
            "T",
            "--in",
            "1000:60000",
            "--at",
            "ps=0.8",
            "--require",
            "<10000",
            "--format",
            "json");
    assertEquals(11_000 * 0.512 - 1035 * 0.64 + 855 * 0.8, run.numbers("high")[0], 1e-9);
    assertEquals(List.of("false"), run.fields("high_closed"));
  }

  @Test
  void polesAndTouchingRootsAreFound() {
    assertEquals(
        "the value is <= 0 for x = 1, and for 2 < x <= 3",
        solve(
            "(x-1)^2*(x-3)/(x-2)",
            "--for",
            "x",
            "--in",
            "0:5",
            "--at",
            "p=0.5",
            "--require",
            "<=0"));
    assertEquals(
        "least: -Infinity, approached towards x = 2; greatest: Infinity, approached towards x = 2",
        solve("1/(x-2)", "--for", "x", "--in", "0:5", "--at", "p=0.5"));
  }

  @Test
  void aThresholdIsItsOwnRequirementWithinTheValidRegion() {
    assertEquals(
        "the value is >= 0.75 for 0.75 <= p <= 1",
        solve("P>=0.75 [ F s=1 ]", "--for", "p", "--in", "-1:2"));
  }

  @Test
  void theBoundaryHasTheChainsOwnValue() {
    assertEquals(
        "the value is > 0.5 for 0 <= p < 1",
        solve("P>0.5 [ F s=2 ]", "--for", "p", "--in", "-1:2"));
    assertEquals(
        "greatest: 0.25 at p = 0.5",
        solve("P=? [ F=2 s=2 ] - P=? [ X s=2 ]", "--for", "p", "--in", "0:1", "--max"));
  }

  private String where(String property, String requirement) {
    return solve(property, "--for", "x", "--in", "0:2", "--at", "p=0.5", "--require", requirement);
  }

  @Test
  void aRootNeedNotBeADecimal() {
    assertEquals("the value is = 1 for x = 0.3333333333333333", where("3*x", "=1"));
    assertEquals("the value is <= 0 for x = 0.3333333333333333", where("(x-1/3)^2", "<=0"));
    assertEquals("the value is > 0 for 0.3333333333333333 < x <= 2", where("1/(3*x-1)", ">0"));
    assertTrue(where("x*x", "=2").startsWith("the value is = 2 for x = 1.41421356237309"));
    assertTrue(where("x*x", ">=2").endsWith(" <= x <= 2"));
    assertTrue(where("x*x", ">2").endsWith(" < x <= 2"));
    assertTrue(where("x*x", "<=2").contains("0 <= x <= 1.41"));
    assertTrue(where("x*x", "<2").contains("0 <= x < 1.41"));
  }

  @Test
  void anEdgeOfTheRegionNeedNotBeADecimal() {
    Path result = folder.resolve("edge.json");
    Run.check(
            "dtmc const double p; module m s:bool; [] !s -> 3*p:true + 1-3*p:(s'=true); endmodule",
            "P=? [ F s ]",
            "--out",
            result)
        .ok();
    String out = Run.of("solve", result, "--for", "p", "--in", "0:1", "--min").ok().out();
    assertTrue(out.contains("least: 0 at p = 0.3333333333333333"), out);
  }

  @Test
  void aFixedParameterMayLieOnTheBoundary() {
    // Where p < 1 the second state is left surely; at p = 1 it is never left.
    String scaled = "x*(1-x) + P=? [ F s=2 ]";
    assertEquals(
        "greatest: 1.25 at x = 0.5",
        solve(scaled, "--for", "x", "--in", "0:1", "--at", "p=0.5", "--max"));
    assertEquals(
        "greatest: 0.25 at x = 0.5",
        solve(scaled, "--for", "x", "--in", "0:1", "--at", "p=1", "--max"));
    assertEquals(
        "the value is >= 1.5 for 0.5 <= x <= 2",
        solve("x + P=? [ F s=2 ] >= 1.5", "--for", "x", "--in", "0:2", "--at", "p=0"));
  }

  @Test
  void aRewardMayBeFiniteOnlyOnTheBoundary() {
    Path result = folder.resolve("leak.json");
    Run.check(
            "dtmc const double p; const double leak; module m s:[0..2]; [] s=0 -> leak:(s'=2) +"
                + " (1-leak)*p:(s'=1) + (1-leak)*(1-p):true; [] s>0 -> true; endmodule",
            "T=? [ F s=1 ]",
            "--out",
            result)
        .ok();
    Object[] search = {
      "solve", result, "--for", "p", "--in", "0:1", "--require", "<=4", "--at", "leak=0"
    };
    assertTrue(Run.of(search).ok().out().contains("0.25 <= p <= 1"));
    search[search.length - 1] = "leak=0.1";
    Run.of(search).assertRefused(1, "it is Infinity");
  }

  @Test
  void fixedParametersAreNotRoundedAndAFiniteEndIsNoPole() {
    // 1-(1-p)^100 is 1e-16 - 4.95e-33, so the limit is 0.5 + 2.475e-17.
    assertEquals(
        "the value is < 5e-17 for 0 <= x < 0.5",
        solve(
            "x*(1-pow(1-p,100))",
            "--for",
            "x",
            "--in",
            "0:1",
            "--at",
            "p=1e-18",
            "--require",
            "<5e-17"));
    assertEquals(
        "least: 0.01 at x = 100; greatest: 1000000000 at x = 1e-9",
        solve("1/x", "--for", "x", "--in", "1e-9:100", "--at", "p=0.5"));
  }

  @Test
  void endsGetTheDigitsThatTellThemApart() {
    assertEquals(
        "the value is < 0 for 0.5 < x < 0.50000000000000000001",
        where("(x-0.5)*(x-0.5-1e-20)", "<0"));
  }

  @Test
  void anExtremeMayLieBeyondTheRangeOfADouble() {
    assertEquals(
        "least: 1e-800 at x = 1e-20; greatest: 1e480 at x = 1000000000000",
        solve("pow(x,40)", "--for", "x", "--in", "1e-20:1e12", "--at", "p=0.5"));
  }

  @Test
  void whatIsUndecidedIsNamedAndNotCalledSafe() {
    Path result = folder.resolve("touch.json");
    Run.check(COIN, "(x-pow(2,0.5))^2", "--out", result).ok();
    Object[] search = {
      "solve",
      result,
      "--for",
      "x",
      "--in",
      "0:2",
      "--at",
      "p=0.5",
      "--require",
      ">0",
      "--format",
      "text"
    };
    Run text = Run.of(search).ok();
    assertTrue(text.out().contains("undecided: whether it is > 0 for 1.41421356"), text.out());
    assertTrue(text.err().contains("is undecided on part of the line"), text.err());
    search[search.length - 1] = "json";
    Run json = Run.of(search).ok();
    assertTrue(json.out().contains("\"undecided\""), json.out());
    double[] lows = json.numbers("low");
    double[] highs = json.numbers("high");
    assertEquals(3, lows.length);
    assertTrue(highs[0] < Math.sqrt(2) && Math.sqrt(2) < lows[1]);
    assertArrayEquals(new double[] {highs[0], lows[1]}, new double[] {lows[2], highs[2]});
  }
}
