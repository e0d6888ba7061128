package dev.fragmc.internal.cli;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.checker.Readings;
import dev.fragmc.internal.cli.report.CheckReport;
import dev.fragmc.internal.cli.report.Sensitivities;
import dev.fragmc.internal.cli.report.SweepPlots;
import dev.fragmc.internal.cli.report.SweepRows;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.pictures.Figure;
import dev.fragmc.internal.pictures.PlotFile;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.file.ResultWriter;
import dev.fragmc.internal.runtime.points.Grid;
import dev.fragmc.internal.runtime.points.PointSource;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Evaluates chosen properties at points, and prints and plots their values. */
record Evaluation(
    Terminal terminal,
    Document document,
    List<Entry> entries,
    Readings reader,
    SweepRows.Layout layout,
    @Nullable Path plot) {
  /** Rows that come slowly are sent this often, so that they are seen and a kill loses few. */
  private static final long FLUSH_NANOS = 200_000_000;

  int atOnePoint(Point point) throws IOException {
    if (plot != null && !layout.withGradient()) {
      throw Failures.input("--plot needs a range in --at, --points, or --gradient");
    }
    List<Reading> readings = reader.at(point);
    if (layout.format() == SweepRows.Format.JSON) {
      Map<String, Object> json = ResultWriter.header(document, layout.withPoint() ? point : null);
      json.put("results", ResultWriter.readings(document, entries, readings));
      terminal.json(json, true);
    } else if (layout.format() == SweepRows.Format.CSV) {
      List<Integer> given =
          IntStream.range(0, document.parameters().size())
              .filter(i -> point.text(i) != null)
              .boxed()
              .toList();
      new SweepRows(
              terminal.out(),
              layout,
              document,
              entries,
              given.stream().map(document.parameters()::get).toList(),
              List.of())
          .write(
              new PointSource.Item(
                  "",
                  List.of(),
                  given.stream().map(i -> requireNonNull(point.text(i))).toList(),
                  point,
                  null),
              readings,
              firstFailure(readings));
    } else {
      for (int i = 0; i < entries.size(); i++) {
        Reading reading = readings.get(i);
        terminal
            .out()
            .print(
                entries.get(i).title()
                    + (reading.value() == null
                        ? ": not answered"
                        : " = " + CheckReport.describe(reading))
                    + "\n"
                    + (reading.remarks().whyInfinite() == null
                        ? ""
                        : "  it is infinite because " + reading.remarks().whyInfinite() + "\n")
                    + (reading.gradient() == null
                        ? ""
                        : Sensitivities.table(document.parameters(), point, reading)));
      }
    }
    int code = Outcome.of(entries, readings, terminal);
    return draw(
        code,
        () ->
            IntStream.range(0, entries.size())
                .filter(i -> readings.get(i).gradient() != null)
                .mapToObj(i -> Sensitivities.bars(document, entries.get(i), point, readings.get(i)))
                .flatMap(Optional::stream)
                .toList());
  }

  /**
   * An invalid point is reported with its row, and the others are still answered.
   *
   * @param total the position at which the source ends, or 0 if that is unknown
   */
  int atEach(PointSource source, Point fixed, long total) throws IOException {
    requireEveryParameter(source, fixed);
    SweepPlots plots =
        plot == null ? null : new SweepPlots(entries, document, source, reader.gauge());
    SweepRows rows =
        new SweepRows(terminal.out(), layout, document, entries, source.varying(), source.kept());
    // A hard property may use up the time on one row; the formulae are then still evaluated.
    Monitor monitor =
        terminal
            .monitor()
            .withGrace(reader.areMixed() ? terminal.grace().dividedBy(3) : Duration.ZERO);
    monitor.announce("evaluating rows");
    int code = 0;
    long flushed = System.nanoTime();
    String last = "";
    try {
      for (PointSource.Item item = source.next(); item != null; item = source.next()) {
        monitor.progress(source.position() - 1, total);
        code = Math.max(code, answer(item, rows, plots, code == Main.LIMIT));
        last = item.place();
        if (System.nanoTime() - flushed > FLUSH_NANOS) {
          terminal.flush();
          flushed = System.nanoTime();
        }
      }
    } catch (FragmcException e) {
      terminal.flush();
      terminal.error(
          e.getMessage() + (last.isEmpty() ? "" : "\nThe output ends with " + last + "."));
      code = Math.max(code, Main.exitCode(e));
    }
    return plots == null ? code : draw(code, plots::plots);
  }

  /** Writes an item's row, and gives the exit code that it calls for. */
  private int answer(
      PointSource.Item item, SweepRows rows, @Nullable SweepPlots plots, boolean saidLimit)
      throws IOException {
    // That the time is up has then been said for an earlier row.
    boolean late = saidLimit && terminal.monitor().isLateBy(Duration.ZERO);
    List<Reading> readings = List.of();
    FragmcException failure = item.failure();
    try {
      readings = item.point() == null ? readings : reader.at(item.point());
      failure = failure != null ? failure : firstFailure(readings);
    } catch (FragmcException outside) {
      failure = outside;
    }
    rows.write(item, readings, failure);
    if (plots != null && item.point() != null) {
      plots.add(item.point(), readings);
    }
    if (failure == null) {
      return 0;
    }
    boolean limit = failure.kind() == FragmcException.Kind.LIMIT;
    if (!(limit && late)) {
      terminal.note(item.place() + ": " + Failures.firstLine(failure));
    }
    return limit ? Main.LIMIT : Main.UNANSWERED;
  }

  /** Draws the plot if one is asked for; a failure here hides no earlier one. */
  private int draw(int code, Supplier<List<Figure>> plots) {
    terminal.out().flush();
    try {
      terminal
          .files()
          .write(
              plot,
              true,
              file -> {
                terminal.monitor().announce("drawing");
                PlotFile.write(plots.get(), file);
              });
      return code;
    } catch (FragmcException e) {
      terminal.error(e.getMessage());
      return Math.max(code, Main.exitCode(e));
    }
  }

  /** A parameter that no row can have is said once, not on every row. */
  private void requireEveryParameter(PointSource source, Point fixed) {
    BitSet needed = (BitSet) reader.needed().clone();
    Map<String, Integer> indices = Point.indices(document.parameters());
    source.varying().forEach(name -> needed.clear(Point.indexOf(name, indices)));
    try {
      fixed.require(needed);
    } catch (FragmcException e) {
      throw Failures.input(
          e.getMessage()
              + "; give it with --at"
              + (source instanceof Grid ? "" : ", or in a column"));
    }
  }

  private static @Nullable FragmcException firstFailure(List<Reading> readings) {
    for (Reading reading : readings) {
      if (reading.failure() != null) {
        return reading.failure();
      }
    }
    return null;
  }
}
