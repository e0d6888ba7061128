package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConfidenceCommandTest {
  private static final String HEADER = "parameter,count,trials\n";

  private static Run retry(String counts, String property, Object... options) {
    Stream<Object> start =
        Stream.of(
            "confidence",
            Run.model("retry.pm"),
            "-p",
            property,
            "--counts",
            "-",
            "--format",
            "json");
    return Run.withInput(HEADER + counts, Stream.concat(start, Stream.of(options)).toArray());
  }

  /** With no failure in n trials, the lower end solves p^n = tail. */
  @Test
  void noFailureIsOrdinary() {
    Run run =
        retry("p,40,40\np,60,60\n", "P>=0.9 [ F \"done\" ]", "--at", "r=0.5", "--level", "0.9");
    double p = Math.pow(0.05, 0.01);
    double least = p / (1 - (1 - p) / 2);
    assertTrue(run.numbers("lower")[0] <= least);
    assertEquals(least, run.numbers("lower")[0], 2e-5);
    assertEquals(1, run.numbers("upper")[0]);
    assertEquals(1, run.numbers("estimate")[0]);
    assertEquals(0.9, run.numbers("level")[0]);
    assertEquals(List.of("met"), run.fields("verdict"));
    assertEquals(List.of("p"), run.fields("observe_next"));
  }

  /** The formula is 1 wherever p is above 0, but p may be 0. */
  @Test
  void aCountOfZeroAllowsThatATransitionIsMissing() {
    Run run = retry("p,0,10\n", "P=? [ F \"done\" ]", "--at", "r=1");
    assertEquals(0, run.numbers("lower")[0]);
    assertEquals(1, run.numbers("upper")[0]);
    assertEquals(0, run.numbers("estimate")[0]);
  }

  @Test
  void theVerdictMayBeTheExitCode() {
    assertEquals(
        List.of(0, 11, 10),
        Stream.of(">0.2", ">0.5", ">0.8")
            .map(
                bound ->
                    retry(
                            "p,50,100\n",
                            "P=? [ F \"done\" ]",
                            "--at",
                            "r=0",
                            "--require",
                            bound,
                            "--exit-code")
                        .exit())
            .toList());
  }

  @Test
  void faultsOfInputAreNamed() {
    String done = "P=? [ F \"done\" ]";
    retry("p,1,2\nr,3,2\n", done).assertRefused(2, "<stdin>:3: the count of r, 3, is more than");
    retry("p,1.5,2\n", done).assertRefused(2, "<stdin>:2: .* whole number");
    retry("p,1,2\nrr,1,2\n", done).assertRefused(2, "'rr' is no parameter.*no observations of r;");
    retry("p,1,2\nr,1,2\n", done, "--level", "95").assertRefused(2, "such as 0.95, not 95");
    Run.of("confidence", Run.model("retry.pm"), "-p", done).assertRefused(2, "--counts");
  }
}
