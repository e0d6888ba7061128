package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.abstraction.Cut;
import dev.fragmc.internal.checker.Sweep;
import dev.fragmc.internal.checker.Sweep.Trial;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.internal.pictures.Figure;
import dev.fragmc.internal.runtime.Entry;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rows of a sweep over partitioners and thresholds, as a table, as CSV and as plots. */
public final class TuneReport {
  private static final List<String> MEASURES =
      List.of(
          "fragments",
          "largest",
          "restructurings",
          "abstract_states",
          "abstract_parameters",
          "operations");

  private final List<Trial> trials = new ArrayList<>();

  /** The whole solve of each property by each backend. */
  private final Map<List<Object>, Trial> baselines = new HashMap<>();

  public void add(Trial trial) {
    trials.add(trial);
    if (trial.partitioner() == Cut.Method.NONE && !wasSplit(trial)) {
      baselines.put(key(trial), trial);
    }
  }

  public boolean hasAnswers() {
    return trials.stream()
        .anyMatch(trial -> trial.asked() && !(trial.entry().finding() instanceof Entry.Failed));
  }

  public boolean hasFaults() {
    return trials.stream().anyMatch(trial -> trial.fault().isPresent());
  }

  /**
   * A row for each setting that was asked for. Programs count on the columns of a sweep over
   * thresholds, so only one over partitioners has a further column.
   */
  public String csv(boolean withPartitioners) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        joined(
            List.of("property", "solver", "start", "alpha"),
            MEASURES,
            List.of("seconds", "status", "partitioner")));
    for (Trial trial : trials) {
      if (trial.asked()) {
        rows.add(
            joined(
                List.of(trial.entry().title(), trial.solver(), start(trial), alpha(trial)),
                measures(trial),
                List.of(seconds(trial), status(trial), trial.partitioner().spelling())));
      }
    }
    return rows.stream()
        .map(row -> Csv.row(withPartitioners ? row : row.subList(0, row.size() - 1)))
        .collect(Collectors.joining());
  }

  public String table() {
    Table table =
        new Table(
            joined(
                    List.of("property", "solver", "partitioner", "start", "alpha"),
                    MEASURES.stream()
                        .map(
                            heading ->
                                heading
                                    .replace("abstract_", "abs. ")
                                    .replace("restructurings", "restr."))
                        .toList(),
                    List.of("vs. whole", "seconds", "status"))
                .toArray(String[]::new));
    for (Trial trial : trials) {
      Trial baseline = baselines.get(key(trial));
      double ratio = baseline == null ? Double.NaN : trial.operations() / baseline.operations();
      table.add(
          joined(
                  List.of(
                      trial.entry().title(),
                      trial.solver(),
                      trial.partitioner().spelling(),
                      start(trial),
                      alpha(trial)),
                  measures(trial),
                  List.of(
                      Double.isFinite(ratio) ? String.format(Locale.ROOT, "%.2f", ratio) : "",
                      seconds(trial),
                      status(trial)))
              .stream()
              .map(cell -> Words.abridged(cell, 40))
              .toArray());
    }
    StringBuilder text = new StringBuilder(table.text(""));
    bySetting()
        .forEach(
            (setting, own) -> {
              Sweep.best(own).ifPresent(best -> text.append("\n" + verdict(setting, best)));
            });
    return text.toString().stripTrailing() + "\n";
  }

  private static String verdict(String setting, Trial best) {
    return (best.alpha() > 0
            ? "best for " + setting + ": alpha " + best.alpha() + ", "
            : setting + ": ")
        + Words.count((long) best.operations(), "operation");
  }

  public List<Figure> plots(String model, Map<String, String> constants) {
    List<String> notes = PointText.fixed(constants);
    return trials.stream().allMatch(trial -> Double.isNaN(trial.operations()))
        ? List.of()
        : List.of(
            lines(model + ": size of the formula", notes, "operations", Trial::operations),
            lines(
                model + ": time to solve",
                notes,
                "seconds",
                trial -> Double.isNaN(trial.operations()) ? Double.NaN : trial.seconds()));
  }

  /** A setting with no threshold is a level line across all thresholds. */
  private Figure lines(
      String title, List<String> notes, String axis, ToDoubleFunction<Trial> measure) {
    double[] alphas =
        trials.stream().mapToDouble(Trial::alpha).filter(alpha -> alpha > 0).sorted().toArray();
    double[] ends =
        alphas.length == 0
            ? new double[] {0, 1}
            : new double[] {alphas[0], alphas[alphas.length - 1]};
    List<Figure.Series> series = new ArrayList<>();
    bySetting()
        .forEach(
            (setting, tried) -> {
              List<Trial> own =
                  tried.stream().sorted(Comparator.comparingInt(Trial::alpha)).toList();
              double[] y = own.stream().mapToDouble(measure).toArray();
              series.add(
                  own.get(0).partitioner() == Cut.Method.THRESHOLD
                      ? new Figure.Series(
                          setting, own.stream().mapToDouble(Trial::alpha).toArray(), y)
                      : new Figure.Series(setting, ends, new double[] {y[0], y[0]}));
            });
    return new Figure.Curves(title, notes, "threshold alpha", false, axis, series, List.of());
  }

  private Map<String, List<Trial>> bySetting() {
    return trials.stream()
        .collect(
            Collectors.groupingBy(TuneReport::setting, LinkedHashMap::new, Collectors.toList()));
  }

  private static String setting(Trial trial) {
    return String.join(
        ", ",
        trial.entry().title(),
        trial.solver(),
        trial.partitioner() == Cut.Method.THRESHOLD ? start(trial) : word(trial));
  }

  private static String word(Trial trial) {
    if (trial.partitioner() != Cut.Method.NONE) {
      return trial.partitioner().spelling();
    }
    return wasSplit(trial) ? "split" : "whole";
  }

  private static List<Object> key(Trial trial) {
    return List.of(trial.entry().name(), trial.entry().property(), trial.solver());
  }

  private static String start(Trial trial) {
    return trial.partitioner() == Cut.Method.THRESHOLD
        ? trial.start().name().toLowerCase(Locale.ROOT)
        : "";
  }

  private static String alpha(Trial trial) {
    return trial.alpha() > 0 ? Integer.toString(trial.alpha()) : "";
  }

  private static String seconds(Trial trial) {
    return BigDecimal.valueOf(Math.round(trial.seconds() * 1e4), 4).toPlainString();
  }

  private static List<String> joined(List<String> first, List<String> second, List<String> third) {
    return Stream.of(first, second, third).flatMap(List::stream).toList();
  }

  private static List<String> measures(Trial trial) {
    List<SolveReport> reports = trial.entry().reports();
    List<SolveReport.Part> fragments =
        reports.stream().flatMap(report -> report.fragments().stream()).toList();
    return Stream.of(
            fragments.size(),
            fragments.stream().mapToInt(SolveReport.Part::states).max().orElse(0),
            reports.stream().mapToInt(SolveReport::restructurings).sum(),
            reports.stream().mapToInt(report -> report.top().states()).sum(),
            reports.stream().mapToInt(report -> report.top().parameters()).sum(),
            (long) trial.operations())
        .map(number -> trial.entry().form().isPresent() ? number.toString() : "")
        .toList();
  }

  private static String status(Trial trial) {
    Entry entry = trial.entry();
    if (entry.finding() instanceof Entry.Failed failed) {
      return failed.failure().getMessage().startsWith("the time limit")
          ? "timeout"
          : "failed: " + failed.failure().getMessage();
    }
    if (entry.form().isEmpty()) {
      return "no formula";
    }
    if (entry.reports().stream()
        .flatMap(report -> report.parts().stream())
        .anyMatch(part -> !part.solver().equals(trial.solver()))) {
      return "ok, with another backend for some pieces";
    }
    return wasSplit(trial) ? "ok, but split for this backend" : "ok";
  }

  /** Whether what was to be solved whole was too large for its backend. */
  private static boolean wasSplit(Trial trial) {
    return trial.partitioner() == Cut.Method.NONE
        && trial.entry().reports().stream()
            .anyMatch(report -> !report.partitioner().equals(SolveReport.NO_PARTITIONER));
  }
}
