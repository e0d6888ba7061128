package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.runtime.Result;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code *}, {@code --at-file} and {@code check --gradient}. */
class PointOptionsTest {
  /** The goal is reached with probability a*b*c. */
  private static final String SERIES =
      "dtmc const double a; const double b; const double c; module m x:[0..4];"
          + " [] x=0 -> a:(x'=1) + 1-a:(x'=4); [] x=1 -> b:(x'=2) + 1-b:(x'=4);"
          + " [] x=2 -> c:(x'=3) + 1-c:(x'=4); [] x>2 -> true; endmodule";

  private static final String GOAL = "P=? [ F x=3 ]";

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("point.txt"), text);
  }

  @Test
  void namesGoBeforeStarsAndAtBeforeTheFile() throws IOException {
    Path file = folder.resolve("wide.txt");
    Files.writeString(file, "\ufeffa=0.5\r\nb=0.25\r\n*=0.1\r\n", StandardCharsets.UTF_16LE);
    assertEquals(0.0125, Run.check(SERIES, GOAL, "--at-file", file).value());
    assertEquals(0.05, Run.check(SERIES, GOAL, "--at-file", file, "--at", "*=0.2,b=0.5").value());
  }

  @Test
  void faultsNameTheirPlace() throws IOException {
    Run.check(SERIES, GOAL, "--at-file", file("*=0.5\nd=1"))
        .assertRefused(2, "point.txt:2: 'd' is not a parameter");
    Run.check(SERIES, GOAL, "--at", "*=half").assertRefused(2, "--at: the value of \\* must be");
    Run.check(SERIES, GOAL, "--at", "*=0:0.5:1").assertRefused(2, "\\* takes one value");
    Run.check(SERIES, GOAL, "--gradient").assertRefused(2, "--gradient needs a point");
    Run.check(SERIES, GOAL, "--at-file", "-").assertRefused(2, "only one of --at-file");
    Path file = file("*=0.5");
    Run.check(SERIES, GOAL, "--at-file", file, "--out", file).assertRefused(2, "is an input");
    assertEquals("*=0.5", Files.readString(file));
  }

  @Test
  void aStarFixesAParameterInAGuard() {
    String guarded = SERIES.replace("[] x=2 ->", "[] x=2 & a>0.3 ->");
    assertEquals(0.125, Run.check(guarded, GOAL, "--at", "*=0.5").value());
    assertEquals(0, Run.check(guarded, GOAL, "--at", "*=0.25").value());
  }

  @Test
  void aStarFillsOnlyWhatNothingElseGives() throws IOException {
    Path saved = folder.resolve("saved.json");
    Run.check(SERIES, GOAL, "--at", "*=0.5", "--gradient", "--out", saved).ok();
    assertArrayEquals(
        new double[] {0.0625, 0.1875},
        Run.of("eval", saved, "--at", "*=0.5,b=0.25:0.5:0.75", "--format", "json")
            .numbers("value"));
    Path file = file("*=0.5");
    assertEquals(
        0.0625,
        Run.withInput(
                "c\n0.25\n", "eval", saved, "--points", "-", "--at-file", file, "--format=json")
            .value());
    assertEquals(
        0.25,
        Run.of("solve", saved, "--for=a", "--in=0:1", "--at-file", file, "--max", "--format=json")
            .value());
    assertEquals(0.25, Result.load(saved).answer("1").valueAt(Map.of("*", 0.5, "c", 1)));
    Run bound = Run.withInput(SERIES, "bound", "-", "-p", GOAL, "--at-file", file).ok();
    assertTrue(bound.out().contains("0.125"), bound.out());
  }

  @Test
  void checkGivesTheGradient() {
    Run run = Run.check(SERIES, GOAL, "--at", "a=0.5,b=0.25,c=0.125", "--gradient");
    // Each name stands first under "point", and then under "gradient".
    assertArrayEquals(new double[] {0.5, 0.03125}, run.numbers("a"));
    assertArrayEquals(new double[] {0.125, 0.125}, run.numbers("c"));
  }

  @Test
  void aLongTableIsCutUnlessItIsWantedInFull() {
    StringBuilder constants = new StringBuilder();
    StringBuilder rewards = new StringBuilder();
    for (int i = 1; i <= 30; i++) {
      constants.append(" const double t").append(i).append(';');
      rewards.append(" x=0 : ").append(i).append("*t").append(i).append(';');
    }
    String model =
        "dtmc"
            + constants
            + " module m x:[0..1]; [] true -> (x'=1); endmodule rewards"
            + rewards
            + " endrewards";
    String property = "R=? [ F x=1 ]";
    String cut = Run.withInput(model, "check", "-", "-p", property, "--at=*=1", "--gradient").out();
    assertTrue(cut.matches("(?s).*\n  t30 +30 .*\n  t11 +11 .*\\(10 more; --full.*"), cut);
    assertFalse(cut.contains("\n  t10 "), cut);
    assertTrue(
        Run.withInput(model, "check", "-", "-p", property, "--at=*=1", "--gradient", "--full")
            .out()
            .contains("\n  t1 "));
  }
}
