package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.confidence.Assessment;
import dev.fragmc.internal.analysis.confidence.Confidence;
import dev.fragmc.internal.analysis.confidence.Counts;
import dev.fragmc.internal.analysis.region.Allowance;
import dev.fragmc.internal.analysis.request.GivenRanges;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.file.ResultReader;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Intervals from simulated logs must cover the truth as often as their level says. */
class CoverageSimulationTest {
  private static final double LEVEL = 0.7;
  private static final int RUNS = 100;

  @TempDir Path folder;

  @Test
  void aRowOfThree() {
    String row =
        "[] s=0 -> p:(s'=1) + q:(s'=2) + 1-p-q:(s'=3); [] s=3 -> (s'=0); [] s=1|s=2 -> true;";
    Document result = check("dtmc", row, "P=? [ F s=1 ]; P=? [ X s=1 ]");
    assertCovers(result, CoverageSimulationTest::visits, 5 / 9.0, 0.5);
  }

  @Test
  void twoRates() {
    Document result =
        check("ctmc", "[] s=0 -> p:(s'=1); [] s=1 -> q:(s'=0);", "S=? [ s=0 ]; R=? [ F s=1 ]");
    assertCovers(result, CoverageSimulationTest::events, 5 / 7.0, 0.5);
  }

  private Document check(String kind, String commands, String properties) {
    String model =
        kind
            + " const double p; const double q; module m s:[0..3]; "
            + commands
            + " endmodule rewards true:1; endrewards";
    Run.check(model, properties, "--out", folder.resolve("r.json")).ok();
    return ResultReader.load(folder.resolve("r.json"));
  }

  /**
   * The second depends on one parameter and has little to spare, so a narrow interval would show.
   */
  private static void assertCovers(
      Document result, Function<Random, Counts> log, double... truths) {
    Allowance allowance = new Allowance(1e-3, Allowance.DEFAULT_TIME, Numerics.defaults());
    Confidence confidence =
        Confidence.of(result, GivenRanges.NONE.domain(result), allowance, Monitor.silent());
    for (int i = 0; i < truths.length; i++) {
      Random random = new Random(15);
      int covered = 0;
      for (int run = 0; run < RUNS; run++) {
        Assessment found =
            confidence.assess(result.entries().get(i), log.apply(random), LEVEL, null);
        assertTrue(found.converged(), found.toString());
        covered += found.lower() <= truths[i] && truths[i] <= found.upper() ? 1 : 0;
      }
      assertTrue(covered >= LEVEL * RUNS && (i == 0 || covered < 0.9 * RUNS), i + ": " + covered);
    }
  }

  private static Counts visits(Random random) {
    Counts counts = new Counts();
    for (double draw : random.doubles(60).toArray()) {
      counts.addTrials("p", draw < 0.5 ? 1 : 0, 1).addTrials("q", draw > 0.6 ? 1 : 0, 1);
    }
    return counts;
  }

  /** A unit that fails at the rate 2 and is repaired at 5, each watched for a fixed time. */
  private static Counts events(Random random) {
    Counts counts = new Counts();
    for (int rate : new int[] {2, 5}) {
      int count = -1;
      for (double time = 0; time < 8; time -= Math.log(random.nextDouble()) / rate) {
        count++;
      }
      counts.addTime(rate == 2 ? "p" : "q", count, Rational.of(8));
    }
    return counts;
  }
}
