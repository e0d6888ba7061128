package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.analysis.Study;
import dev.fragmc.checker.Checker;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.runtime.Answer;
import dev.fragmc.runtime.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In retry.pm, requests = 1/(1-(1-p)r), and success is p times that. */
class StudyTest {
  private static final Result RESULT =
      Checker.of(Run.model("retry.pm")).properties(Run.model("retry.props")).check();
  private static final Answer SUCCESS = RESULT.answer("success");
  private static final Answer REQUESTS = RESULT.answer("requests");

  @Test
  void aSettingLeavesTheEarlierStudyAsItWas() {
    Study wide = Study.of(SUCCESS).region("*=0.1:0.9").precision(1e-8);
    assertEquals(0.5 / 0.55, wide.range("p", 0.1, 0.5).maximum().bound(), 1e-7);
    Study.Optimum most = wide.maximum();
    assertTrue(most.converged() && most.bound() >= 90 / 91.0);
    assertEquals(90 / 91.0, SUCCESS.valueAt(most.best().orElseThrow().point()), 1e-7);
    assertEquals(
        Map.of("p", Study.Trend.DECREASING, "r", Study.Trend.INCREASING),
        Study.of(REQUESTS).region("*=0.1:0.9").trends());
  }

  @Test
  void requirementsHoldForOptimaRepairsAndFronts() {
    Study cost = Study.of(REQUESTS).range("r", 0, 1).at(Map.of("p", 0.9));
    assertEquals(
        1.1, cost.subjectTo(SUCCESS, ">=0.99").minimum().best().orElseThrow().value(), 2e-4);
    assertTrue(
        cost.require("<1.05").subjectTo(RESULT.answer("dependable")).minimum().best().isEmpty());
    Study.Sample repaired = cost.require(">=1.1").nearest(Map.of("r", 0.5)).best().orElseThrow();
    assertEquals(10 / 11.0, Rational.parse(repaired.exactPoint().get("r")).doubleValue(), 1e-4);
    List<Study.Step> steps = cost.require("<=1.1").front(false, SUCCESS, true, 3).steps();
    assertEquals(0.9, steps.get(0).second(), 2e-4);
    assertEquals(0.99, steps.get(2).second(), 2e-4);
  }

  @Test
  void aVerdictAndItsBoxes() {
    Study half = Study.of(SUCCESS).region("*=0:1").require(">=0.5");
    Study.Verdict verdict = half.verify();
    assertEquals(Study.Outcome.VIOLATED, verdict.outcome());
    assertTrue(SUCCESS.valueAt(verdict.worst().orElseThrow().point()) < 0.5);
    assertEquals(Study.Outcome.HOLDS, half.region("p=0.6:1").verify().outcome());
    double safe = half.cover(0.9).shares().get(Study.Zone.SAFE);
    assertTrue(Math.log(2) - 0.1 <= safe && safe <= Math.log(2));
  }

  /** With no retry, success is p; ten failures leave it below 1-0.025^(1/10). */
  @Test
  void observationsAddUp(@TempDir Path folder) throws IOException {
    Path counts =
        Files.writeString(folder.resolve("counts.csv"), "parameter,count,trials\np,0,6\n");
    Study.Interval interval =
        Study.of(SUCCESS)
            .at(Map.of("r", 0))
            .trials("p", 0, 4)
            .counts(counts)
            .require("<0.5")
            .confidence(0.95);
    assertEquals(1 - Math.pow(0.025, 0.1), interval.upper(), 1e-4);
    assertEquals(Optional.of(Study.Outcome.HOLDS), interval.outcome());
  }

  @Test
  void anInterruptionGivesWhatIsKnown() {
    Study study = Study.of(SUCCESS).region("*=0:1").require(">=0.5");
    Thread.currentThread().interrupt();
    try {
      Study.Coverage coverage = study.cover(1);
      assertEquals(Study.Ending.INTERRUPTED, coverage.account().ending());
      assertEquals(1, coverage.shares().values().stream().mapToDouble(share -> share).sum(), 1e-12);
      assertTrue(study.maximum().bound() >= 1);
    } finally {
      assertTrue(Thread.interrupted());
    }
  }

  @Test
  void mistakesAreRefused() {
    Study study = Study.of(SUCCESS).region("*=0:1");
    Answer foreign =
        Checker.of(Run.model("retry.pm")).property("P>0.5 [ F s=2 ]").check().answers().get(0);
    assertThrows(FragmcException.class, () -> study.subjectTo(foreign));
    assertThrows(FragmcException.class, study::verify);
    assertThrows(FragmcException.class, () -> study.range("p", 0, Double.NaN));
    assertThrows(FragmcException.class, () -> study.trials("q", 1, 2));
  }
}
