package dev.fragmc.internal.language;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.logic.model.Requirement;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class RowsTest {
  private static String model(String... weights) {
    return IntStream.range(0, weights.length)
        .mapToObj(i -> weights[i] + ":(s'=" + (i + 1) + ")")
        .collect(
            Collectors.joining(
                " + ",
                "dtmc const double p; const double q; module m s:[0..9];\n[] s=0 -> ",
                "; endmodule"));
  }

  private static Checked first(boolean mayRound, String... weights) {
    return new Checked(
        model(weights), "P=? [ X s=1 ]", Checked.at(Map.of("p", "1/4", "q", "3/4")), 100, mayRound);
  }

  private static boolean hasCondition(Checked checked) {
    return checked.space.model().requirements().stream()
        .anyMatch(needed -> needed.kind() == Requirement.Kind.SUM);
  }

  @Property(seed = "1", tries = 150)
  void theMissDecidesWhetherARowIsScaledAndWhetherThatIsSaid(
      @ForAll @IntRange(min = 2, max = 17) int digits,
      @ForAll @IntRange(min = -2, max = 2) int units,
      @ForAll @IntRange(min = 1, max = 90) int percent) {
    Rational miss = Rational.of(units).multiply(Rational.of(10).pow(-digits));
    Rational share = Rational.of(percent, 100);
    String[] row = {share.toString(), Rational.ONE.subtract(share).add(miss).toString()};
    if (miss.abs().compareTo(Rational.parse("1e-5")) > 0) {
      assertTrue(
          assertThrows(FragmcException.class, () -> first(true, row))
              .getMessage()
              .startsWith("model:2:11: the probabilities sum to"));
      return;
    }
    Checked checked = first(true, row);
    assertEquals(
        share.divide(Rational.ONE.add(miss)).doubleValue(), checked.value(0).doubleValue(), 1e-15);
    assertEquals(units == 0, checked.answer(0).orElseThrow().exact());
    assertEquals(
        miss.abs().compareTo(Rational.parse("1e-12")) > 0 ? 1 : 0, checked.warnings.size());
    if (units != 0) {
      assertTrue(
          assertThrows(FragmcException.class, () -> first(false, row))
              .getMessage()
              .contains("with --exact a row is not scaled"));
    }
  }

  @Test
  void aWholeModelGetsOneWarning() {
    Checked checked =
        new Checked(
            "dtmc module m s:[0..9]; [] s<5 -> 0.999999-s/1e7:(s'=s+1); [] s=5 -> 0.5:(s'=6) +"
                + " 0.500001:true; endmodule",
            "T=? [ F s=6 ]");
    assertEquals(7.000002, checked.value(0).doubleValue(), 1e-14);
    assertEquals(1, checked.warnings.size());
  }

  @Test
  void roundedFactorsOfParametersAreScaled() {
    Map<List<String>, Double> expected =
        Map.of(
            List.of("p*0.333333", "0.333333*p", "p*0.333333", "(1-p)"), 1 / 12.0,
            List.of("0.999999*p", "0.999999*(1-p)"), 1 / 4.0,
            List.of("0.333333*p", "0.333333*(1-p)", "0.666666"), 1 / 12.0,
            List.of(
                    "(1-p)*q*0.142857",
                    "0",
                    "0.857142*q*(1-p)",
                    "(1-q)*(1-p)",
                    "0.666667*p",
                    "0.333334*p"),
                9 / 112.0);
    expected.forEach(
        (row, value) -> {
          Checked checked = first(true, row.toArray(String[]::new));
          assertEquals(value, checked.value(0).doubleValue(), 1e-15, row.toString());
          assertFalse(
              checked.answer(0).orElseThrow().exact() || hasCondition(checked), row.toString());
          assertEquals(1, checked.warnings.size());
        });
  }

  @Test
  void anyOtherParametricRowKeepsItsCondition() {
    for (Checked checked :
        List.of(
            first(true, "p", "q"),
            first(true, "p", "q", "0.000001"),
            first(true, "p", "1-p", "0.000001*q"),
            first(true, "p", "0.9999*(1-p)"),
            first(false, "p", "0.999999*(1-p)"))) {
      assertTrue(hasCondition(checked));
      assertEquals(List.of(), checked.warnings);
    }
  }
}
