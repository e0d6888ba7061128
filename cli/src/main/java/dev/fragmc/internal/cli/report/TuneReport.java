package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.checker.AlphaSweep;
import dev.fragmc.internal.checker.AlphaSweep.Trial;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.internal.pictures.Plot;
import dev.fragmc.internal.runtime.Entry;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rows of a threshold sweep, as a table, as CSV and as plots. */
public final class SweepReport {
  private static final List<String> HEADINGS =
      List.of(
          "property",
          "solver",
          "start",
          "alpha",
          "fragments",
          "largest",
          "restructurings",
          "abstract_states",
          "abstract_parameters",
          "operations",
          "seconds",
          "status");

  private final List<Trial> trials = new ArrayList<>();

  public void add(Trial trial) {
    trials.add(trial);
  }

  public boolean hasAnswers() {
    return trials.stream().anyMatch(trial -> !(trial.entry().finding() instanceof Entry.Failed));
  }

  public boolean hasFaults() {
    return trials.stream().anyMatch(trial -> trial.fault().isPresent());
  }

  public String csv() {
    return Csv.row(HEADINGS)
        + trials.stream().map(trial -> Csv.row(cells(trial))).collect(Collectors.joining());
  }

  public String table() {
    Table table =
        new Table(
            HEADINGS.stream()
                .map(
                    heading ->
                        heading.replace("abstract_", "abs. ").replace("restructurings", "restr."))
                .toArray(String[]::new));
    trials.forEach(
        trial -> table.add(cells(trial).stream().map(cell -> Words.abridged(cell, 40)).toArray()));
    StringBuilder text = new StringBuilder(table.text(""));
    bySetting()
        .forEach(
            (setting, own) ->
                AlphaSweep.best(own)
                    .ifPresent(
                        best ->
                            text.append(
                                "\nbest for "
                                    + setting
                                    + ": alpha "
                                    + best.alpha()
                                    + ", "
                                    + Words.count((long) best.operations(), "operation"))));
    return text.toString().stripTrailing() + "\n";
  }

  public List<Plot> plots(String model) {
    return List.of(
        lines(model + ": size of the formula", "operations", Trial::operations),
        lines(
            model + ": time to solve",
            "seconds",
            trial -> Double.isNaN(trial.operations()) ? Double.NaN : trial.seconds()));
  }

  private Plot lines(String title, String axis, ToDoubleFunction<Trial> measure) {
    List<Plot.Series> series = new ArrayList<>();
    bySetting()
        .forEach(
            (setting, own) ->
                series.add(
                    new Plot.Series(
                        setting,
                        own.stream().mapToDouble(Trial::alpha).toArray(),
                        own.stream().mapToDouble(measure).toArray())));
    return new Plot.Lines(title, "alpha", axis, series);
  }

  private Map<String, List<Trial>> bySetting() {
    return trials.stream()
        .collect(
            Collectors.groupingBy(SweepReport::setting, LinkedHashMap::new, Collectors.toList()));
  }

  private static String setting(Trial trial) {
    return String.join(
        ", ", trial.entry().title(), trial.solver(), trial.start().name().toLowerCase(Locale.ROOT));
  }

  private static List<String> cells(Trial trial) {
    Entry entry = trial.entry();
    List<String> cells =
        new ArrayList<>(
            List.of(
                entry.title(),
                trial.solver(),
                trial.start().name().toLowerCase(Locale.ROOT),
                Integer.toString(trial.alpha())));
    List<SolveReport.Part> parts =
        entry.reports().stream().flatMap(report -> report.parts().stream()).toList();
    List<SolveReport.Part> fragments =
        parts.stream().filter(part -> part.role() == SolveReport.Role.FRAGMENT).toList();
    Stream.of(
            fragments.size(),
            fragments.stream().mapToInt(SolveReport.Part::states).max().orElse(0),
            entry.reports().stream().mapToInt(SolveReport::restructurings).sum(),
            entry.reports().stream().mapToInt(report -> report.top().states()).sum(),
            entry.reports().stream().mapToInt(report -> report.top().parameters()).sum(),
            (long) trial.operations())
        .forEach(number -> cells.add(entry.form().isPresent() ? number.toString() : ""));
    cells.add(BigDecimal.valueOf(Math.round(trial.seconds() * 1e4), 4).toPlainString());
    cells.add(
        status(entry, parts.stream().anyMatch(part -> !part.solver().equals(trial.solver()))));
    return cells;
  }

  private static String status(Entry entry, boolean mixed) {
    if (entry.finding() instanceof Entry.Failed failed) {
      return failed.failure().getMessage().startsWith("the time limit")
          ? "timeout"
          : "failed: " + failed.failure().getMessage();
    }
    return entry.form().isEmpty()
        ? "no formula"
        : mixed ? "ok, with another backend for some pieces" : "ok";
  }
}
