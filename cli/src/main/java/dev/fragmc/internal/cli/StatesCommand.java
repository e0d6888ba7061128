package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.checker.StateTable;
import dev.fragmc.internal.cli.report.StateReport;
import dev.fragmc.internal.common.AtomicFiles;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.runtime.Point;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc states}. */
@Command(
    name = "states",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "List every state with the value of each property in it, or its long-run probability.",
    footer = {
      "",
      "Examples:",
      "  fragmc states models/retry.pm models/retry.props --at p=0.9,r=0.5",
      "  fragmc states models/tmr.sm --steady --at '*=0.01' --out steady.csv"
    })
final class StatesCommand extends Subcommand {
  /** How the table is written. */
  enum Format {
    TEXT,
    CSV,
    JSON
  }

  @Mixin private ModelOptions model;

  @Option(names = "--steady", description = "Also give the long-run probability of each state.")
  private boolean steady;

  @Option(
      names = "--at",
      paramLabel = "NAME=VALUE,...",
      description =
          "Give the values at this point, not formulae. The name * stands for all other"
              + " parameters.")
  private List<String> at = new ArrayList<>();

  @Mixin private PointFileOption atFile;

  @Option(
      names = "--format",
      paramLabel = "text|csv|json",
      description = "What to write (default: by the extension of --out, else text).")
  private @Nullable Format format;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write to a file, not to standard output.")
  private @Nullable Path out;

  @Mixin private BuildFlags build;
  @Mixin private ResourceOptions resources;

  @Override
  int run(Terminal terminal) {
    terminal.files().reserve(out, atFile.among(model.files()));
    Monitor monitor = resources.watch(terminal);
    GivenPoint given = atFile.read(at, model.files(), terminal);
    Specification specification = model.withOrWithoutProperties().specificationAt(terminal, given);
    Point point = given.isPresent() ? model.point(specification, given) : null;
    StateTable table = new StateTable(specification, build.options(), point, steady, monitor);
    int code = 0;
    for (StateTable.Series series : table.series()) {
      FragmcException failure = series.failure();
      if (failure != null) {
        terminal.error(series.title() + " was not answered: " + failure.getMessage());
        code = Math.max(code, Main.exitCode(failure));
      } else if (series.errorBound() != 0 && format() != Format.JSON) {
        terminal.note(
            series.title()
                + (Double.isNaN(series.errorBound())
                    ? ": an approximation with no error bound"
                    : ": error at most "
                        + Numbers.text(series.errorBound(), 2)
                        + " in each state"));
      }
    }
    boolean answers =
        code == 0 || table.series().stream().anyMatch(series -> series.failure() == null);
    Monitor writing = terminal.extend();
    writing.announce("writing the table");
    StateReport report = new StateReport(table, build.options().exact(), writing);
    terminal
        .files()
        .write(
            out,
            answers,
            file ->
                AtomicFiles.write(
                    file,
                    bytes ->
                        write(
                            report,
                            new BufferedWriter(
                                new OutputStreamWriter(bytes, StandardCharsets.UTF_8)))));
    if (out == null && (answers || format() == Format.JSON)) {
      try {
        write(report, terminal.out());
      } catch (IOException e) {
        throw new Terminal.OutputFailure(e);
      }
    }
    return code;
  }

  private void write(StateReport report, Writer writer) throws IOException {
    switch (format()) {
      case CSV -> report.csv(writer);
      case JSON -> report.json(writer);
      default -> report.text(writer);
    }
    writer.flush();
  }

  private Format format() {
    String name = out == null ? "" : out.toString().toLowerCase(Locale.ROOT);
    if (format != null) {
      return format;
    }
    return name.endsWith(".csv") ? Format.CSV : name.endsWith(".json") ? Format.JSON : Format.TEXT;
  }
}
