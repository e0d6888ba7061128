package dev.fragmc.internal.pictures;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import java.awt.Color;
import java.awt.Font;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.HeatMapChart;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Turns plots into XChart charts. */
final class Charts {
  static final int WIDTH = 860;
  static final int HEIGHT = 380;

  private static final int MAX_MARKED_POINTS = 60;
  private static final double LOGARITHMIC_SPAN = 100;

  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final int[] LINE_COLOURS = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000
  };

  private static final int[] HEAT_COLOURS = {0x440154, 0x3B528B, 0x21918C, 0x5EC962, 0xFDE725};

  private Charts() {}

  static Chart<?, ?> of(Plot plot) {
    return plot instanceof Plot.Lines lines
        ? lines(lines)
        : plot instanceof Plot.HeatMap map ? heatMap(map) : bars((Plot.Bars) plot);
  }

  private static XYChart lines(Plot.Lines plot) {
    XYChart chart = new XYChart(WIDTH, HEIGHT);
    style(chart, chart.getStyler(), plot.title(), plot.xAxis(), plot.yAxis());
    for (Plot.Series series : plot.series()) {
      int[] shown =
          IntStream.range(0, series.y().length)
              .filter(i -> Double.isFinite(series.y()[i]))
              .toArray();
      if (shown.length > 0) {
        XYSeries line =
            chart.addSeries(
                Words.abridged(series.name(), 40) + " ".repeat(1 + chart.getSeriesMap().size()),
                Arrays.stream(shown).mapToDouble(i -> series.x()[i]).toArray(),
                Arrays.stream(shown).mapToDouble(i -> series.y()[i]).toArray());
        if (shown.length > MAX_MARKED_POINTS) {
          line.setMarker(SeriesMarkers.NONE);
        }
      }
    }
    if (chart.getSeriesMap().isEmpty()) {
      throw nothingToPlot(plot.title());
    }
    chart
        .getStyler()
        .setYAxisLogarithmic(spansOrders(plot.series().stream().map(Plot.Series::y)))
        .setMarkerSize(5);
    chart
        .getStyler()
        .setXAxisLogarithmic(
            plot.logarithmicX()
                || (spansOrders(plot.series().stream().map(Plot.Series::x))
                    && isUneven(plot.series().get(0).x())));
    if (plot.logarithmicX()) {
      showTwoDecades(chart);
    }
    chart.getStyler().setXAxisTickMarkSpacingHint(100);
    chart.getStyler().setLegendVisible(!plot.series().get(0).name().isEmpty());
    // With a formatting function XChart spaces the ticks linearly, also on a logarithmic axis.
    if (!chart.getStyler().isXAxisLogarithmic()) {
      chart.getStyler().setxAxisTickLabelsFormattingFunction(Charts::tick);
    }
    if (!chart.getStyler().isYAxisLogarithmic()) {
      chart.getStyler().setyAxisTickLabelsFormattingFunction(Charts::tick);
    }
    return chart;
  }

  /** Only powers of ten get a label, so a short axis is widened to those around it. */
  private static void showTwoDecades(XYChart chart) {
    DoubleSummaryStatistics range =
        chart.getSeriesMap().values().stream()
            .flatMapToDouble(line -> Arrays.stream(line.getXData()))
            .summaryStatistics();
    double low = Math.log10(range.getMin());
    double high = Math.log10(range.getMax());
    if (Math.floor(high) - Math.ceil(low) < 1) {
      chart
          .getStyler()
          .setXAxisMin(Math.pow(10, Math.floor(low)))
          .setXAxisMax(Math.pow(10, Math.ceil(high)));
    }
  }

  private static boolean spansOrders(Stream<double[]> columns) {
    DoubleSummaryStatistics range =
        columns.flatMapToDouble(Arrays::stream).filter(Double::isFinite).summaryStatistics();
    return range.getMin() > 0 && range.getMax() > LOGARITHMIC_SPAN * range.getMin();
  }

  private static boolean isUneven(double[] x) {
    return x.length > 2 && Math.abs(x[x.length - 1] - x[x.length - 2]) > 4 * Math.abs(x[1] - x[0]);
  }

  private static HeatMapChart heatMap(Plot.HeatMap plot) {
    // Unlike the other charts, this one has no theme, and so draws nothing, unless it is given one.
    HeatMapChart chart = new HeatMapChart(WIDTH, HEIGHT, Styler.ChartTheme.XChart);
    style(chart, chart.getStyler(), plot.title(), plot.xAxis(), plot.yAxis());
    List<Number[]> cells = new ArrayList<>();
    for (int column = 0; column < plot.x().length; column++) {
      for (int row = 0; row < plot.y().length; row++) {
        if (Double.isFinite(plot.values()[column][row])) {
          cells.add(new Number[] {column, row, plot.values()[column][row]});
        }
      }
    }
    if (cells.isEmpty()) {
      throw nothingToPlot(plot.title());
    }
    DoubleSummaryStatistics range =
        cells.stream().mapToDouble(cell -> cell[2].doubleValue()).summaryStatistics();
    chart.addSeries("value", ticks(plot.x(), 12), ticks(plot.y(), 14), cells);
    chart
        .getStyler()
        .setRangeColors(colours(HEAT_COLOURS))
        .setMin(range.getMin())
        .setMax(range.getMax() > range.getMin() ? range.getMax() : range.getMin() + 1);
    chart.getStyler().setPlotGridLinesVisible(false).setAntiAlias(false);
    return chart;
  }

  private static CategoryChart bars(Plot.Bars plot) {
    CategoryChart chart = new CategoryChart(WIDTH, HEIGHT);
    style(chart, chart.getStyler(), plot.title(), "", plot.axis());
    if (plot.names().isEmpty()) {
      throw nothingToPlot(plot.title());
    }
    chart.addSeries("value", plot.names(), plot.values());
    chart
        .getStyler()
        .setyAxisTickLabelsFormattingFunction(Charts::tick)
        .setXAxisLabelRotation(plot.names().size() > 8 ? 45 : 0)
        .setLegendVisible(false);
    return chart;
  }

  private static void style(
      Chart<?, ?> chart, AxesChartStyler styler, String title, String xAxis, String yAxis) {
    chart.setTitle(Words.abridged(title, 100));
    chart.setXAxisTitle(xAxis);
    chart.setYAxisTitle(yAxis);
    styler
        .setLocale(Locale.ROOT)
        .setPlotGridLinesColor(new Color(0xDDDDDD))
        .setAxisTickLabelsFont(new Font(Font.SANS_SERIF, Font.PLAIN, 11));
    styler
        .setChartBackgroundColor(Color.WHITE)
        .setLegendBorderColor(Color.WHITE)
        .setSeriesColors(colours(LINE_COLOURS));
  }

  private static Color[] colours(int[] values) {
    return Arrays.stream(values).mapToObj(Color::new).toArray(Color[]::new);
  }

  /** XChart's own thinning would move the labels away from their cells. */
  private static List<String> ticks(double[] values, int most) {
    int every = (values.length + most - 1) / most;
    return IntStream.range(0, values.length)
        .mapToObj(i -> i % every == 0 ? tick(values[i]) : " ")
        .toList();
  }

  private static String tick(double value) {
    BigDecimal rounded =
        new BigDecimal(Double.isFinite(value) ? value : 0, new MathContext(7)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < 7
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  private static FragmcException nothingToPlot(String title) {
    return Failures.undefined("there is no finite value to plot for " + title);
  }
}
