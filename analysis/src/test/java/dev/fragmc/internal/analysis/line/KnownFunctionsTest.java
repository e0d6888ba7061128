package dev.fragmc.internal.analysis.line;

import static dev.fragmc.internal.analysis.line.Extreme.Kind.GREATEST;
import static dev.fragmc.internal.analysis.line.Extreme.Kind.LEAST;
import static dev.fragmc.internal.analysis.line.Lines.extreme;
import static dev.fragmc.internal.analysis.line.Lines.where;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Point;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class KnownFunctionsTest {
  private static LineSearch search(String formula, String range) {
    return Lines.search(formula, "1e-18", range, LineSearch.Budget.DEFAULT);
  }

  private static LineSearch byIntervals(String formula, String range) {
    return Lines.search(formula, "1e-18", range, Lines.INTERVALS_ONLY);
  }

  @Test
  void rootsAreFoundAcrossManyDecades() {
    String formula = "(x-1e-20)*(x-3e-20)*(x-1e12)";
    for (LineSearch search : List.of(search(formula, "0:1e13"), byIntervals(formula, "0:1e13"))) {
      assertEquals("(1e-20, 3e-20)(1000000000000, 10000000000000]", where(search, ">", "0"));
    }
  }

  @Test
  void whatCancelsInDoublesIsDecided() {
    // The root is 5e-19 * (1 + 2.475e-17).
    for (LineSearch search :
        List.of(search("1-(1-x)^100", "0:1"), byIntervals("1-(1-x)^100", "0:1"))) {
      assertEquals("[0, 5e-19)", where(search, "<", "5e-17"));
    }
    assertEquals("[0, 0.5)", where(byIntervals("x*(1-(1-a)^100)", "0:1"), "<", "5e-17"));
    assertEquals("(0, 1)", where(search("1-(x*(1-x))^60", "0:1"), "<", "1"));
    assertEquals("[0, 1]", where(search("(x+a)^2-x*x-2e-18*x", "0:1"), "=", "1e-36"));
  }

  @Test
  void touchingIsToldFromPassingByAndFromCrossing() {
    String root = "1.4142135623730951";
    assertEquals("[" + root + ", " + root + "]", where(search("(x*x-2)^2", "0:2"), "<=", "0"));
    assertEquals("", where(search("(x*x-2)^2+1e-60", "0:2"), "<=", "0"));
    assertEquals(
        "(0.49999999999999999999, 0.50000000000000000001)",
        where(search("(x-0.5)^2", "0:1"), "<", "1e-40"));
    assertEquals("0 at " + root, extreme(search("(x*x-2)^2", "0:2"), LEAST));
  }

  @Test
  void polesAreToldFromNearPolesAndHoles() {
    assertEquals("1e40 at 0.3", extreme(search("1/((x-0.3)^2+1e-40)", "0:1"), GREATEST));
    assertEquals(
        "Infinity towards 1.4142135623730951", extreme(search("1/(x*x-2)^2", "0:2"), GREATEST));
    assertEquals("-Infinity towards 0.3", extreme(byIntervals("1/(0.3-x)", "0:1"), LEAST));
    assertEquals("2 towards 1", extreme(search("(1-x*x) / (1-x)", "0:1"), GREATEST));
    assertEquals("[0, 1)(1, 2]", where(search("(1-x*x) / (1-x)", "0:2"), ">", "0"));
    assertEquals(
        "4 towards 1.4142135623730951",
        extreme(search("(4*(x^4-4)-(x*x-2)^3) / (x^4-4)", "0:2"), GREATEST));
  }

  @Test
  void extremesThatAreEqualAsDoublesAreToldApart() {
    assertEquals("1 at 1", extreme(search("1+a*a*x", "0:1"), GREATEST));
    // Both humps are 1 high, but for the tilt.
    String humps = "1-((x*x-2)*(x*x-3))^2";
    assertEquals("1 at 1.7320508075688772", extreme(search(humps + "+x*1e-50", "1:2"), GREATEST));
    assertEquals("1 at 1.4142135623730951", extreme(search(humps + "-x*1e-50", "1:2"), GREATEST));
  }

  @Test
  void aConstantIsAttainedBetweenHoles() {
    assertTrue(extreme(search("(x-x*x) / (x*(1-x))", "0:1"), LEAST).startsWith("1 at 0."));
  }

  @Test
  void intervalsReachAnEndAtWhichTheFormulaIsZeroOverZero() {
    assertEquals("(0, 1]", where(byIntervals("x^3/(x^3+x^4)", "0:1"), ">", "0.1"));
    assertEquals("(0, 1)", where(byIntervals("x^9*(1-x)^9", "0:1"), ">", "0"));
    assertEquals("1 towards 0", extreme(byIntervals("x/(x+x*x)", "0:1"), GREATEST).split("\\?")[0]);
  }

  @Test
  void aLimitSurvivesCancellation() {
    Formula formula =
        new Formula(
            Lines.program("((1+x)^5-1-5*x)/(x*x)"),
            Point.of(Lines.PARAMETERS, Map.of()),
            0,
            Monitor.silent());
    assertEquals("10", Expansion.limit(formula, Rational.ZERO, 1).text());
  }

  @Test
  void aDegreeBeyondExactArithmeticIsAnsweredByIntervals() {
    Range range =
        search("1-(1-x)^1000000", "0:1")
            .ranges(Lines.comparison("<", Rational.parse("0.5")))
            .holding()
            .get(0);
    assertEquals(-Math.expm1(Math.log(0.5) / 1e6), range.high().doubleValue(), 1e-21);
  }

  @Test
  void whatIntervalsCannotProveIsUndecided() {
    Ranges ranges = byIntervals("(x*x-2)^2", "0:2").ranges(Lines.comparison(">", Rational.ZERO));
    assertEquals(2, ranges.holding().size());
    Range open = ranges.undecided().get(0);
    assertTrue(open.low().doubleValue() < Math.sqrt(2) && Math.sqrt(2) < open.high().doubleValue());
    LineSearch nearPole = byIntervals("1/((x*x-2)^2+1e-40)", "0:2");
    assertTrue(extreme(nearPole, GREATEST).contains("?(1.41421356"));
  }

  @Test
  void anIrrationalEdgeIsApproachedAndMayBeARootOrAPoleToo() {
    Function<String, LineSearch> within =
        formula ->
            Lines.search(
                Lines.document(Lines.program(formula), "2-x*x"),
                "0",
                "0:2",
                LineSearch.Budget.DEFAULT);
    assertEquals("[0, 1.4142135623730951)", where(within.apply("x^4"), "<=", "4"));
    assertEquals("", where(within.apply("x^4"), ">=", "4"));
    assertEquals("4 towards 1.4142135623730951", extreme(within.apply("x^4"), GREATEST));
    assertEquals(
        "Infinity towards 1.4142135623730951", extreme(within.apply("1/(4-x^4)"), GREATEST));
  }

  private static LineSearch threeTimesX(double error) {
    Circuit circuit = new Circuit(Lines.PARAMETERS, false);
    int three = circuit.constant(Constant.rounded(Rational.of(3), error));
    Program formula = new Program(circuit, circuit.multiply(three, circuit.parameter(0)));
    return Lines.search(Lines.document(formula), "0", "0:1", LineSearch.Budget.DEFAULT);
  }

  @Test
  void aRoundedConstantCostsDigitsOrLeavesAStretchUndecided() {
    // The end lies within 3.4e-13 of 1/3, so its twelfth digit may round either way.
    assertEquals("[0, 0.33333333333)", where(threeTimesX(1e-12), "<", "1"));
    Range open = threeTimesX(1e-4).ranges(Lines.comparison("<", Rational.ONE)).undecided().get(0);
    assertTrue(open.low().doubleValue() <= 1 / 3.0003 && 1 / 2.9997 <= open.high().doubleValue());
    assertEquals(1 / 3.0, open.low().doubleValue(), 1e-3);
    assertEquals(1 / 3.0, open.high().doubleValue(), 1e-3);
  }

  @Test
  void aStoppedRunEndsTheSearchWithNoAnswer() {
    Document document = Lines.document(Lines.program("x*x"));
    Monitor monitor = Monitor.silent();
    Search search =
        Search.of(
            document,
            document.entries().get(0),
            Point.of(Lines.PARAMETERS, Map.of()),
            0,
            new Span(Rational.ZERO, Rational.ONE),
            Numerics.defaults(),
            monitor);
    monitor.stop();
    assertEquals(
        FragmcException.Kind.LIMIT,
        assertThrows(FragmcException.class, () -> where(search, "<", "0.5")).kind());
  }
}
