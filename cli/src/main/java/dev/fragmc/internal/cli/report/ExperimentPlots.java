package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.checker.Experiment;
import dev.fragmc.internal.checker.ExperimentPlan;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.pictures.Plot;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Value;
import dev.fragmc.internal.runtime.points.ValueRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Collects the rows of an experiment, and draws each property over the first range of numbers, with
 * a curve for each combination of the others. Where two ranges make too many, it draws a heat map.
 */
public final class ExperimentPlots {
  private static final int MAX_ROWS = 250_000;
  private static final int MAX_PLOTS = 12;
  private static final int MAX_CURVES = 12;

  private final ExperimentPlan plan;
  private final List<ExperimentPlan.Axis> axes;
  private final int across;
  private final List<Integer> others;
  private final boolean heatMap;
  private final boolean[] hasFormulae;

  /** By property and row; NaN where there is none. */
  private final double[][] values;

  private final double[][] operations;

  /** It refuses a plan that cannot be drawn. */
  public ExperimentPlots(ExperimentPlan plan) {
    this.plan = plan;
    axes = plan.axes();
    List<Integer> varying =
        IntStream.range(0, axes.size()).filter(a -> range(a).size() > 1).boxed().toList();
    if (varying.isEmpty()) {
      throw Failures.input("--plot needs a range of several values in --const or --at");
    }
    across = varying.stream().filter(a -> range(a).isNumeric()).findFirst().orElse(varying.get(0));
    others = varying.stream().filter(a -> a != across).toList();
    int curves = plan.size() / range(across).size();
    heatMap = curves > MAX_CURVES;
    if (heatMap && others.size() > 1) {
      throw Failures.input(
          "--plot draws at most "
              + MAX_CURVES
              + " curves over "
              + axes.get(across).name()
              + ", and the other ranges make "
              + Words.grouped(curves)
              + "; shorten them");
    }
    int properties = plan.sample().questions().size();
    if (properties > MAX_PLOTS) {
      throw Failures.input(
          "--plot draws at most " + MAX_PLOTS + " properties; choose some with -p");
    }
    if (plan.size() > MAX_ROWS) {
      throw Failures.input("--plot draws at most " + Words.count(MAX_ROWS, "point"));
    }
    hasFormulae = new boolean[properties];
    values = blank(properties, plan.size());
    operations = blank(properties, plan.size());
  }

  private static double[][] blank(int rows, int columns) {
    double[][] table = new double[rows][columns];
    Arrays.stream(table).forEach(row -> Arrays.fill(row, Double.NaN));
    return table;
  }

  private ValueRange range(int axis) {
    return axes.get(axis).range();
  }

  public void add(Experiment.Row row) {
    for (int i = 0; i < values.length; i++) {
      Entry entry = row.findings().document().entries().get(i);
      Value value = row.findings().readings().get(i).value();
      values[i][row.index()] = value == null ? Double.NaN : value.toDouble();
      operations[i][row.index()] =
          entry.form().map(form -> (double) form.operations()).orElse(Double.NaN);
      hasFormulae[i] |= value == null && !plan.hasPoint() && entry.form().isPresent();
    }
  }

  /** A property that has formulae in place of values is drawn by their size. */
  public List<Plot> plots() {
    List<Plot> plots = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      Question question = plan.sample().questions().get(i);
      String title = CheckReport.heading(question.name(), question.text());
      double[] shown = hasFormulae[i] ? operations[i] : values[i];
      String meaning =
          hasFormulae[i]
              ? "operations in the formula"
              : question.truthValued() ? "1 where it holds" : "value";
      if (Arrays.stream(shown).anyMatch(Double::isFinite)) {
        plots.add(
            heatMap
                ? heatMap(hasFormulae[i] ? meaning + " of " + title : title, shown)
                : curves(title, meaning, shown));
      }
    }
    return plots;
  }

  private Plot curves(String title, String meaning, double[] shown) {
    double[] x = ticks(across);
    Map<String, Plot.Series> series = new LinkedHashMap<>();
    for (int row = 0; row < shown.length; row++) {
      int[] positions = plan.positions(row);
      String name =
          others.stream()
              .map(a -> axes.get(a).name() + "=" + range(a).value(positions[a]))
              .collect(Collectors.joining(", "));
      Plot.Series curve =
          series.computeIfAbsent(name, key -> new Plot.Series(key, x, blank(1, x.length)[0]));
      curve.y()[place(x, across, positions)] = shown[row];
    }
    return new Plot.Lines(
        title,
        axes.get(across).name(),
        meaning,
        series.values().stream().map(ExperimentPlots::answered).toList(),
        range(across).isLogarithmic());
  }

  /** A setting with no value, as after Ctrl-C, has no say in the scale of the axis. */
  private static Plot.Series answered(Plot.Series curve) {
    int[] kept =
        IntStream.range(0, curve.y().length).filter(i -> Double.isFinite(curve.y()[i])).toArray();
    return new Plot.Series(
        curve.name(),
        Arrays.stream(kept).mapToDouble(i -> curve.x()[i]).toArray(),
        Arrays.stream(kept).mapToDouble(i -> curve.y()[i]).toArray());
  }

  private Plot heatMap(String title, double[] shown) {
    int up = others.get(0);
    double[] x = ticks(across);
    double[] y = ticks(up);
    double[][] grid = blank(x.length, y.length);
    for (int row = 0; row < shown.length; row++) {
      int[] positions = plan.positions(row);
      grid[place(x, across, positions)][place(y, up, positions)] = shown[row];
    }
    return new Plot.HeatMap(title, axes.get(across).name(), axes.get(up).name(), x, y, grid);
  }

  private double[] ticks(int axis) {
    return IntStream.range(0, range(axis).size())
        .mapToDouble(range(axis)::coordinate)
        .distinct()
        .sorted()
        .toArray();
  }

  private int place(double[] ticks, int axis, int[] positions) {
    return Arrays.binarySearch(ticks, range(axis).coordinate(positions[axis]));
  }
}
