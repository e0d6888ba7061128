package dev.fragmc.internal.cli;

import dev.fragmc.internal.checker.Readings;
import dev.fragmc.internal.cli.report.Sensitivities;
import dev.fragmc.internal.cli.report.SweepRows;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.TextFiles;
import dev.fragmc.internal.runtime.Differentiation;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.points.CsvPoints;
import dev.fragmc.internal.runtime.points.Grid;
import dev.fragmc.internal.runtime.points.PointInput;
import dev.fragmc.internal.runtime.points.Wanted;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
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
        "Evaluate a saved result at one point or many. Without --at, --at-file or --points, points"
            + " are read from standard input.",
    footer = {
      "",
      "Examples:",
      "  fragmc check models/retry.pm models/retry.props --out retry.json",
      "  fragmc eval retry.json --at p=0.9,r=0.5 --gradient",
      "  fragmc eval retry.json --at p=0.5:0.01:0.99,r=0.5 --plot curve.svg",
      "  fragmc eval retry.json --points models/retry-log.csv --keep time --format csv"
    })
final class EvalCommand extends Subcommand {
  @Mixin private ResultOptions result = new ResultOptions("eval");

  @Option(
      names = "--at",
      paramLabel = "NAME=VALUE,...",
      description =
          "A point. A range makes it a grid: LOW:HIGH, LOW:STEP:HIGH, list:A:B:C or"
              + " log:LOW:HIGH[:COUNT]. With --points, the parameters that have"
              + " no column. The name * stands for all other parameters.")
  private List<String> at = new ArrayList<>();

  @Mixin private PointFileOption atFile;

  @Option(
      names = {"--points", "--csv"},
      paramLabel = "FILE",
      description =
          "CSV with a column for each parameter, or lines like p=0.9,r=0.5; - for standard input.")
  private @Nullable Path points;

  @Option(
      names = "--keep",
      split = ",",
      paramLabel = "COLUMN",
      description = "Pass other columns of the points through as text; '*' for all of them.")
  private List<String> kept = new ArrayList<>();

  @Option(
      names = "--hold",
      description =
          "Keep the values of each row in force for later rows, which then give only what changes.")
  private boolean hold;

  @Option(names = "--no-point", description = "Leave the parameters out of each row of output.")
  private boolean noPoint;

  @Mixin private DerivativeOptions slopes;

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
              + " point's elasticities.")
  private @Nullable Path plot;

  @Mixin private NumericOptions numerics;
  @Mixin private ResourceOptions resources;

  @Override
  int run(Terminal terminal) {
    List<Path> inputs = points == null ? List.of(result.file()) : List.of(result.file(), points);
    terminal.files().reservePlot(plot, atFile.among(inputs));
    Monitor monitor = resources.watch(terminal);
    GivenPoint given = atFile.read(at, inputs, terminal);
    Document document = result.load(terminal, given);
    List<Entry> entries = result.entries(document);
    Differentiation wanted = slopes.wanted();
    if (wanted.hasGradient() || derivatives) {
      Sensitivities.warnOfConditions(document, monitor);
    }
    if (derivatives) {
      if (wanted.hasHessian()) {
        throw Failures.input(
            "--derivatives prints the formulae of first derivatives; fragmc export --hessian writes"
                + " those of second ones");
      }
      if (points != null || given.isPresent() || plot != null) {
        monitor.warn("--derivatives prints formulae, and evaluates no point; --gradient does");
      }
      return new DerivativeListing(terminal, document)
          .print(entries, format == SweepRows.Format.JSON);
    }
    Grid grid = given.grid(document.parameters(), document.integers(), Set.of());
    Arguments.warnOfLongSteps(given.values(), monitor);
    boolean streamed =
        points != null || hold || (!given.isPresent() && !document.parameters().isEmpty());
    if (streamed && !grid.axes().isEmpty()) {
      throw Failures.input(
          (points == null ? "--hold" : "--points") + " and a range in --at cannot be combined");
    }
    if (!streamed && !kept.isEmpty()) {
      throw Failures.input("--keep passes columns through, so it needs --points");
    }
    boolean single = !streamed && grid.axes().isEmpty();
    boolean hasColumns =
        format == SweepRows.Format.CSV || (!single && format == SweepRows.Format.TEXT);
    SweepRows.Layout layout =
        new SweepRows.Layout(
            format,
            !noPoint,
            wanted.hasGradient(),
            hasColumns ? slopes.fixedAmong(document.parameters()) : new int[0]);
    slopes.check(document.parameters(), monitor);
    // Among many points, the progress is that of the rows.
    Monitor solving = single ? monitor : monitor.withoutProgress();
    monitor.announce("evaluating");
    Readings readings =
        new Readings(
            document,
            entries,
            wanted,
            single ? PointReader.Precision.CAREFUL : PointReader.Precision.FAST,
            numerics.numerics(Runtime.getRuntime().availableProcessors()),
            solving);
    Evaluation evaluation = new Evaluation(terminal, document, entries, readings, layout, plot);
    try {
      if (!streamed) {
        return single
            ? evaluation.atOnePoint(grid.base())
            : evaluation.atEach(grid, grid.base(), grid.size());
      }
      List<String> names = kept.stream().map(String::strip).toList();
      return atRows(
          terminal, evaluation, new Wanted(document, grid.base(), readings.needed(), names, hold));
    } catch (IOException e) {
      throw Failures.io("cannot read " + points, e);
    }
  }

  private int atRows(Terminal terminal, Evaluation evaluation, Wanted wanted) throws IOException {
    Path file = points == null || points.toString().equals("-") ? null : points;
    if (file == null && result.file().toString().equals("-")) {
      throw Failures.input("only one of RESULT and the points can come from standard input");
    }
    if (points == null && terminal.isInteractive()) {
      terminal.note(
          "Reading points from standard input, one a line, as "
              + wanted.document().parameters().get(0)
              + "=0.5,...");
    }
    boolean regular = file != null && Files.isRegularFile(file);
    long lines =
        file != null && regular && terminal.isInteractive() ? TextFiles.lineCount(file) : 0;
    try (InputStream in = file == null ? terminal.in() : open(file)) {
      PointInput input =
          new PointInput(
              in,
              file == null ? "<stdin>" : file.toString(),
              !regular,
              () -> terminal.out().flush());
      return evaluation.atEach(
          new CsvPoints(input, wanted, terminal.monitor()), wanted.defaults(), lines);
    }
  }

  /** On a named pipe, only the older kind of stream can tell whether a read would wait. */
  static InputStream open(Path file) throws IOException {
    return Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file)
        ? new FileInputStream(file.toFile())
        : Files.newInputStream(file);
  }
}
