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
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.file.ResultReader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Intervals from simulated logs must cover the truth as often as their level says. */
class CoverageSimulationTest {
  private static final double LEVEL = 0.7;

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
      Entry entry = result.entries().get(i);
      Random random = new Random(15);
      Map<Object, Assessment> known = new HashMap<>();
      int runs = i == 0 ? 40 : 2000;
      int covered = 0;
      for (int run = 0; run < runs; run++) {
        Counts counts = log.apply(random);
        Assessment found =
            known.computeIfAbsent(
                i == 0 ? counts.tallies() : counts.tallies().get("p"),
                key -> confidence.assess(entry, counts, LEVEL, null));
        assertTrue(found.converged(), found::toString);
        covered += found.lower() <= truths[i] && truths[i] <= found.upper() ? 1 : 0;
      }
      assertTrue(covered >= LEVEL * runs && (i == 0 || covered < 0.85 * runs), i + ": " + covered);
    }
  }

  private static Counts visits(Random random) {
    double[] draws = random.doubles(60).toArray();
    return new Counts()
        .addTrials("p", Arrays.stream(draws).filter(draw -> draw < 0.5).count(), draws.length)
        .addTrials("q", Arrays.stream(draws).filter(draw -> draw > 0.6).count(), draws.length);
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
