package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.pictures.Plot;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.points.PointSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Collects the values of a sweep, and draws a curve over one parameter or a heat map over two. */
public final class SweepPlots {
  private static final int MAX_POINTS = 250_000;
  private static final int MAX_PLOTS = 12;

  private final List<Entry> entries;
  private final List<String> parameters;
  private final List<Integer> candidates;
  private final List<double[]> coordinates = new ArrayList<>();
  private final List<double[]> values = new ArrayList<>();
  private final PointSource source;
  private boolean overfull;

  public SweepPlots(List<Entry> entries, List<String> parameters, PointSource source) {
    if (entries.size() > MAX_PLOTS) {
      throw Failures.input(
          "--plot draws at most " + MAX_PLOTS + " properties; choose some with -p");
    }
    this.entries = entries;
    this.parameters = parameters;
    this.source = source;
    candidates = source.varying().stream().map(parameters::indexOf).toList();
  }

  public void add(Point point, List<Reading> readings) {
    if (values.size() == MAX_POINTS) {
      overfull = true;
      return;
    }
    coordinates.add(candidates.stream().mapToDouble(index -> point.nearest(index)).toArray());
    values.add(
        readings.stream()
            .mapToDouble(
                reading -> reading.value() == null ? Double.NaN : reading.value().toDouble())
            .toArray());
  }

  public List<Plot> plots() {
    if (overfull) {
      throw Failures.limit("--plot draws at most " + Words.count(MAX_POINTS, "point"));
    }
    int[] axes =
        IntStream.range(0, candidates.size()).filter(axis -> ticks(axis).length > 1).toArray();
    if (axes.length != 1 && axes.length != 2) {
      throw Failures.input(
          "--plot needs one or two parameters that vary over valid points, not " + axes.length);
    }
    return IntStream.range(0, entries.size())
        .filter(entry -> values.stream().anyMatch(row -> Double.isFinite(row[entry])))
        .mapToObj(
            entry -> axes.length == 1 ? curve(entry, axes[0]) : heatMap(entry, axes[0], axes[1]))
        .toList();
  }

  private Plot curve(int entry, int axis) {
    List<Integer> order =
        IntStream.range(0, values.size())
            .boxed()
            .sorted(Comparator.comparingDouble(row -> coordinates.get(row)[axis]))
            .toList();
    return new Plot.Lines(
        CheckReport.heading(entries.get(entry)),
        name(axis),
        entries.get(entry).truthValued() ? "1 where it holds" : "value",
        List.of(
            new Plot.Series(
                "",
                order.stream().mapToDouble(row -> coordinates.get(row)[axis]).toArray(),
                order.stream().mapToDouble(row -> values.get(row)[entry]).toArray())),
        source.isLogarithmic(name(axis)));
  }

  private Plot heatMap(int entry, int across, int up) {
    double[] x = ticks(across);
    double[] y = ticks(up);
    if ((long) x.length * y.length > 4L * MAX_POINTS) {
      throw Failures.input("a heat map needs points on a grid");
    }
    double[][] grid = new double[x.length][y.length];
    Arrays.stream(grid).forEach(column -> Arrays.fill(column, Double.NaN));
    for (int row = 0; row < values.size(); row++) {
      grid[Arrays.binarySearch(x, coordinates.get(row)[across])][
              Arrays.binarySearch(y, coordinates.get(row)[up])] =
          values.get(row)[entry];
    }
    return new Plot.HeatMap(
        CheckReport.heading(entries.get(entry)), name(across), name(up), x, y, grid);
  }

  private double[] ticks(int axis) {
    return coordinates.stream().mapToDouble(row -> row[axis]).distinct().sorted().toArray();
  }

  private String name(int axis) {
    return parameters.get(candidates.get(axis));
  }
}
