package dev.fragmc.internal.pictures;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a chart shows. */
public sealed interface Figure {
  String title();

  /** Lines below the title, such as the values of the fixed parameters. */
  List<String> notes();

  /** A named range. */
  record Axis(String name, double low, double high) {}

  /** What is known of a part of a map. */
  enum Shade {
    SAFE,
    UNSAFE,
    INVALID,
    UNDECIDED
  }

  /** A rectangle, in the units of the axes. */
  record Tile(double left, double right, double bottom, double top, Shade shade) {}

  /**
   * A region cut into rectangles.
   *
   * @param y null for a strip along one parameter, whose tiles reach from 0 to 1
   * @param legend the words for each shade that occurs
   */
  record Tiles(
      String title,
      List<String> notes,
      Axis x,
      @Nullable Axis y,
      List<Tile> tiles,
      Map<Shade, String> legend)
      implements Figure {}

  /** A point of a front, and the {@code y} that no point with as good an {@code x} passes. */
  record Mark(double x, double y, double bound) {}

  /** A Pareto front, from the best {@code y} to the best {@code x}. */
  record Tradeoff(String title, List<String> notes, String xAxis, String yAxis, List<Mark> marks)
      implements Figure {}

  /** One curve, by rising x. A y that is NaN is marked as invalid, and an infinite one as such. */
  record Series(String name, double[] x, double[] y) {}

  /**
   * Curves over one axis.
   *
   * @param thresholds what the curves are required to stay above or below
   */
  record Curves(
      String title,
      List<String> notes,
      String xAxis,
      boolean logarithmicX,
      String yAxis,
      List<Series> series,
      List<Series> thresholds)
      implements Figure {}

  /** A named number at each point; it is {@code logarithmic} if known to go by factors. */
  record Column(String name, double[] values, boolean logarithmic) {}

  /** A value at points in any order, with a contour where it crosses the {@code threshold}. */
  record HeatMap(
      String title,
      List<String> notes,
      Column x,
      Column y,
      Column value,
      @Nullable Column threshold)
      implements Figure {}

  /** A named number. */
  record Bar(String name, double value) {}

  /** Bars one below another. */
  record Bars(String title, List<String> notes, String axis, List<Bar> bars) implements Figure {}
}
