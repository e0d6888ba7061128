package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.runtime.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What check says besides one value: ranges, listings, causes, and parameters that it had to fix.
 */
class RemarksTest {
  private static final String LADDER =
      """
      dtmc
      const double p;
      module m
        rung : [0..3];
        side : [0..1];
        [] rung<2 -> p/2:(rung'=rung+1)&(side'=1) + p/2:(rung'=rung+1)&(side'=0) + 1-p:(rung'=3)&(side'=0);
        [] rung>=2 -> true;
      endmodule
      rewards rung=2 : 1; endrewards
      """;
  private static final String TOP = "P=? [ F rung=2 ]";

  @TempDir Path folder;

  @Test
  void aRangeGivesBothEndsAlsoFromASavedResult() {
    Path saved = folder.resolve("range.json");
    Run run =
        Run.check(LADDER, "filter(range, " + TOP + ", rung<2)", "--at", "p=0.5", "--out", saved)
            .ok();
    assertEquals(List.of("0.25"), run.fields("min"));
    assertEquals(List.of("0.5"), run.fields("max"));
    assertTrue(Run.of("eval", saved, "--at", "p=0.1").ok().out().contains("= [0.01, 0.1]"));
    assertThrows(
        FragmcException.class, () -> Result.load(saved).answers().get(0).valueAt(Map.of("p", 0.1)));
    assertEquals(
        0.5, Run.check(LADDER, "filter(range, " + TOP + ", rung=1)", "--const", "p=0.5").value());
  }

  @Test
  void printListsTheModelsOwnStatesThoughTheyAreLumped() {
    Run run = Run.check(LADDER, "filter(print, " + TOP + ", rung!=2)", "--at", "p=0.5");
    assertEquals(
        List.of("(rung=0, side=0)", "(rung=1, side=0)", "(rung=1, side=1)"), run.fields("state"));
    assertArrayEquals(new double[] {0.25, 0.25, 0.5, 0.5}, run.numbers("value"));
    assertEquals(
        4,
        Run.check(LADDER, "filter(printall, " + TOP + ", rung!=2)", "--at", "p=0.5")
            .fields("state")
            .size());
  }

  @Test
  void withoutAPointItListsFormulaeAndOnTheBoundaryOnlyWhatIsReached() {
    assertTrue(
        Run.withInput(LADDER, "check", "-", "-p", "filter(print, P=? [ X rung=3 ], rung=0)")
            .ok()
            .out()
            .contains("(rung=0, side=0): 1-p"));
    assertEquals(
        List.of("(rung=0, side=0)", "(rung=3, side=0)"),
        Run.check(LADDER, "filter(printall, rung)", "--at", "p=0").fields("state"));
  }

  @Test
  void aFilterOverNoStateSaysSo() {
    assertTrue(
        Run.check(LADDER, "filter(forall, false, rung=0 & side=1)")
            .ok()
            .err()
            .contains("selects no state"));
    assertEquals("", Run.check(LADDER, "filter(forall, false, rung=0)").ok().err());
  }

  @Test
  void anInfiniteRewardComesWithItsCause() {
    List<String> causes =
        Run.check(LADDER, "T=? [ F rung=2 ]; R=? [ C ]; T=? [ F rung>=2 ]")
            .ok()
            .fields("infinite_because");
    assertEquals(2, causes.size());
    assertTrue(causes.get(0).endsWith("from the state (rung=3, side=0)"), causes.get(0));
    assertTrue(causes.get(1).contains("for ever"), causes.get(1));
  }

  @Test
  void aParameterInAGuardIsFixedAtThePointAndTheOthersStay() {
    String model =
        "ctmc const double limit; const double mu; module m n:[0..9]; [] n<limit -> mu:(n'=n+1); []"
            + " n>=limit -> 1:true; endmodule";
    Path saved = folder.resolve("pinned.json");
    Run run = Run.check(model, "T=? [ F n=3 ]", "--at", "limit=2.5,mu=2", "--out", saved);
    assertEquals(1.5, run.value());
    assertTrue(run.err().contains("no formula in limit"), run.err());
    assertEquals(0.75, Run.of("eval", saved, "--at", "mu=4", "--format", "json").value());
    Run.of("eval", saved, "--at", "mu=4,limit=1").assertRefused(2, "fixed at 2.5");
    Run.check(model, "T=? [ F n=3 ]").assertRefused(2, "--at");
  }
}
