package dev.fragmc.internal.analysis.confidence;

import static dev.fragmc.internal.analysis.confidence.Assessment.Verdict.MET;
import static dev.fragmc.internal.analysis.confidence.Assessment.Verdict.UNDECIDED;
import static dev.fragmc.internal.analysis.confidence.Assessment.Verdict.VIOLATED;
import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.analysis.request.Demands;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class ConfidenceTest {
  private static final String[] ROW = {"PROBABILITY p", "PROBABILITY q", "PROBABILITY 1-p-q"};

  /** SciPy's ends for 3 of 10 at 95%. */
  private static final double LOW = 0.06673951117773447;

  private static final double HIGH = 0.6524528500599973;

  private static Assessment assess(
      Document document, Counts counts, double level, @Nullable String required, String... ranges) {
    return Confidence.of(
            document, Formulae.domain(document, ranges), Formulae.ALLOWANCE, Monitor.silent())
        .assess(
            document.entries().get(0),
            counts,
            level,
            required == null ? null : Demands.comparison("", required));
  }

  private static Document formula(String text, String... requirements) {
    return Formulae.of(List.of(text), requirements);
  }

  private static void assertEnds(double low, double high, Assessment found) {
    double slack = 2e-3 * (high - low);
    assertTrue(
        found.converged() && found.lower() <= low && found.lower() >= low - slack,
        found.toString());
    assertTrue(found.upper() >= high && found.upper() <= high + slack, found.toString());
  }

  @Test
  void onlyTheParametersThatMatterShareTheRisk() {
    Counts counts = new Counts().addTrials("p", 3, 10).addTrials("q", 2, 10).addTrials("r", 1, 2);
    Assessment found = assess(formula("p*p", "PROBABILITY p"), counts, 0.95, null);
    assertEnds(LOW * LOW, HIGH * HIGH, found);
    assertEquals(0.09, requireNonNull(found.estimate()).toDouble(), 1e-15);
    counts = new Counts().addTrials("p", 3, 10).addTrials("r", 3, 10);
    assertEnds(LOW * LOW, HIGH * HIGH, assess(formula("p*r"), counts, 0.9, null));
  }

  @Test
  void anExtremeMayLieInside() {
    assertEnds(
        LOW * (1 - LOW),
        0.25,
        assess(formula("p*(1-p)"), new Counts().addTrials("p", 3, 10), 0.95, null));
  }

  @Test
  void aSumPassesAnIntervalOn() {
    Assessment found =
        assess(formula("q", "SUM p+q"), new Counts().addTrials("p", 3, 10), 0.95, null);
    assertEnds(1 - HIGH, 1 - LOW, found);
    assertEquals(0.7, requireNonNull(found.estimate()).toDouble(), 1e-15);
    // SciPy's width for 6 of 20 is 0.42386.
    assertEquals(HIGH - LOW - 0.42386, found.parameters().get(0).narrowing(), 1e-3);
  }

  @Test
  void parametersWithoutObservationsNeedARange() {
    Document document = formula("p*q+r");
    Counts counts = new Counts().addTrials("p", 3, 10).addTrials("r", 0, 0);
    assertEnds(LOW, 2 * HIGH + 1, assess(document, counts, 0.95, null, "q=1:2"));
    String message =
        assertThrows(FragmcException.class, () -> assess(document, counts, 0.95, null))
            .getMessage();
    assertTrue(message.startsWith("there are no observations of q;"), message);
  }

  @Test
  void manyObservationsStillGiveSharpEnds() {
    // The normal approximation is good to a millionth of the width here.
    double reach = 1.959964 * Math.sqrt(0.21e-12);
    Assessment found =
        assess(
            formula("p*(1-p)"), new Counts().addTrials("p", (long) 3e11, (long) 1e12), 0.95, null);
    assertTrue(found.lower() < 0.21 - 0.4 * reach && found.upper() > 0.21 + 0.4 * reach);
    assertEquals(0.8 * reach, found.upper() - found.lower(), 0.04 * reach);
  }

  @Test
  void aRequirementIsMetViolatedOrUndecided() {
    Counts counts = new Counts().addTrials("p", 3, 10);
    assertEquals(
        List.of(MET, UNDECIDED, VIOLATED, MET, UNDECIDED, VIOLATED, VIOLATED),
        Stream.of(">0.06", ">0.07", ">=0.26", "<0.25000001", "<0.249", "<0.06", "=0.3")
            .map(bound -> assess(formula("p*(1-p)"), counts, 0.95, bound).verdict())
            .toList());
  }

  @Test
  void countsThatContradictTheModelAreNamed() {
    Document document = formula("p/(p+q)", ROW);
    Assessment found =
        assess(document, new Counts().addTrials("p", 6, 10).addTrials("q", 6, 10), 0.95, null);
    assertNull(found.estimate());
    assertTrue(found.account().remarks().toString().contains("no estimate"));
    Counts many = new Counts().addTrials("p", 600, 1000).addTrials("q", 600, 1000);
    String message =
        assertThrows(FragmcException.class, () -> assess(document, many, 0.95, null)).getMessage();
    assertTrue(message.contains("counts"), message);
  }

  @Test
  void theNarrowingIsWhatMoreObservationsBring() {
    for (Document document : List.of(formula("p*r/(p+q)", ROW), formula("5*p+q*r", "SUM p+q+r"))) {
      Map<String, Integer> seen = Map.of("p", 50, "q", 20, "r", 30);
      Counts counts = new Counts();
      seen.forEach((name, count) -> counts.addTrials(name, count, 100));
      Assessment before = assess(document, counts, 0.95, null);
      double width = before.upper() - before.lower();
      double previous = width;
      for (Assessment.Observed one : before.parameters()) {
        Counts more = new Counts().addTrials(one.name(), one.tally().count(), 100);
        seen.forEach((name, count) -> more.addTrials(name, count, 100));
        Assessment after = assess(document, more, 0.95, null);
        assertEquals(
            width - (after.upper() - after.lower()), one.narrowing(), 0.01 * width, one.name());
        assertTrue(one.narrowing() <= previous);
        previous = one.narrowing();
      }
    }
  }
}
