package dev.fragmc.internal.checker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.Observer;
import dev.fragmc.internal.abstraction.Cut;
import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.abstraction.SolverChoice;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fragmenter.StartRule;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.code.CompiledFormula;
import dev.fragmc.internal.solvers.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Names, pins and selectors, on a job of three stages that each try two servers. */
class FragmentsTest {
  private static final String JOB =
      """
      dtmc const double p; const double q;
      module m
        stage : [0..4]; server : [0..1]; waiting : bool;
        [] stage<3 & !waiting -> p:(stage'=stage+1)&(server'=0) + 1-p:(waiting'=true);
        [] stage<3 & waiting & server=0 -> 1/(2+stage):(waiting'=false) + 1-1/(2+stage):(waiting'=false)&(server'=1);
        [] stage<3 & waiting & server=1 -> q:(waiting'=false) + 1-q:(stage'=4);
        [] stage>2 -> true;
      endmodule
      label "middle" = stage=1;
      """;

  private final List<String> warnings = new ArrayList<>();

  private static double success(double p, double q) {
    double second = p / (p + (1 - p) * (1 - q));
    double product = 1;
    for (int stage = 0; stage < 3; stage++) {
      double moves = (1 - p) * (1 - 1.0 / (2 + stage));
      product *= (p + moves * second) / (p + moves);
    }
    return product;
  }

  /** Each piece as its name and backend. The value is checked on the way. */
  private List<String> pieces(
      Cut.@Nullable Method method, int limit, List<String> pins, String... rules) {
    Monitor monitor =
        new Monitor(
            new Observer() {
              @Override
              public void warning(String message) {
                warnings.add(message);
              }
            },
            null);
    SolverChoice choice = SolverChoice.automatic(List.of(rules));
    Input input =
        Models.input(JOB, "P=? [ F stage=3 ]")
            .pinning(
                Stream.concat(pins.stream(), choice.pins().stream())
                    .map(pin -> new Source("pin", pin))
                    .toList());
    Strategy strategy =
        new Strategy(Strategy.UNSET, 20, StartRule.FIRST, choice, limit, false, method);
    Entry entry =
        new Agenda(
                new BuiltModel(input.specification(monitor), BuildOptions.defaults(), monitor),
                new FragmentedSolver(strategy, Settings.defaults(monitor)),
                monitor)
            .document()
            .entries()
            .get(0);
    assertEquals(
        success(0.3, 0.6),
        new CompiledFormula(entry.form().orElseThrow().program()).evaluate(new double[] {0.3, 0.6}),
        1e-14);
    return entry.reports().get(0).parts().stream()
        .map(part -> part.name() + ":" + part.solver())
        .toList();
  }

  @Test
  void eachStageIsAFragmentNamedAfterIt() {
    assertEquals(
        List.of(
            "stage=0:elimination", "stage=1:elimination", "stage=2:elimination", ":elimination"),
        pieces(Cut.Method.STRUCTURAL, 0, List.of()));
    assertEquals(List.of(), warnings);
  }

  @Test
  void aSelectorHoldsForThePartsOfItsFragment() {
    List<String> pieces = pieces(Cut.Method.STRUCTURAL, 1, List.of(), "2:rational");
    assertEquals(
        List.of("stage=1 & server=0:rational", "stage=1 & server=1:rational", "stage=1:rational"),
        pieces.stream().filter(piece -> piece.startsWith("stage=1")).toList());
    assertEquals(3, pieces.stream().filter(piece -> piece.endsWith("rational")).count());
    assertEquals(List.of(), warnings);
  }

  @Test
  void anExpressionAsASelectorPinsItsFragmentEvenInASmallModel() {
    assertEquals(
        List.of("\"middle\":rational", ":elimination"),
        pieces(null, 0, List.of(), "\"middle\":rational"));
    assertEquals(
        List.of("stage < 2:rational", ":elimination"),
        pieces(null, 0, List.of("stage < 2"), "stage<2:rational"));
    assertEquals(List.of(), warnings);
  }

  @Test
  void aPinOverridesThePartitioner() {
    assertEquals(
        List.of("stage=0:elimination", "stage>0:elimination", ":elimination"),
        pieces(Cut.Method.STRUCTURAL, 0, List.of("stage>0")));
  }

  @ParameterizedTest
  @CsvSource({
    "9:rational, --solver-for 9:rational gave rational no piece",
    "states>99:rational, gave rational no piece",
    "stage=4:rational, no fragment has stage=4",
    "server=1:rational, the states with server=1 are cut into 3 parts"
  })
  void whatHasNoEffectOrAnotherGetsAWarning(String rule, String expected) {
    pieces(Cut.Method.STRUCTURAL, 0, List.of(), rule);
    assertTrue(warnings.get(0).contains(expected), warnings.toString());
  }

  @Test
  void aSelectorThatAnEarlierOneShadowsGetsAWarning() {
    pieces(Cut.Method.STRUCTURAL, 0, List.of(), "states>1:elimination", "1:rational");
    assertEquals(1, warnings.size());
    assertTrue(warnings.get(0).startsWith("--solver-for 1:rational"), warnings.get(0));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "stage",
        "p>0.5",
        "P>0.5 [ F stage=3 ]",
        "stage=1; stage=2",
        "1/stage>0",
        "stag=1"
      })
  void whatIsNoConditionOnTheVariablesPinsNothing(String pin) {
    assertEquals(
        FragmcException.Kind.INPUT,
        assertThrows(FragmcException.class, () -> pieces(null, 0, List.of(pin))).kind());
  }

  /** Without the pin, the two branches are one after lumping. */
  @Test
  void lumpingKeepsAPinnedFragment() {
    String model =
        "dtmc const double p; module m side:[0..2]; x:[0..3];"
            + " [] side=0 -> 1/2:(side'=1) + 1/2:(side'=2);"
            + " [] side>0 & x<2 -> p:(x'=x+1) + 1-p:(x'=3); [] x>1 -> true; endmodule";
    Monitor monitor = Monitor.silent();
    BuiltModel built =
        new BuiltModel(
            Models.input(model, "P=? [ F x=2 ]")
                .pinning(List.of(new Source("pin", "side=2")))
                .specification(monitor),
            BuildOptions.defaults(),
            monitor);
    Partitioning found =
        new Partitioning.Finder(built, Strategy.defaults(), Settings.defaults(monitor))
            .of(built.questions().get(0))
            .get(0);
    assertEquals(
        2, found.partition().fragments().get(found.names().indexOf("side=2")).states().length);
  }
}
