package dev.fragmc.internal.cli;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.checker.Experiment;
import dev.fragmc.internal.checker.ExperimentPlan;
import dev.fragmc.internal.checker.Findings;
import dev.fragmc.internal.cli.report.ExperimentPlots;
import dev.fragmc.internal.cli.report.ExperimentRows;
import dev.fragmc.internal.cli.report.Sensitivities;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.pictures.PlotFile;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.file.ResultWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Prints, saves and plots the rows of {@code fragmc check} with a range, or as CSV. */
final class ExperimentRun {
  private final Terminal terminal;
  private final ExperimentPlan plan;
  private final ExperimentRows rows;
  private final @Nullable Path out;
  private final @Nullable Path plot;
  private final @Nullable ExperimentPlots plots;
  private final Set<String> reported = new HashSet<>();
  private Map<String, String> setting = Map.of();
  private int code;
  private int written;
  private boolean onlyBadInput = true;

  /** It refuses files that cannot be made of this plan. */
  ExperimentRun(
      Terminal terminal,
      ExperimentPlan plan,
      ExperimentRows rows,
      @Nullable Path out,
      @Nullable Path plot) {
    this.terminal = terminal;
    this.plan = plan;
    this.rows = rows;
    this.out = out;
    this.plot = plot;
    if (out != null && !plan.hasOneSetting()) {
      throw Failures.input(
          "--out saves one result, but each of these settings has its own; keep the rows with"
              + " --format csv or json, or give the constants one value each. A bound of a"
              + " property, or a double, can be left without a value and swept by fragmc eval");
    }
    plots = plot == null ? null : new ExperimentPlots(plan);
  }

  /** Gives the exit code. After Ctrl-C, the rows so far are still drawn. */
  int run(Experiment experiment, ResourceOptions resources) {
    if (plots == null) {
      writeRows(experiment);
      return code;
    }
    PlotFile.prepare(plot);
    LastWords lastWords = new LastWords(terminal, experiment::stop);
    try (lastWords) {
      writeRows(experiment);
      resources.watch(terminal).announce("drawing");
      write(plot, true, file -> PlotFile.write(requireNonNull(plots).plots(), file));
    }
    return code;
  }

  private void writeRows(Experiment experiment) {
    try {
      if (plots == null) {
        experiment.run(this::add);
      } else {
        experiment.runWithLevels(
            (row, levels) -> {
              add(row);
              plots.add(row, levels);
            });
      }
      code = onlyBadInput ? Main.BAD_INPUT : code;
    } catch (FragmcException e) {
      terminal.error(
          e.getMessage()
              + (written == 0 ? "" : "\nThe output ends with " + plan.describe(written - 1) + "."));
      code = Math.max(code, Main.exitCode(e));
    }
  }

  private void add(Experiment.Row found) {
    Experiment.Row row =
        out != null
            ? found
            : new Experiment.Row(
                found.index(),
                found.constants(),
                found.point(),
                found.findings().withoutChain(),
                found.failure());
    List<FragmcException> failures =
        row.findings().readings().stream().map(Reading::failure).filter(Objects::nonNull).toList();
    try {
      rows.write(row, failures.isEmpty() ? null : failures.get(0));
    } catch (IOException e) {
      throw new Terminal.OutputFailure(e);
    }
    terminal.flush();
    written++;

    report(row);
    if (row.index() == 0) {
      save(row);
    }
  }

  private void report(Experiment.Row row) {
    if (!row.constants().equals(setting)) {
      setting = row.constants();
      reported.clear();
    }
    Document document = row.findings().document();
    String place = plan.axes().isEmpty() ? "" : "at " + plan.describe(row.index()) + ": ";
    onlyBadInput &= row.failure() != null && row.failure().kind() == FragmcException.Kind.INPUT;
    for (int i = 0; i < document.entries().size(); i++) {
      FragmcException failure = row.findings().readings().get(i).failure();
      if (failure != null) {
        code =
            Math.max(
                code, failure.kind() == FragmcException.Kind.LIMIT ? Main.LIMIT : Main.UNANSWERED);
        String cause =
            (row.failure() != null
                    ? ""
                    : Words.abridged(document.entries().get(i).title(), 60) + " was not answered: ")
                + Failures.firstLine(failure);
        if (reported.add(cause)) {
          terminal.error(place + cause);
        }
      }
    }
    if (!plan.hasPoint() && !document.conditions().isEmpty()) {
      terminal.monitor().warn("the formulae hold where " + Words.some(document.conditions()));
    } else if (row.findings().readings().stream().anyMatch(reading -> reading.gradient() != null)) {
      Sensitivities.warnOfConditions(document, terminal.monitor());
    }
  }

  /** With a range of points, the result is saved without any. */
  private void save(Experiment.Row row) {
    Document document = row.findings().document();
    boolean single = plan.size() == 1;
    Findings saved =
        single
            ? row.findings()
            : new Findings(document, Collections.nCopies(document.entries().size(), Reading.NONE));
    if (row.size().isPresent()) {
      write(
          out,
          saved.answersAnything(),
          file ->
              ResultWriter.save(
                  ResultWriter.document(document, single ? row.point() : null, saved.readings()),
                  file));
    }
  }

  /** A failure here hides no earlier one, and stops no later row. */
  private void write(@Nullable Path file, boolean hasAnswers, Consumer<Path> writer) {
    try {
      terminal.files().write(file, hasAnswers, writer);
    } catch (FragmcException e) {
      terminal.error(e.getMessage());
      code = Math.max(code, Main.exitCode(e));
    }
  }
}
