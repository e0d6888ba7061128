package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Derivatives;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.code.Export;
import dev.fragmc.internal.runtime.code.Identifiers;
import dev.fragmc.internal.runtime.code.SystemPlan;
import dev.fragmc.internal.runtime.file.ResultReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the exported code of numeric cores, by each method, against exact values. */
class CoreExportTest {
  private static final double P = 0.375;
  private static final double Q = 0.75;
  private static final String PARAMETERS = " const double p; const double q; ";

  /** A walk on a grid with two ways out, and rewards of both signs. */
  private static final String GRID =
      "dtmc"
          + PARAMETERS
          + """
          module m x:[0..4] init 1; y:[0..3] init 1;
            [] x>0 & x<4 -> p/2:(x'=x+1) + (1-p)/2:(x'=x-1) + q/2:(y'=min(y+1,3))
                + (1-q)/2:(y'=max(y-1,0));
          endmodule
          rewards y=3 : 5*q; y<2 : -p-0.1; endrewards\
          """;

  private static final String QUEUES =
      "ctmc"
          + PARAMETERS
          + """
          module m x:[0..3]; y:[0..3];
            [] x<3 -> p:(x'=x+1); [] x>0 & y<3 -> q:(x'=x-1)&(y'=y+1); [] y>0 -> 0.3:(y'=y-1);
          endmodule
          rewards true : x-2*q*y; endrewards\
          """;

  /** Haddad and Monmege's chain: each way out takes 300 lucky steps in a row. */
  private static final String SLOW =
      "dtmc"
          + PARAMETERS
          + """
          module m x:[0..600] init 300;
            [] x=300 -> p:(x'=x-1) + 1-p:(x'=x+1);
            [] x>0 & x<300 -> q*2/3:(x'=x-1) + 1-q*2/3:(x'=300);
            [] x>300 & x<600 -> q*2/3:(x'=x+1) + 1-q*2/3:(x'=300);
          endmodule
          rewards true : 1; endrewards\
          """;

  private static final String RUIN =
      "dtmc"
          + PARAMETERS
          + """
          module m x:[0..100] init 1; [] x>0 & x<100 -> p/(p+q):(x'=x+1) + q/(p+q):(x'=x-1); endmodule\
          """;

  /** Its initial state has the long-run share 2^-2400 or so. */
  private static final String DRIFT =
      "ctmc"
          + PARAMETERS
          + """
          module m x:[0..300]; [] x<300 -> 128*q:(x'=x+1); [] x>0 -> p:(x'=x-1); endmodule
          rewards true : 300-x; endrewards\
          """;

  /** Its mean time to failure is 1e12 steps, and it fails from either of two distant wells. */
  private static final String WELLS =
      "dtmc"
          + PARAMETERS
          + """
          module m x:[0..4];
            [] x=0 -> p:(x'=1) + 1-p-1e-12:true + 1e-12:(x'=2);
            [] x=1 -> q:(x'=0) + 1-q-1e-12:true + 1e-12:(x'=4);
            [] x=2 -> q:(x'=3) + 1-q-1e-12:true + 1e-12:(x'=0);
            [] x=3 -> p:(x'=2) + 1-p-1e-12:true + 1e-12:(x'=4);
          endmodule
          rewards true : 1; endrewards\
          """;

  /** How hard a case is: iteration alone must solve it, or only elimination, or only its value. */
  private enum Kind {
    EASY,
    HARD,
    STIFF
  }

  private record Case(Entry entry, Kind kind, double[] expected) {}

  private static final List<Case> CASES = new ArrayList<>();

  @TempDir static Path results;
  @TempDir Path folder;

  private static Document check(String model, String properties, String options) {
    Path file = results.resolve("r.json");
    Run.check(
            model,
            properties,
            Stream.concat(Stream.of("--out", file), Stream.of(options.split(" ", -1))).toArray())
        .ok();
    return ResultReader.load(file);
  }

  private static void add(
      String model, String property, String options, Kind kind, double... expected) {
    Entry entry = check(model, property, options).entries().get(0);
    assertTrue(entry.finding() instanceof Entry.Cored, property);
    CASES.add(new Case(entry, kind, expected));
  }

  /** The value and derivatives of the closed form, in fractions. */
  private static double[] exactly(String model, String property) {
    ClosedForm form =
        check(model, property, "--solver elimination --exact")
            .entries()
            .get(0)
            .form()
            .orElseThrow();
    Rational[] point = {Rational.ofBinary(P), Rational.ofBinary(Q)};
    return ExactEvaluation.of(Derivatives.of(form.program()), point).stream()
        .mapToDouble(Rational::doubleValue)
        .toArray();
  }

  @BeforeAll
  static void solve() {
    String whole = "--solver numeric";
    // The first names are those of Python's own functions.
    for (String property : List.of("\"max\": P=? [ F x=4 ]", "\"sum\": R=? [ F x=0|x=4 ]")) {
      double[] expected = exactly(GRID, property);
      for (String options :
          List.of(whole, whole + " --alpha 3", "--alpha 3 --solver-for abstract:numeric")) {
        add(GRID, property, options, Kind.EASY, expected);
      }
    }
    for (String property : List.of("S=? [ x=0 ]", "R=? [ S ]", "R=? [ F y=3 ]")) {
      add(QUEUES, property, whole, Kind.EASY, exactly(QUEUES, property));
    }
    add(SLOW, "P=? [ F x=0 ]", whole, Kind.HARD, P, 1, 0);
    // With r=2q/3, the steps are r^-299 (1 + 1/(1-r)) - 1/(1-r).
    add(
        SLOW,
        "R=? [ F x=0|x=600 ]",
        whole,
        Kind.HARD,
        3 * 0x1p299,
        0,
        (4 - 6 * 299) * 0x1p299 * 2 / 3);
    // With r=q/p, the chance is (r-1) / (r^100-1).
    double[] rare = {0x1p-100, 98 * 0x1p-100 / P, -98 * 0x1p-100 / Q};
    add(RUIN, "P=? [ F x=100 ]", whole, Kind.HARD, rare);
    add(RUIN, "P=? [ G x>0 ]", whole, Kind.HARD, rare);
    add(RUIN, "P=? [ F x=0 ]", whole, Kind.HARD, 1, -rare[1], -rare[2]);
    // The distance from the top is geometric in r=p/128q, with the mean r/(1-r).
    double slope = 256.0 / 255 / 255;
    add(DRIFT, "R=? [ S ]", whole, Kind.HARD, 1.0 / 255, slope / P, -slope / Q);
    add(WELLS, "R=? [ F x=4 ]", whole, Kind.STIFF, exactly(WELLS, "R=? [ F x=4 ]"));
  }

  private static SystemPlan plan(Core core, String method) {
    SystemPlan predicted = SystemPlan.of(core, Monitor.silent());
    return new SystemPlan(
        method.equals("Iteration") ? new int[0] : predicted.order(),
        method.equals("Elimination"),
        predicted.patience());
  }

  @ParameterizedTest
  @EnumSource(names = {"C", "JAVA", "PYTHON"})
  void eachMethodIsRightOrSaysNothing(Export.Language language) throws Exception {
    List<Entry> entries = CASES.stream().map(Case::entry).toList();
    Document document = check(GRID, "P=? [ F x=4 ]", "--solver numeric").withEntries(entries);
    List<String> names = new ArrayList<>();
    Identifiers identifiers = new Identifiers();
    for (Entry entry : entries) {
      names.add(
          identifiers.claim(
              entry.name().isEmpty() ? "property" + (names.size() + 1) : entry.name()));
    }
    List<ExportedCode.Call> calls = new ArrayList<>();
    for (String method : List.of("Elimination", "Iteration", "Both")) {
      Files.writeString(
          folder.resolve(ExportedCode.file(method, language)),
          new Export(method, document, entries, true)
              .text(language, core -> plan(core, method), Monitor.silent()));
      names.forEach(name -> calls.add(new ExportedCode.Call(method, name, P, Q)));
    }
    int valid = calls.size();
    for (double p : new double[] {-0.1, 0, 1, 1.5}) {
      calls.add(new ExportedCode.Call("Both", "sum", p, Q));
    }
    List<double[]> found = ExportedCode.run(language, folder, calls);
    for (int i = 0; i < valid; i++) {
      assertRight(CASES.get(i % CASES.size()), calls.get(i), found.get(i));
    }
    for (int i = valid; i < calls.size(); i++) {
      assertTrue(Arrays.stream(found.get(i)).allMatch(Double::isNaN), calls.get(i).toString());
    }
  }

  private static void assertRight(Case known, ExportedCode.Call call, double[] found) {
    for (int k = 0; k < found.length; k++) {
      boolean mayDecline =
          (known.kind() != Kind.EASY && call.export().equals("Iteration"))
              || (known.kind() == Kind.STIFF && k > 0);
      double expected = known.expected()[k];
      if (!(mayDecline && Double.isNaN(found[k]))) {
        double scale = Math.abs(expected == 0 ? known.expected()[0] : expected);
        assertEquals(expected, found[k], 1e-9 * scale, call + ", output " + k);
      }
    }
  }

  /** Saves a comparison with a core, and a closed form. */
  private Path mixed() {
    Document cored =
        check(GRID, "\"wins\": P>0.1 [ F x=4 ]; \"closed\": P=? [ X x=2 ]", "--solver numeric");
    assertTrue(cored.entries().get(0).finding() instanceof Entry.Cored);
    assertTrue(cored.entries().get(1).form().isPresent());
    return results.resolve("r.json");
  }

  @ParameterizedTest
  @EnumSource(names = {"C", "JAVA", "PYTHON"})
  void theCommandWritesCoresBesideClosedForms(Export.Language language) throws Exception {
    Path file = folder.resolve(ExportedCode.file("Math", language));
    Run.of("export", mixed(), "--lang", language, "--gradient", "--out", file).ok();
    List<double[]> found =
        ExportedCode.run(
            language,
            folder,
            List.of(
                new ExportedCode.Call("Math", "wins", P, Q),
                new ExportedCode.Call("Math", "closed", P, Q)));
    assertArrayEquals(CASES.get(0).expected(), found.get(0), 1e-12);
    assertArrayEquals(new double[] {P / 2, 0.5, 0}, found.get(1), 1e-15);
  }

  @Test
  void pythonTakesArrays() throws Exception {
    Run.of("export", mixed(), "--lang", "python", "--gradient", "--out", folder.resolve("m.py"))
        .ok();
    String find = "import importlib.util as u; print(u.find_spec('numpy'))";
    if (Tools.run(folder, "python3", "-c", find).startsWith("None")) {
      Tools.missing("numpy");
    }
    // The walk along x alone is a gambler's ruin: 1/4 at p=1/2, and 1/40 at p=1/4.
    String script =
        """
        import m, numpy
        p = numpy.array([[0.5], [0.25], [2]]); q = numpy.array([0.3, 0.6])
        print(m.wins(p=p, q=q).round(9)[:, -1].tolist(), m.wins_holds(p=p, q=q)[:, 0].tolist(),
              m.wins_gradient(p=p, q=q)['p'].round(9)[0, -1], m.wins_holds(p=0.5, q=0.5))\
        """;
    assertEquals(
        "[0.25, 0.025, nan] [True, False, False] 1.5 True",
        Tools.run(folder, "python3", "-c", script).strip());
  }

  @ParameterizedTest
  @ValueSource(strings = {"matlab", "latex"})
  void otherLanguagesRefuseACoreAndWriteTheRest(String language) {
    Run run = Run.of("export", mixed(), "--lang", language);
    assertTrue(run.exit() != 0 && run.err().contains("only c, java and python"), run.err());
    assertTrue(run.out().contains("closed") && !run.out().contains("wins"), run.out());
  }
}
