package dev.fragmc.internal.cli;

import dev.fragmc.internal.analysis.region.Allowance;
import dev.fragmc.internal.analysis.request.GivenRanges;
import dev.fragmc.internal.common.AtomicFiles;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.report.Page;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc report}. */
@Command(
    name = "report",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Write one HTML page, to share, in which sliders move the parameters. MODEL may be a saved"
            + " result.",
    footer = {
      "",
      "Example:",
      "  fragmc report models/retry.pm models/retry.props --at p=0.9,r=0.5 \\",
      "      --region p=0.8:1,r=0:1 --out retry.html"
    })
final class ReportCommand extends Subcommand {
  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The page to write, such as report.html.")
  private @Nullable Path out;

  @Option(
      names = "--at",
      paramLabel = "NAME=VALUE,...",
      description = "Where the sliders start (default: in the middle of --region).")
  private List<String> at = new ArrayList<>();

  @Mixin private PointFileOption atFile;
  @Mixin private RegionOptions region;

  @Option(
      names = "--time",
      paramLabel = "SECONDS",
      description =
          "How long to spend on each property's curves, and again on its region (default: 10).")
  private @Nullable Double time;

  @Mixin private SubjectOptions subject;
  @Mixin private ResourceOptions resources;

  @Override
  int run(Terminal terminal) {
    if (out == null) {
      throw Failures.input("name the page to write, as in --out report.html");
    }
    terminal.files().reserve(out, atFile.among(subject.files()));
    Monitor monitor = resources.watch(terminal);
    Allowance allowance =
        new Allowance(
            Allowance.DEFAULT_PRECISION,
            time == null ? Page.DEFAULT_TIME : Arguments.seconds("--time", time),
            subject.numerics());
    Entry.Comparison required = region.required();
    GivenRanges ranges = region.ranges();
    GivenPoint start = atFile.read(at, subject.files(), terminal);
    Subject loaded = subject.toBeShown().load(terminal, start, ranges, List.of());
    Document document = loaded.document();
    Point given = start.point(document.parameters(), subject.pinned());
    GivenRanges open = GivenPoint.blaming("--region", () -> subject.withoutPinned(ranges));
    GivenPoint.blaming("--region", () -> open.domain(document));
    Page page = new Page(document, loaded.entries(), given, open, required, allowance);
    LastWords lastWords = new LastWords(terminal, monitor::stop);
    try (lastWords) {
      Page.Written written =
          page.write(
              loaded.saved()
                  ? Page.NO_MODEL
                  : entry -> subject.diagram(document.entries().indexOf(entry), monitor),
              monitor);
      boolean answers =
          loaded.entries().stream().anyMatch(entry -> !(entry.finding() instanceof Entry.Failed));
      terminal.files().write(out, answers, file -> AtomicFiles.write(file, written.html()));
      return Outcome.of(
          loaded.entries(), written.readings(), "is incomplete on the page", terminal);
    }
  }
}
