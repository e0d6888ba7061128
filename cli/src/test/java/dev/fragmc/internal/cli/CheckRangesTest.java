package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.checker.BuildOptions;
import dev.fragmc.internal.checker.Experiment;
import dev.fragmc.internal.checker.ExperimentPlan;
import dev.fragmc.internal.checker.Input;
import dev.fragmc.internal.cli.report.ExperimentPlots;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.pictures.Figure;
import dev.fragmc.internal.runtime.Differentiation;
import dev.fragmc.internal.solvers.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ranges in check, and bounds that eval sweeps. */
class CheckRangesTest {
  /** N successes in a row, before any failure, have the probability p^N. */
  private static final String RUN =
      """
      dtmc
      const int N; const double p; const bool idle = false;
      module m s:[0..N+1];
        [] s<N & !idle -> p:(s'=s+1) + 1-p:(s'=N+1);
        [] s>=N | idle -> true;
      endmodule
      """;

  /** The first success comes within k steps with the probability 1-(1-p)^k. */
  private static final String TRIES =
      """
      dtmc
      const int k; const double p;
      module m s:[0..1]; [] s=0 -> p:(s'=1) + 1-p:true; [] s=1 -> true; endmodule
      rewards s=0 : 1; endrewards
      """;

  private static final String WIN = "\"win\": P=? [ F s=N ]";

  @TempDir Path folder;

  private static Run csv(String model, String property, Object... options) {
    return Run.withInput(
        model,
        Stream.concat(
                Stream.of("check", "-", "-p", property, "--format", "csv"), Stream.of(options))
            .toArray());
  }

  @Test
  void eachCombinationIsARow() {
    assertEquals(
        """
        N,idle,p,states,win,error
        1,false,0.5,3,0.5,
        1,false,0.25,3,0.25,
        1,true,0.5,1,0,
        1,true,0.25,1,0,
        3,false,0.5,5,0.125,
        3,false,0.25,5,0.015625,
        3,true,0.5,1,0,
        3,true,0.25,1,0,
        """,
        csv(RUN, WIN, "--const", "N=1:2:4,idle=list:false:true", "--at", "p=list:0.5:0.25")
            .ok()
            .out());
    assertEquals("states,win,error\n4,p*p,\n", csv(RUN, WIN, "--const", "N=2").ok().out());
    assertEquals(
        List.of("p", "p*p"), Run.check(RUN, WIN, "--const", "N=1:2").ok().fields("formula"));
  }

  @Test
  void aSettingThatFailsIsARow() {
    Run broken = csv(RUN, WIN, "--const", "N=list:-5:2", "--at", "p=0.5");
    broken.assertRefused(1, "at N=-5: .*is empty");
    assertTrue(broken.out().matches("(?s).*\n-5,,,[^\n]*is empty\n2,4,0.25,\n"), broken.out());
    Run large = csv(RUN, WIN, "--const", "N=list:500:2", "--at", "p=0.5", "--max-states", 100);
    assertEquals(3, large.exit());
    assertTrue(large.out().endsWith("\n2,4,0.25,\n"), large.out());
  }

  @Test
  void eachSettingHasTheWholeTimeLimit() {
    Run run = csv(RUN, WIN, "--const", "N=list:2000000000:2", "--at", "p=0.5", "--timeout", 1);
    run.assertRefused(3, "at N=2000000000: ");
    assertTrue(run.out().endsWith("\n2,4,0.25,\n"), run.out());
  }

  @Test
  void whatIsWrongForAllIsRefusedWithNoRow() {
    Map<String, List<Object>> faults =
        Map.of(
            "no constant 'M'", List.of("--const", "N=1,M=1:2"),
            "whole number, not 1.5", List.of("--const", "N=1:0.5:3"),
            "a list is written list:1:2:5", List.of("--const", "N=1,2"),
            "'x' is not a parameter", List.of("--const", "N=1:2", "--at", "x=1"),
            "--out saves one result",
                List.of("--const", "N=1:2", "--out", folder.resolve("r.json")),
            "--plot needs a range", List.of("--const", "N=1", "--plot", folder.resolve("r.svg")));
    faults.forEach(
        (message, options) -> {
          Run run = csv(RUN, WIN, options.toArray());
          run.assertRefused(2, message);
          assertEquals("", run.out());
        });
  }

  @Test
  void aRangeOfAParameterThatShapesTheChainBuildsEach() {
    String shaped = RUN.replace("!idle", "p<0.6").replace("| idle", "| p>=0.6");
    assertEquals(
        "p,states,win,error\n0.5,4,0.25,\n0.75,1,0,\n",
        csv(shaped, WIN, "--const", "N=2", "--at", "p=0.5:0.25:0.75").ok().out());
  }

  @Test
  void anOpenBoundIsSweptFromTheSavedResult() {
    Path saved = folder.resolve("tries.json");
    String both = "P=? [ F<=k s=1 ]; R=? [ C<=2*k ]";
    assertArrayEquals(
        new double[] {0, 0, 0.5, 1.5},
        Run.check(TRIES, both, "--at", "p=0.5,k=0:1", "--out", saved).numbers("value"));
    double[] values =
        Run.of("eval", saved, "--at", "p=0.01,k=0:20:200", "--format", "json").numbers("value");
    assertEquals(22, values.length);
    for (int i = 0; i <= 10; i++) {
      assertEquals(1 - Math.pow(0.99, 20 * i), values[2 * i], 1e-13);
      assertEquals((1 - Math.pow(0.99, 40 * i)) / 0.01, values[2 * i + 1], 1e-11);
    }
    Run slope =
        Run.of("eval", saved, "-p", 1, "--at", "p=0.01,k=99:100", "--gradient", "--format", "csv");
    String[] last = slope.ok().out().lines().toList().get(2).split(",", -1);
    assertEquals(4, last.length);
    assertEquals(100 * Math.pow(0.99, 99), Double.parseDouble(last[2]), 1e-10);
    Run.of("eval", saved, "--at", "p=0.5,k=0:0.5:2").assertRefused(2, "whole number, not 0.5");
    Run.of("eval", saved, "--at", "*=0.5").assertRefused(2, "whole number, not 0.5");
    Run.of("solve", saved, "--for", "k", "--in", "0.2:0.9", "--at", "p=0.5")
        .assertRefused(2, "whole number");
  }

  @Test
  void anIntStaysOpenOnlyAsABoundOfAResultThatIsKept() {
    Path saved = folder.resolve("r.json");
    Run.check(TRIES, "P=? [ F<=k s=1 ]", "--at", "p=0.5").assertRefused(2, "'k' has no value");
    Run.check(TRIES, "P=? [ F<=k s=k ]", "--out", saved).assertRefused(2, "'k' has no value");
    Run.check(RUN, "P=? [ F<=N s=1 ]", "--out", saved).assertRefused(2, "'N' has no value");
    assertEquals(0.875, Run.check(TRIES, "P=? [ F<=k s=1 ]", "--at", "p=0.5,k=3").value());
  }

  @Test
  void aPlotHasACurveForEachValueOfTheOtherRanges() {
    Monitor monitor = Monitor.silent();
    Input input =
        new Input(
            new Source("m", RUN),
            List.of(new Source("p", WIN)),
            Map.of("N", "log:4:1:3"),
            List.of());
    ExperimentPlan plan =
        new ExperimentPlan(input.at(Map.of("p", "list:0.25:0.5")), List.of(), monitor);
    ExperimentPlots plots = new ExperimentPlots(plan);
    new Experiment(
            plan,
            new Experiment.Procedure(
                BuildOptions::defaults,
                Strategy.defaults(),
                own -> new Settings(Settings.DEFAULT_TIMEOUT, 1, List.of(), Map.of(), null, own),
                null,
                new Monitor.Remedies("", ""),
                false,
                Differentiation.NONE),
            monitor)
        .runWithLevels(plots::add);
    Figure.Curves lines = (Figure.Curves) plots.plots().get(0);
    assertTrue(lines.logarithmicX());
    assertEquals(
        List.of("p=0.25", "p=0.5"), lines.series().stream().map(Figure.Series::name).toList());
    assertArrayEquals(new double[] {1, 2, 4}, lines.series().get(1).x());
    assertArrayEquals(new double[] {0.5, 0.25, 0.0625}, lines.series().get(1).y());
  }
}
