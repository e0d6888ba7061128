package dev.fragmc.internal.analysis.confidence;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.region.Domain;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TallyTest {
  /** The ends are from SciPy's beta.ppf, beta.isf, gamma.ppf and gamma.isf. */
  @ParameterizedTest
  @CsvSource({
    "0, 10, false, 0.025, 0, 0.30849710781876083",
    "10, 10, false, 0.025, 0.6915028921812392, 1",
    "3, 10, false, 0.025, 0.06673951117773447, 0.6524528500599973",
    "1874, 2000, false, 0.0125, 0.923741159558579, 0.948606861845749",
    "1, 1, false, 0.005, 0.005, 1",
    "3, 1000000000000, false, 0.025, 6.186721228960288e-13, 8.76727306971711e-12",
    "300000000000, 1000000000000, false, 0.025, 0.29999910183175116, 0.30000089816941067",
    "999999999998, 1000000000000, false, 0.025, 0.9999999999927753, 0.9999999999997577",
    "0, 87600, true, 0.025, 0, 4.211049605152895e-05",
    "41, 38.5, true, 0.005, 0.6852902629356084, 1.5730687265197871",
    "100000000, 4, true, 0.025, 24995100.326831184, 25004900.396769784",
    "300000000000, 1000000000000, true, 0.025, 0.2999989264844609, 0.3000010735184334"
  })
  void intervalsJustContainTheExactOnes(
      long count, String exposure, boolean timed, double tail, double low, double high) {
    Domain.Range range = new Tally(count, Rational.parse(exposure), timed).interval(tail);
    double slack = (high - low) * (count > 1e7 ? 0.02 : 2e-4);
    double below = low - range.low().doubleValue();
    double above = range.high().doubleValue() - high;
    assertTrue(below >= 0 && below <= slack && above >= 0 && above <= slack, range.toString());
    assertEquals(count == 0, range.low().signum() == 0);
    assertEquals(high == 1, range.high().equals(Rational.ONE));
  }

  @Test
  void observationsAddUp() {
    Counts counts = new Counts().addTrials("p", 1, 4).addTrials("p", 0, 0).addTrials("p", 2, 6);
    assertEquals(Map.of("p", new Tally(3, Rational.of(10), false)), counts.tallies());
  }

  @Test
  void impossibleObservationsAreRefused() {
    Counts counts = new Counts().addTrials("p", 1, (long) 1e15);
    for (Runnable wrong :
        List.<Runnable>of(
            () -> counts.addTrials("q", 3, 2),
            () -> counts.addTrials("q", -1, 2),
            () -> counts.addTrials("p", 0, 1),
            () -> counts.addTime("p", 1, Rational.ONE),
            () -> counts.addTime("q", 1, Rational.ZERO),
            () -> counts.addTime("q", 0, Rational.of(-1)))) {
      assertThrows(FragmcException.class, wrong::run);
    }
    assertEquals(Set.of("p"), counts.tallies().keySet());
  }
}
