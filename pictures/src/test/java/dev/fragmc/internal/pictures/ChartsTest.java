package dev.fragmc.internal.pictures;

import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.XYChart;

class ChartsTest {
  @Test
  void aLogarithmicAxisKeepsItsOwnTicks() {
    double[] powers = {1, 100, 10_000};
    XYChart chart =
        (XYChart)
            Charts.of(
                new Plot.Lines("title", "x", "y", List.of(new Plot.Series("", powers, powers))));
    assertTrue(chart.getStyler().isXAxisLogarithmic() && chart.getStyler().isYAxisLogarithmic());
    assertNull(chart.getStyler().getxAxisTickLabelsFormattingFunction());
    assertNull(chart.getStyler().getyAxisTickLabelsFormattingFunction());
  }
}
