package dev.fragmc.internal.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.region.Freedom;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SliderTest {
  private static String ends(Slider slider) {
    return slider.stops().get(0)
        + ":"
        + slider.stops().get(slider.stops().size() - 1)
        + (slider.log() ? " log" : "");
  }

  @Test
  void theRangeSuitsTheParameter() {
    double far = Freedom.FAR;
    assertEquals("0:1", ends(Slider.around(0.9, 0, 1, false, false)));
    assertEquals("0.99:1", ends(Slider.around(0.999, 0, 1, false, false)));
    assertEquals("0.0001:0.01 log", ends(Slider.around(0.001, 0, 1, false, false)));
    assertEquals("1:100 log", ends(Slider.around(7, 0, far, true, false)));
    assertEquals("0:50", ends(Slider.around(20, -far, far, false, false)));
    assertEquals("-10:0", ends(Slider.around(-3, -far, far, false, false)));
    assertEquals(
        List.of("0", "1", "2", "3", "4", "5"), Slider.around(2, -far, far, false, true).stops());
  }

  @Property(tries = 200, seed = "1")
  void theStopsRiseWithinTheRange(
      @ForAll @IntRange(min = -50, max = 50) int numerator,
      @ForAll @IntRange(min = 1, max = 1_000_000) int denominator,
      @ForAll @IntRange(min = -9, max = 30) int magnitude) {
    Rational low = Rational.of(numerator, denominator);
    Rational high = low.add(Rational.parse("3e" + magnitude));
    List<Rational> stops =
        Slider.over(new Domain.Range(low, high)).stops().stream().map(Rational::parse).toList();
    assertTrue(stops.size() >= 30 && stops.size() <= 110, "stops: " + stops.size());
    assertEquals(stops.stream().distinct().sorted().toList(), stops);
    assertTrue(
        low.compareTo(stops.get(0)) <= 0 && stops.get(stops.size() - 1).compareTo(high) <= 0);
  }
}
