package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
  private static final String COIN =
      "dtmc const double p; module m s:[0..2]; [] s=0 -> p:(s'=1) + 1-p:(s'=2); endmodule";

  @Test
  void anUnsupportedPropertyDoesNotStopTheOthers() {
    Run run = Run.check(COIN, "T=? [ F G s=1 ]; P=? [ F s=2 ]");
    assertEquals(1, run.exit());
    assertEquals("unsupported", run.fields("kind").get(0));
    assertEquals(List.of("1-p"), run.fields("formula"));
    assertTrue(run.err().contains("2 deadlock states"), run.err());
  }

  @Test
  void untilIsAnsweredFromFragments() {
    Run run =
        Run.of(
                "check",
                Run.model("fx.pm"),
                "-p",
                "P=? [ !\"alarm\" U \"success\" ]",
                "--alpha",
                5,
                "--format",
                "json")
            .ok();
    assertTrue(run.numbers("fragments")[0] >= 3, run.out());
    assertTrue(
        run.fields("name").stream().anyMatch(name -> name.matches("f\\d+_to_f\\d+")), run.out());
  }

  @Test
  void betaDecidesWhetherToFragment() {
    assertEquals(0, Run.check(COIN, "P=? [ F s=1 ]", "--beta", 1).numbers("alpha")[0]);
    assertTrue(Run.check(COIN, "P=? [ F s=1 ]", "--beta", 0).numbers("alpha")[0] > 0);
  }

  @Test
  void aLongSystemIsSummarisedUnlessAskedFor() {
    String walk =
        "dtmc const double p; module m s:[0..300] init 150; [] s>0 & s<300 -> p*s/300:(s'=s+1) +"
            + " 1-p*s/300:(s'=s-1); endmodule";
    String brief = Run.withInput(walk, "check", "-", "-p", "P=? [ F s=0 ]").ok().out();
    assertTrue(brief.contains("--full") && brief.lines().count() < 30, brief);
    assertTrue(
        Run.withInput(walk, "check", "-", "-p", "P=? [ F s=0 ]", "--full").out().lines().count()
            > 200);
  }

  @Test
  void conditionsAreReported() {
    String open =
        "dtmc const double p; const double q; module m s:[0..2]; [] s=0 -> p:(s'=1) + q:(s'=2);"
            + " endmodule";
    assertTrue(Run.check(open, "P=? [ F s=1 ]").ok().out().contains("\"conditions\": [\"p+q=1\"]"));
  }

  @Test
  void aFileThatGoesWithATraIsNoModel(@TempDir Path files) throws IOException {
    Path labels = Files.writeString(files.resolve("m.lab"), "0=\"init\"\n0: 0\n");
    Path transitions = Files.writeString(files.resolve("m.tra"), "dtmc\n0 0 1\n");
    String advice = "m.lab is only a part of a model; name the .tra";
    Run.of("check", labels, "-p", "true").assertRefused(2, advice);
    Run.of("check", transitions, labels).assertRefused(2, advice);
  }

  @Test
  void aMisspeltOptionGetsASuggestion() {
    Run.check(COIN, "true", "--alhpa", 3).assertRefused(2, "did you mean '--alpha'");
  }
}
