package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.checker.Experiment;
import dev.fragmc.internal.checker.ExperimentPlan;
import dev.fragmc.internal.checker.Gauge;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.pictures.Figure;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.points.ValueRange;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Collects the rows of an experiment, and draws each property over the first range of numbers, with
 * a curve for each combination of the others. Where two ranges make too many, it draws a heat map.
 */
public final class ExperimentPlots {

  private static final int MAX_CURVES = 12;

  private final ExperimentPlan plan;
  private final List<ExperimentPlan.Axis> axes;
  private final int across;
  private final List<Integer> others;
  private final boolean heatMap;
  private final BitSet hasFormulae = new BitSet();
  private final List<Plotted> values = new ArrayList<>();
  private final List<Plotted> operations = new ArrayList<>();
  private final Map<String, String> fixed = new LinkedHashMap<>();
  private int rows;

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
    Plotted.requireFew(plan.sample().questions().size());
    if (plan.size() > Plotted.MAX_ROWS) {
      throw Failures.input("--plot draws at most " + Words.count(Plotted.MAX_ROWS, "point"));
    }
    for (Question question : plan.sample().questions()) {
      values.add(Plotted.of(question.name(), question.text(), question.truthValued()));
      operations.add(
          new Plotted(
              CheckReport.heading(question.name(), question.text()),
              "operations in the formula",
              false));
    }
  }

  private ValueRange range(int axis) {
    return axes.get(axis).range();
  }

  /** Takes the rows in the order of the plan. */
  public void add(Experiment.Row row, List<Gauge.Level> levels) {
    Document document = row.findings().document();
    for (int i = 0; i < values.size(); i++) {
      Optional<ClosedForm> form = document.entries().get(i).form();
      values.get(i).add(levels.get(i));
      operations
          .get(i)
          .add(
              form.map(one -> new Gauge.Level((double) one.operations(), null))
                  .orElse(Gauge.Level.NONE));
      if (row.findings().readings().get(i).value() == null
          && !plan.hasPoint()
          && form.isPresent()) {
        hasFormulae.set(i);
      }
    }
    if (fixed.isEmpty() && row.failure() == null) {
      fixed.putAll(PointText.setting(document, row.point()));
    }
    rows++;
  }

  /** A property that has formulae in place of values is drawn by their size. */
  public List<Figure> plots() {
    fixed.remove(axes.get(across).name());
    others.forEach(axis -> fixed.remove(axes.get(axis).name()));
    List<String> notes = PointText.fixed(fixed);
    Figure.Column x = column(across);
    Function<Plotted, Figure> drawing;
    if (heatMap) {
      Figure.Column y = column(others.get(0));
      drawing = plotted -> plotted.heatMap(notes, x, y, IntStream.range(0, rows).toArray());
    } else {
      Map<String, IntArrayList> curves = new LinkedHashMap<>();
      for (int row = 0; row < rows; row++) {
        curves.computeIfAbsent(curveName(row), name -> new IntArrayList()).add(row);
      }
      drawing = plotted -> plotted.curves(notes, x, curves);
    }
    return IntStream.range(0, values.size())
        .mapToObj(i -> hasFormulae.get(i) ? operations.get(i) : values.get(i))
        .filter(Plotted::hasValues)
        .map(drawing)
        .toList();
  }

  private String curveName(int row) {
    List<String> setting = plan.values(row);
    return others.stream()
        .map(axis -> PointText.pair(axes.get(axis).name(), setting.get(axis)))
        .collect(Collectors.joining(", "));
  }

  private Figure.Column column(int axis) {
    ValueRange range = range(axis);
    double[] places = IntStream.range(0, range.size()).mapToDouble(range::coordinate).toArray();
    return new Figure.Column(
        axes.get(axis).name() + (range.isNumeric() ? "" : " (1 is true)"),
        IntStream.range(0, rows).mapToDouble(row -> places[plan.positions(row)[axis]]).toArray(),
        range.isLogarithmic());
  }
}
