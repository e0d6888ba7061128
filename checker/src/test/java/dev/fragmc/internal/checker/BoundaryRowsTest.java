package dev.fragmc.internal.checker;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.Value;
import dev.fragmc.internal.solvers.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Rows on the boundary, for which formulae are derived once their pattern recurs. */
class BoundaryRowsTest {
  private static final String RETRY =
      "dtmc const double p; const double r; const double t; module m x:[0..3];"
          + " [] x=0 -> p:(x'=2) + 1-p:(x'=1); [] x=1 -> r:(x'=0) + 1-r:(x'=3); [] x>1 -> true;"
          + " endmodule rewards \"time\" x=0 : t; endrewards rewards \"share\" x=0 : p/t;"
          + " endrewards";

  private static final List<List<String>> ROWS =
      List.of(
          List.of("p", "1-p"),
          List.of("q", "1-q"),
          List.of("r", "1-r"),
          List.of("q", "r", "1-q-r"),
          List.of("p*r", "1-p*r"),
          List.of("p/3", "p*2/3", "1-p"),
          List.of("0.25", "0.75"));

  private static final String PROPERTIES =
      "P=? [ F x=1 ]; P=? [ x!=2 U x=1 ]; R=? [ F x=1 | x=2 ]; S=? [ x<2 ]; P>=0.5 [ F x=1 ];"
          + " P>=1 [ F x=1 ]; R<6 [ F x=1 ]; P=? [ F P>0 [ X x=1 ] ]; R=? [ C ];"
          + " P=? [ X P>0.4 [ F x=2 ] ]; 1 - P=? [ G x!=1 ]";

  private static Document document(String model, String properties) {
    return document(model, properties, Strategy.defaults());
  }

  private static Document document(String model, String properties, Strategy strategy) {
    Monitor monitor = Monitor.silent();
    return new Agenda(
            Models.build(model, properties),
            new FragmentedSolver(strategy, Settings.defaults(monitor)),
            monitor)
        .document();
  }

  private static PointReader reader(Document document, PointReader.Precision precision) {
    return new PointReader(document, precision, Numerics.defaults(), Monitor.silent());
  }

  private static Point point(Document document, String... values) {
    return Point.of(document.parameters(), values);
  }

  private static String randomModel(Random random) {
    int states = 4 + random.nextInt(4);
    StringBuilder text = new StringBuilder(random.nextInt(4) == 0 ? "ctmc" : "dtmc");
    text.append(" const double p; const double q; const double r; const double t;");
    text.append(" module m x:[0..").append(states - 1).append("];");
    for (int state = 0; state < states; state++) {
      StringJoiner row = new StringJoiner(" + ", " [] x=" + state + " -> ", ";");
      for (String weight : ROWS.get(random.nextInt(ROWS.size()))) {
        row.add(weight + ":(x'=" + random.nextInt(states) + ")");
      }
      text.append(row);
    }
    return text + " endmodule rewards x=0 : t; x=3 : 2*p; endrewards";
  }

  /** Points with q+r at most 1, many of which share their pattern and differ in the rest. */
  private static List<String[]> randomPoints(Random random) {
    List<String[]> points = new ArrayList<>();
    for (int pattern = 0; pattern < 3; pattern++) {
      int[] kinds = random.ints(3, 0, 4).toArray();
      for (int i = 0; i < 7; i++) {
        int q = kinds[1] < 2 ? 8 * kinds[1] : 1 + random.nextInt(6);
        int r = kinds[2] == 0 || q == 8 ? 0 : kinds[2] < 3 ? 8 - q : 1;
        String p = kinds[0] < 2 ? kinds[0] + ".0" : "0." + (1 + random.nextInt(9));
        points.add(new String[] {p, q + "/8", r + "/8", Integer.toString(random.nextInt(5))});
      }
    }
    Collections.shuffle(points, random);
    return points;
  }

  @Property(tries = 12, seed = "12")
  void rowsInAnyOrderEqualExactArithmeticOnTheChain(@ForAll long seed) {
    Random random = new Random(seed);
    Strategy strategy =
        random.nextBoolean() ? Strategy.defaults() : Strategy.defaults().withAlpha(2);
    Document document = document(randomModel(random), PROPERTIES, strategy);
    PointReader fast = reader(document, PointReader.Precision.FAST);
    PointReader exact = reader(document, PointReader.Precision.EXACT);
    for (String[] values : randomPoints(random)) {
      PointReader.At row = fast.at(point(document, values));
      PointReader.At reference = exact.at(point(document, values));
      for (Entry entry : document.entries()) {
        assertAgree(
            reference.readWithGradient(entry),
            row.readWithGradient(entry),
            entry.property() + " at " + Arrays.toString(values));
      }
    }
  }

  private static void assertAgree(Reading expected, Reading actual, String where) {
    assertEquals(expected.failure() == null, actual.failure() == null, where);
    assertEquals(expected.value() == null, actual.value() == null, where);
    assertEquals(expected.remarks(), actual.remarks(), where);
    if (expected.value() != null) {
      double value = expected.value().toDouble();
      double slack = Double.isFinite(value) ? 1e-12 * Math.abs(value) : 0;
      assertEquals(value, actual.value().toDouble(), slack, where);
    }
    for (int i = 0; expected.gradient() != null && i < expected.gradient().length; i++) {
      double slope = expected.gradient()[i];
      assertEquals(slope, actual.gradient()[i], 1e-9 * Math.abs(slope), where);
    }
  }

  /** The last of enough visits to a point for its formulae to be derived. */
  private static PointReader.At revisited(PointReader reader, Document document, String... values) {
    for (int visit = 0; visit < 5; visit++) {
      document.entries().forEach(reader.at(point(document, values))::read);
    }
    return reader.at(point(document, values));
  }

  @Test
  void aRecurringPatternGetsFormulaeForValuesThresholdsAndInfinities() {
    Document document = document(RETRY, "P=? [ F x=2 ]; P>=0.3 [ F x=2 ]; R=? [ F x=2 ]");
    PointReader reader = reader(document, PointReader.Precision.FAST);
    List<Entry> entries = document.entries();
    assertFalse(reader.at(point(document, "0.5", "0", "2")).hasBoundaryFormula(entries.get(0)));
    revisited(reader, document, "0.5", "0", "2");
    PointReader.At there = reader.at(point(document, "0.3", "0.0", "7"));
    assertTrue(entries.stream().allMatch(there::hasBoundaryFormula));
    // The value is p / (1 - (1-p) r).
    Reading reading = there.readWithGradient(entries.get(0));
    assertEquals(new Value.Real(0.3), reading.value());
    assertArrayEquals(new double[] {1, 0.21, 0}, reading.gradient(), 1e-15);
    assertEquals(new Value.Truth(true), there.read(entries.get(1)).value());
    assertEquals(Double.POSITIVE_INFINITY, there.read(entries.get(2)).value().toDouble());
    PointReader.At below = reader.at(point(document, "0.29999999999999999999", "0", "7"));
    assertEquals(new Value.Truth(false), below.read(entries.get(1)).value());
    // With endless retries, the reward that is infinite inside the region is t/p.
    assertEquals(
        8, revisited(reader, document, "0.25", "1", "2").read(entries.get(2)).value().toDouble());
  }

  @Test
  void aContinuousValueNeedsNoSecondVisit() {
    Document document = document(RETRY, "R=? [ F x>1 ]");
    PointReader reader = reader(document, PointReader.Precision.FAST);
    Entry entry = document.entries().get(0);
    // The value is t / (1 - (1-p) r).
    Reading reading = reader.at(point(document, "1", "0.5", "3")).readWithGradient(entry);
    assertEquals(new Value.Real(3), reading.value());
    assertArrayEquals(new double[] {-1.5, 0, 1}, reading.gradient(), 1e-15);
    PointReader.At trap = reader.at(point(document, "0", "1", "3"));
    assertEquals(Double.POSITIVE_INFINITY, trap.read(entry).value().toDouble());
    assertFalse(trap.hasBoundaryFormula(entry));
  }

  @Test
  void aValueThatOnlyRoundsToOneIsNotOnTheBoundary() {
    Document document = document(RETRY, "R=? [ F x=2 ]");
    PointReader reader = reader(document, PointReader.Precision.FAST);
    revisited(reader, document, "0.25", "1", "2");
    PointReader.At near = reader.at(point(document, "0.25", "0.99999999999999999999", "2"));
    assertTrue(near.preservesGraph());
    assertEquals(Double.POSITIVE_INFINITY, near.read(document.entries().get(0)).value().toDouble());
  }

  @Test
  void aPinnedZeroHidesNoDivisionByZeroAndNoMissingParameter() {
    Document document = document(RETRY, "R{\"share\"}=? [ F x>1 ]");
    PointReader reader = reader(document, PointReader.Precision.FAST);
    Entry entry = document.entries().get(0);
    assertEquals(0, revisited(reader, document, "0", "0.5", "2").read(entry).value().toDouble());
    assertNotNull(reader.at(point(document, "0", "0.5", "0")).read(entry).failure());
    assertNotNull(reader.at(point(document, "0", "0.5", null)).read(entry).failure());
  }

  @Test
  void thereIsNoGradientWhereTheValueJumps() {
    Document document = document(RETRY, "P=? [ F x>1 ]");
    Reading reading =
        revisited(reader(document, PointReader.Precision.FAST), document, "0", "1", "2")
            .readWithGradient(document.entries().get(0));
    assertEquals(0, reading.value().toDouble());
    assertNull(reading.gradient());
  }
}
