package dev.fragmc.internal.language;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.typed.GivenValues;
import dev.fragmc.internal.language.typed.Pin;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PinTest {
  private static final Map<String, String> POINT = Map.of("p", "1/2", "q", "1/4", "N", "3");

  private static String model(String range, String guard, String weight, String update) {
    return "dtmc const double p; const double q; const int N = 2; const int M = N+1; formula f ="
        + " 2*p;\n"
        + "module m s:[0..%s]; [] s=0 & %s -> %s:(s'=%s) + 1-(%3$s):(s'=1); endmodule"
            .formatted(range, guard, weight, update);
  }

  private static Checked checked(String model, String property) {
    return new Checked(
        model,
        property,
        new GivenValues(
            Map.of(),
            model.contains("..M") || model.contains("mod(") ? List.of("N") : List.of(),
            POINT),
        100,
        true);
  }

  private static void assertPins(String model, List<String> pinned, String cause, String value) {
    Checked checked = checked(model, "P=? [ F s>1 ]");
    List<Pin> pins = checked.specification.pins();
    assertEquals(pinned, pins.stream().map(Pin::name).toList());
    assertTrue(pins.get(0).explanation().contains(cause), pins.get(0).explanation());
    assertEquals(
        Stream.of("p", "q").filter(name -> !pinned.contains(name)).toList(),
        checked.specification.model().parameters());
    assertEquals(Rational.parse(value), checked.value(0));
  }

  @Test
  void onlyWhatLeavesNoFormulaIsFixed() {
    assertPins(
        model("4", "f>=1", "p*q", "2"),
        List.of("p"),
        "a guard depends on the parameter 'p'",
        "1/8");
    assertPins(model("4", "f<q", "p*q", "2"), List.of("p", "q"), "only for p=1/2", "0");
    assertPins(model("4", "true", "p", "floor(8*q)"), List.of("q"), "the new value of 's'", "1/2");
    assertPins(model("4", "true", "p*min(q,0.1)", "2"), List.of("q"), "'q' under 'min'", "1/20");
    assertPins(model("4", "true", "(p>0.3?q:0)", "2"), List.of("p"), "'p' in a comparison", "1/4");
    assertPins(model("4", "true", "pow(q,4*p)", "2"), List.of("p"), "'p' under 'pow'", "1/16");
    assertPins(model("4", "true", "pow(q,p)", "2"), List.of("p", "q"), "'p' under 'pow'", "1/2");
    assertPins(model("4", "true", "p/log(q,0.5)", "2"), List.of("q"), "'q' under 'log'", "1/4");
  }

  @Test
  void anIntThatWasMadeAParameterIsAnIntAgain() {
    assertPins(model("M", "true", "p/N", "M"), List.of("N"), "the value of 'M'", "1/6");
    assertPins(model("4", "true", "p", "mod(5,N)"), List.of("N"), "an argument of mod", "1/2");
  }

  @Test
  void labelsAndRewardsFixNothing() {
    Checked checked =
        checked(
            model("4", "true", "p", "2")
                + " label \"far\" = s>4*q; rewards s=0 & q<p : max(p,q); [] s=0 : floor(1/q); true"
                + " : p; endrewards",
            "P=? [ F \"far\" ]; R=? [ F s>0 ]; R=? [ I=0 ]");
    assertEquals(List.of(), checked.specification.pins());
    assertEquals(
        List.of(Rational.of(1, 2), Rational.of(5), Rational.ONE),
        Stream.of(0, 1, 2).map(checked::value).toList());
  }

  @Test
  void theAdviceNamesAPointOnlyIfTheCallerTakesOne() {
    String model = model("4", "f>=1", "q", "2");
    assertTrue(
        assertThrows(
                FragmcException.class,
                () -> Checked.read(model, "", Checked.at(Map.of("q", "1")), Monitor.silent()))
            .getMessage()
            .contains("--at p=VALUE"));
    String message = assertThrows(FragmcException.class, () -> new Checked(model, "")).getMessage();
    assertTrue(message.contains("--const p=VALUE") && !message.contains("--at"), message);
  }
}
