package dev.fragmc.internal.cli;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.cli.report.SweepRows;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.points.CsvPoints;
import dev.fragmc.internal.runtime.points.Grid;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc eval}. */
@Command(
    name = "eval",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Evaluate a saved result at one point or many. With neither --at nor --points, points are"
            + " read from standard input.",
    footer = {
      "",
      "Examples:",
      "  fragmc eval retry.json --at p=0.9,r=0.5 --gradient",
      "  fragmc eval retry.json --at p=0.5:0.01:0.99,r=0.5 --plot curve.svg",
      "  fragmc eval retry.json --points log.csv --format csv"
    })
final class EvalCommand extends Subcommand {
  @Mixin private ResultOptions result;

  @Option(
      names = "--at",
      paramLabel = "NAME=VALUE,...",
      description =
          "A point. A value LOW:STEP:HIGH makes it a grid. With --points, the parameters that have"
              + " no column.")
  private List<String> at = new ArrayList<>();

  @Option(
      names = {"--points", "--csv"},
      paramLabel = "FILE",
      description =
          "CSV with a column for each parameter, or lines like p=0.9,r=0.5; - for standard input.")
  private @Nullable Path points;

  @Option(names = "--gradient", description = "Also give the derivative by each parameter.")
  private boolean gradient;

  @Option(
      names = "--derivatives",
      description = "Print the formulae of the derivatives instead of values.")
  private boolean derivatives;

  @Option(
      names = "--format",
      paramLabel = "text|json|csv",
      description = "What to print (default: text). For many points, JSON is one object a line.")
  private SweepRows.Format format = SweepRows.Format.TEXT;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description =
          "Draw, as .svg or .png, a curve over one varying parameter, a heat map over two, or one"
              + " point's gradient.")
  private @Nullable Path plot;

  @Mixin private NumericOptions numerics;
  @Mixin private ResourceOptions resources;

  @Override
  int run(Terminal terminal) {
    Arguments.requirePlot(
        plot, points == null ? List.of(result.file()) : List.of(result.file(), points));
    Monitor monitor = resources.watch(terminal);
    Document document = result.load(terminal);
    List<Entry> entries = result.entries(document);
    if ((gradient || derivatives) && !document.conditions().isEmpty()) {
      monitor.warn(
          "with "
              + Words.some(document.conditions())
              + ", only combinations of derivatives that keep such sums at 1 have a meaning");
    }
    if (derivatives) {
      return new DerivativeListing(terminal, document)
          .print(entries, format == SweepRows.Format.JSON);
    }
    Grid grid = Arguments.grid(document.parameters(), at);
    boolean streamed = points != null || (at.isEmpty() && !document.parameters().isEmpty());
    if (streamed && !grid.axes().isEmpty()) {
      throw Failures.input("--points and a range in --at cannot be combined");
    }
    boolean single = !streamed && grid.axes().isEmpty();
    PointReader reader =
        new PointReader(
            document,
            single ? PointReader.Precision.CAREFUL : PointReader.Precision.FAST,
            numerics.numerics(Runtime.getRuntime().availableProcessors()),
            monitor);
    Evaluation evaluation =
        new Evaluation(terminal, document, entries, reader, gradient, format, plot);
    try {
      if (!streamed) {
        return single ? evaluation.atOnePoint(grid.base()) : evaluation.atEach(grid, grid.base());
      }
      boolean piped = points == null || points.toString().equals("-");
      if (points == null && Boolean.getBoolean("fragmc.terminal")) {
        terminal.note(
            "Reading points from standard input, one a line, as "
                + document.parameters().get(0)
                + "=0.5,...");
      }
      try (InputStream in = piped ? terminal.in() : Files.newInputStream(requireNonNull(points))) {
        return evaluation.atEach(
            new CsvPoints(
                in,
                piped ? "<stdin>" : String.valueOf(points),
                document.parameters(),
                grid.base(),
                monitor),
            grid.base());
      }
    } catch (IOException e) {
      throw Failures.io("cannot read " + points, e);
    }
  }
}
