package dev.fragmc.internal.cli;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.cli.report.CheckReport;
import dev.fragmc.internal.cli.report.Sensitivities;
import dev.fragmc.internal.cli.report.SweepPlots;
import dev.fragmc.internal.cli.report.SweepRows;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.pictures.PlotFile;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.file.ResultWriter;
import dev.fragmc.internal.runtime.points.PointSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Evaluates chosen properties at points, and prints and plots their values. */
record Evaluation(
    Terminal terminal,
    Document document,
    List<Entry> entries,
    PointReader reader,
    boolean gradient,
    SweepRows.Format format,
    @Nullable Path plot) {
  int atOnePoint(Point point) throws IOException {
    if (plot != null && !gradient) {
      throw Failures.input("--plot needs a range in --at, --points, or --gradient");
    }
    List<Reading> readings = read(point);
    if (format == SweepRows.Format.JSON) {
      Map<String, Object> json = ResultWriter.header(document, point);
      json.put("results", ResultWriter.readings(document, entries, readings));
      terminal.json(json, true);
    } else if (format == SweepRows.Format.CSV) {
      List<Integer> given =
          IntStream.range(0, document.parameters().size())
              .filter(i -> point.text(i) != null)
              .boxed()
              .toList();
      new SweepRows(
              terminal.out(),
              format,
              document,
              entries,
              given.stream().map(document.parameters()::get).toList(),
              gradient)
          .write(
              new PointSource.Item(
                  "", given.stream().map(i -> requireNonNull(point.text(i))).toList(), point, null),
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
                    + (reading.gradient() == null
                        ? ""
                        : Sensitivities.table(document.parameters(), point, reading)));
      }
    }
    if (plot != null) {
      PlotFile.write(
          IntStream.range(0, entries.size())
              .filter(i -> readings.get(i).gradient() != null)
              .mapToObj(
                  i ->
                      Sensitivities.bars(
                          entries.get(i).title(),
                          document.parameters(),
                          requireNonNull(readings.get(i).gradient())))
              .toList(),
          plot);
    }
    return Outcome.of(entries, readings, terminal);
  }

  /** An invalid point is reported with its row, and the others are still answered. */
  int atEach(PointSource source, Point fixed) throws IOException {
    requireEveryParameter(source, fixed);
    SweepPlots plots =
        plot == null ? null : new SweepPlots(entries, document.parameters(), source.varying());
    SweepRows rows =
        new SweepRows(terminal.out(), format, document, entries, source.varying(), gradient);
    int code = 0;
    while (true) {
      if (source.mayBlock()) {
        terminal.out().flush();
      }
      PointSource.Item item = source.next();
      if (item == null) {
        break;
      }
      terminal.monitor().check();
      List<Reading> readings = List.of();
      FragmcException failure = item.failure();
      try {
        readings = item.point() == null ? readings : read(item.point());
        failure = failure != null ? failure : firstFailure(readings);
      } catch (FragmcException outside) {
        failure = outside;
      }
      rows.write(item, readings, failure);
      if (plots != null && item.point() != null && !readings.isEmpty()) {
        plots.add(item.point(), readings);
      }
      if (failure != null) {
        terminal.note(item.place() + ": " + Failures.firstLine(failure));
        code =
            Math.max(
                code, failure.kind() == FragmcException.Kind.LIMIT ? Main.LIMIT : Main.UNANSWERED);
      }
    }
    if (plots != null) {
      PlotFile.write(plots.plots(), requireNonNull(plot));
    }
    return code;
  }

  /** A parameter that no row can have is said once, not on every row. */
  private void requireEveryParameter(PointSource source, Point fixed) {
    BitSet needed = (BitSet) reader.region().parameters().clone();
    source.varying().forEach(name -> needed.clear(document.parameters().indexOf(name)));
    fixed.require(needed);
  }

  private List<Reading> read(Point point) {
    PointReader.At there = reader.at(point);
    List<Reading> readings = new ArrayList<>(entries.size());
    for (Entry entry : entries) {
      readings.add(gradient ? there.readWithGradient(entry) : there.read(entry));
    }
    return readings;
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
