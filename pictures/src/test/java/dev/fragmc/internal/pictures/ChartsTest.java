package dev.fragmc.internal.pictures;

import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.BitmapEncoder;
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

  @Test
  void everyKindOfChartDrawsSomething() {
    double[] axis = {1, 2};
    for (Plot plot :
        List.of(
            new Plot.Lines("title", "x", "y", List.of(new Plot.Series("", axis, axis))),
            new Plot.Bars("title", "y", List.of("a", "b"), List.of(1.0, 2.0)),
            new Plot.HeatMap("title", "x", "y", axis, axis, new double[][] {{1, 2}, {3, 4}}))) {
      BufferedImage image = BitmapEncoder.getBufferedImage(Charts.of(plot));
      int[] pixels = image.getRGB(0, 0, Charts.WIDTH, Charts.HEIGHT, null, 0, Charts.WIDTH);
      assertTrue(Arrays.stream(pixels).distinct().count() > 3, plot.toString());
    }
  }
}
