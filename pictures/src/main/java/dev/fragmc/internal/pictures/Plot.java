package dev.fragmc.internal.pictures;

import java.util.List;

/** What a chart shows. */
public sealed interface Plot {
  /** One line of a chart. A point whose y is not finite is left out. */
  record Series(String name, double[] x, double[] y) {}

  /** Curves over one axis. The y axis is logarithmic where its values span orders of magnitude. */
  record Lines(String title, String xAxis, String yAxis, List<Series> series, boolean logarithmicX)
      implements Plot {
    /** Curves whose x axis is logarithmic only if its values ask for that. */
    public Lines(String title, String xAxis, String yAxis, List<Series> series) {
      this(title, xAxis, yAxis, series, false);
    }
  }

  /** A value over a grid, as {@code values[column][row]}. */
  record HeatMap(
      String title, String xAxis, String yAxis, double[] x, double[] y, double[][] values)
      implements Plot {}

  /** One bar for each name. */
  record Bars(String title, String axis, List<String> names, List<Double> values) implements Plot {}
}
