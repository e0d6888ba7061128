package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.checker.Gauge;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.pictures.Figure;
import dev.fragmc.internal.runtime.Decimals;
import dev.fragmc.internal.runtime.Entry;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One property's numbers in the rows of a sweep, as curves or a heat map. */
final class Plotted {
  static final int MAX_ROWS = 250_000;
  private static final int MAX_PLOTS = 12;

  /** A property that is one operator, with the name of its rewards. */
  private static final Pattern ONE_MEASURE =
      Pattern.compile("[PSRT](?:\\{\"([^\"]*)\"})?\\s*[=<>][^\\[]*\\[[^\\[\\]]*]");

  private final String title;
  private final String meaning;
  private final boolean truthValued;
  private final DoubleArrayList values = new DoubleArrayList();

  /** NaN in a row that compares nothing. */
  private final DoubleArrayList thresholds = new DoubleArrayList();

  private @Nullable Operator relation;

  /** The {@code meaning} names the axis of the values. */
  Plotted(String title, String meaning, boolean truthValued) {
    this.truthValued = truthValued;
    this.title = title;
    this.meaning = meaning;
  }

  static Plotted of(String name, String property, boolean truthValued) {
    Matcher measure = ONE_MEASURE.matcher(property);
    String kind =
        !measure.matches()
            ? "value"
            : switch (property.charAt(0)) {
              case 'R' ->
                  measure.group(1) == null ? "expected reward" : "expected " + measure.group(1);
              case 'T' -> "expected time";
              default -> "probability";
            };
    return new Plotted(CheckReport.heading(name, property), kind, truthValued);
  }

  static void requireFew(int properties) {
    if (properties > MAX_PLOTS) {
      throw Failures.input(
          "--plot draws at most " + MAX_PLOTS + " properties; choose some with -p");
    }
  }

  void add(Gauge.Level level) {
    Entry.Comparison comparison = level.comparison();
    values.add(level.value());
    thresholds.add(comparison == null ? Double.NaN : comparison.threshold().value().doubleValue());
    relation = comparison == null ? relation : comparison.relation();
  }

  boolean hasValues() {
    return values.doubleStream().anyMatch(value -> !Double.isNaN(value));
  }

  /** Curves over {@code x}, each with a name and the rows that it passes. */
  Figure curves(List<String> notes, Figure.Column x, Map<String, IntArrayList> rowsByName) {
    List<Figure.Series> curves = new ArrayList<>();
    Map<DoubleArrayList, Figure.Series> limits = new LinkedHashMap<>();
    String required = required();
    rowsByName.forEach(
        (name, unsorted) -> {
          int[] rows = unsorted.toIntArray();
          IntArrays.stableSort(rows, (a, b) -> Double.compare(x.values()[a], x.values()[b]));
          curves.add(
              new Figure.Series(name, pick(rows, row -> x.values()[row]), pick(rows, this::value)));
          int[] compared = Arrays.stream(rows).filter(this::compares).toArray();
          double[] limit = pick(compared, thresholds::getDouble);
          if (limit.length > 0) {
            limits.putIfAbsent(
                DoubleArrayList.wrap(limit),
                new Figure.Series(required, pick(compared, row -> x.values()[row]), limit));
          }
        });
    return new Figure.Curves(
        title, notes, x.name(), x.logarithmic(), axis(), curves, List.copyOf(limits.values()));
  }

  /** The given rows at their places in {@code x} and {@code y}. */
  Figure heatMap(List<String> notes, Figure.Column x, Figure.Column y, int[] rows) {
    return new Figure.HeatMap(
        title,
        notes,
        new Figure.Column(x.name(), pick(rows, row -> x.values()[row]), x.logarithmic()),
        new Figure.Column(y.name(), pick(rows, row -> y.values()[row]), y.logarithmic()),
        new Figure.Column(axis(), pick(rows, this::value), false),
        relation == null
            ? null
            : new Figure.Column(required(), pick(rows, thresholds::getDouble), false));
  }

  private static double[] pick(int[] rows, IntToDoubleFunction column) {
    return Arrays.stream(rows).mapToDouble(column).toArray();
  }

  private boolean compares(int row) {
    return !Double.isNaN(thresholds.getDouble(row));
  }

  /** A bare true or false has no place among the numbers of a requirement. */
  private double value(int row) {
    return relation == null || compares(row) ? values.getDouble(row) : Double.NaN;
  }

  private String axis() {
    return truthValued && relation == null ? "1 where it holds" : meaning;
  }

  private String required() {
    if (relation == null) {
      return "";
    }
    double[] levels =
        thresholds.doubleStream().filter(level -> !Double.isNaN(level)).distinct().toArray();
    return "required: "
        + relation.symbol()
        + (levels.length == 1 ? " " + Decimals.text(levels[0]) : " the threshold");
  }
}
