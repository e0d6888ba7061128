package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.checker.Checker;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.runtime.Formula;
import dev.fragmc.runtime.Result;
import dev.fragmc.runtime.Tracker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A few of many parameters change at a time. The model tries 80 services in turn. */
class ChangingPointsTest {
  private static final int SERVICES = 80;
  private static final String PROPERTIES = "P=? [ F x=0 ]; R=? [ F x=0 | x=81 ]; P>=0.6 [ F x=0 ]";

  @TempDir static Path folder;
  private static Path saved;

  private static String model() {
    StringBuilder constants = new StringBuilder("dtmc ");
    StringBuilder commands = new StringBuilder("module m x:[0..81] init 1; [] x=0 | x=81 -> true;");
    for (int i = 1; i <= SERVICES; i++) {
      constants.append("const double p").append(i).append(';');
      commands.append("[] x=# -> p#:(x'=0) + 1-p#:(x'=x+1);".replace("#", Integer.toString(i)));
    }
    return constants + " " + commands + " endmodule rewards true : 1; endrewards";
  }

  @BeforeAll
  static void save() {
    saved = folder.resolve("services.json");
    Run.check(model(), PROPERTIES, "--out", saved).ok();
  }

  private static Rational[] base() {
    Rational[] point = new Rational[SERVICES];
    Arrays.fill(point, Rational.of(1, 100));
    return point;
  }

  /** The probability of success, and the expected number of calls. */
  private static double[] expected(Rational[] point) {
    Rational failed = Rational.ONE;
    Rational calls = Rational.ZERO;
    for (Rational p : point) {
      calls = calls.add(failed);
      failed = failed.multiply(Rational.ONE.subtract(p));
    }
    return new double[] {Rational.ONE.subtract(failed).doubleValue(), calls.doubleValue()};
  }

  private static List<String> rows(String input, Object... options) {
    Object[] arguments =
        Stream.concat(
                Stream.of("eval", saved, "--at", "*=0.01", "--format", "csv"), Stream.of(options))
            .toArray();
    return Run.withInput(input, arguments).out().lines().skip(1).toList();
  }

  private static void assertRow(Rational[] point, String row) {
    String[] cells = row.split(",", -1);
    double[] expected = expected(point);
    assertEquals(4, cells.length, row);
    assertEquals(expected[0], Double.parseDouble(cells[0]), 1e-15, row);
    assertEquals(expected[1], Double.parseDouble(cells[1]), 1e-13, row);
    assertEquals(Boolean.toString(expected[0] >= 0.6), cells[2], row);
  }

  /** Values of 0 and 1 put a row on the boundary, and one of 2 outside the region. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachRowHasTheValuesOfItsPoint(boolean hold) {
    Random random = new Random(13);
    List<String> values = List.of("0.02", "1/300", "0.15", "0.004", "0", "1", "2");
    StringBuilder input = new StringBuilder();
    List<Rational[]> points = new ArrayList<>();
    for (int row = 0; row < 120; row++) {
      Rational[] point = hold && row > 0 ? points.get(row - 1).clone() : base();
      for (int parameter : random.ints(0, 4).distinct().limit(2).map(i -> 26 * i).toArray()) {
        String value = values.get(random.nextInt(row % 3 == 0 ? values.size() : 4));
        point[parameter] = Rational.parse(value);
        input.append("p" + (parameter + 1) + "=" + value + " ");
      }
      input.append('\n');
      points.add(point);
    }
    List<String> rows = rows(input.toString(), "--no-point", hold ? "--hold" : "--points=-");
    assertEquals(points.size(), rows.size());
    for (int row = 0; row < rows.size(); row++) {
      if (List.of(points.get(row)).contains(Rational.of(2))) {
        assertTrue(rows.get(row).matches(",,,.*outside the valid region.*"), rows.get(row));
      } else {
        assertRow(points.get(row), rows.get(row));
      }
    }
  }

  @Test
  void aLineThatCannotBeReadChangesNothing() {
    List<String> rows = rows("p1=0.5\np2=0.5,p3=much\np2=0.5,q=1\nP4=0.01\n", "--hold");
    assertTrue(rows.get(1).contains("must be a decimal"), rows.get(1));
    assertTrue(rows.get(2).contains("'q' is not a parameter"), rows.get(2));
    assertEquals(rows.get(0), rows.get(3));
    assertTrue(rows.get(3).startsWith("0.5,"), rows.get(3));
  }

  @Test
  void anEmptyCellKeepsItsValueOnlyUnderHold() {
    String table = "p1,p80\n0.5,0.25\n,0.75\n";
    Rational[] point = base();
    point[0] = Rational.of(1, 2);
    point[79] = Rational.of(3, 4);
    assertRow(point, rows(table, "--hold", "--no-point").get(1));
    assertTrue(rows(table, "--points=-").get(1).contains("no value for p1"));
  }

  @Test
  void jsonHasTheWholePointUnlessThatIsLeftOut() {
    Run whole =
        Run.withInput("p1=0.5\np2=0.25\n", "eval", saved, "--at=*=0.01", "--hold", "--format=json");
    assertArrayEquals(new double[] {0.5, 0.5}, whole.numbers("p1"));
    assertArrayEquals(new double[] {0.01, 0.25}, whole.numbers("p2"));
    Run bare =
        Run.withInput(
            "p1=0.5\n", "eval", saved, "--at=*=0.01", "--hold", "--no-point", "--format=json");
    assertEquals(List.of(), bare.ok().fields("p1"));
    assertEquals(3, bare.fields("value").size());
  }

  @ParameterizedTest
  @ValueSource(strings = {"elimination", "numeric"})
  void aTrackerFollowsItsPoint(String solver) {
    Result result =
        Checker.ofText(model()).property("R=? [ F x=0 | x=81 ]").solver(solver).alpha(10).check();
    Formula formula = result.answers().get(0).formula().orElseThrow();
    Rational[] point = base();
    double[] start = Arrays.stream(point).mapToDouble(Rational::doubleValue).toArray();
    Tracker tracker = formula.track(start);
    Random random = new Random(5);
    for (int turn = 0; turn < 30; turn++) {
      int parameter = random.nextInt(SERVICES);
      point[parameter] = Rational.of(1 + random.nextInt(9), 100);
      tracker.set(parameter, point[parameter].doubleValue());
      assertEquals(expected(point)[1], tracker.value(), solver.equals("numeric") ? 1e-7 : 1e-12);
    }
    assertEquals(0.01, Arrays.stream(start).max().orElseThrow());
    assertThrows(IndexOutOfBoundsException.class, () -> tracker.set(SERVICES, 0.5));
    assertThrows(IllegalArgumentException.class, () -> formula.track(new double[1]));
  }
}
