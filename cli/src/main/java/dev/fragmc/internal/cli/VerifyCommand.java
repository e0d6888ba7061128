package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.analysis.region.Coverage;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.region.Inquiry;
import dev.fragmc.internal.analysis.region.Verdict;
import dev.fragmc.internal.cli.report.CoverageReport;
import dev.fragmc.internal.cli.report.InquiryReport;
import dev.fragmc.internal.cli.report.SweepRows;
import dev.fragmc.internal.cli.report.VerdictReport;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.pictures.PlotFile;
import dev.fragmc.internal.runtime.Entry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc verify}. */
@Command(
    name = "verify",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Prove that a requirement holds at every point of a region, or find a counterexample. MODEL"
            + " may be a saved result.",
    footer = {
      "",
      "Examples:",
      "  fragmc verify models/retry.pm -p 'P>=0.9 [ F \"done\" ]' \\",
      "      --region p=0.9:1,r=0:1 --exit-code",
      "  fragmc verify models/retry.pm models/retry.props -p success \\",
      "      --require '>=0.9' --region '*=0:1' --coverage 0.99 --plot map.svg"
    })
final class VerifyCommand extends Subcommand {
  private static final int VIOLATED = 10;
  private static final int UNKNOWN = 11;
  private static final double DEFAULT_COVERAGE = 0.99;

  @Option(
      names = "--trends",
      description =
          "Only prove in which parameters the value rises or falls, which needs no requirement.")
  private boolean onlyTrends;

  @Option(
      names = "--coverage",
      paramLabel = "SHARE",
      description =
          "Also cut the region into safe and unsafe boxes, until this share is decided (default"
              + " with --boxes, --plot or CSV: 0.99).")
  private @Nullable Double coverage;

  @Option(names = "--boxes", paramLabel = "FILE", description = "Save the boxes, as .csv or .json.")
  private @Nullable Path boxes;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Draw the boxes of one or two parameters, as .svg or .png.")
  private @Nullable Path plot;

  @Option(
      names = "--exit-code",
      description = "Exit with 10 if a requirement is violated, and with 11 if one is unknown.")
  private boolean verdictIsCode;

  @Option(
      names = "--format",
      paramLabel = "text|json|csv",
      description = "What to print (default: text). CSV lists the boxes.")
  private SweepRows.Format format = SweepRows.Format.TEXT;

  @Option(
      names = "--out-point",
      paramLabel = "FILE",
      description = "Save the counterexample, for --at-file.")
  private @Nullable Path pointFile;

  @Mixin private InquiryOptions options;

  private final Set<Verdict.Kind> verdicts = ConcurrentHashMap.newKeySet();

  @Override
  int run(Terminal terminal) {
    if (coverage != null && !(coverage > 0 && coverage <= 1)) {
      throw Failures.input("--coverage must be a share above 0 and at most 1, such as 0.99");
    }
    if (boxes != null && !isNamed(boxes, ".csv") && !isNamed(boxes, ".json")) {
      throw Failures.input("the file of --boxes must end in .csv or .json, unlike " + boxes);
    }
    if (onlyTrends && (covers() || verdictIsCode || pointFile != null)) {
      throw Failures.input(
          "--trends gives no verdict and no boxes; without it, the trends come with those");
    }
    terminal.files().reserve(pointFile, options.files());
    terminal.files().reserve(boxes, options.files());
    terminal.files().reservePlot(plot, options.files());
    Interview interview = options.open(terminal, List.of());
    List<Entry> entries =
        onlyTrends ? interview.subject().entries() : options.requirements(interview.subject());
    interview.requireOne(entries, "--out-point", pointFile);
    interview.requireOne(entries, "--boxes", boxes);
    interview.requireOne(entries, "--plot", plot);
    interview.requireOne(entries, "--format csv", format == SweepRows.Format.CSV ? format : null);
    PlotFile.prepare(plot);
    int code =
        interview.run(entries, format == SweepRows.Format.JSON, report -> ask(interview, report));
    return verdictIsCode
        ? exitCode(
            code, verdicts.contains(Verdict.Kind.VIOLATED), verdicts.contains(Verdict.Kind.UNKNOWN))
        : code;
  }

  /** What {@code --exit-code} makes of a run's own code. */
  static int exitCode(int code, boolean violated, boolean unknown) {
    return violated ? VIOLATED : code == 0 && unknown ? UNKNOWN : code;
  }

  private static boolean isNamed(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }

  /** The verdict, the boxes and the trends share the time. */
  private void ask(Interview interview, InquiryReport report) {
    Entry entry = report.entry();
    if (onlyTrends) {
      trends(interview.inquiry(), report);
      interview.terminal().monitor().check();
      return;
    }
    Demand demand = options.demand(entry);
    if (plot != null) {
      requireTwoAxes(interview, entry);
    }
    long start = System.nanoTime();
    Verdict verdict = interview.inquiry(start, covers() ? 2 : 1).verify(demand);
    verdicts.add(verdict.kind());
    VerdictReport.verdict(report, demand, verdict);
    interview.save(
        verdict.kind() == Verdict.Kind.VIOLATED ? verdict.worst() : null, pointFile, report);
    if (covers() && report.failure() == null) {
      Coverage found =
          interview.inquiry(start, 1).cover(demand, coverage == null ? DEFAULT_COVERAGE : coverage);
      show(interview, new CoverageReport(found, demand, interview.domain()), report);
    }
    if (demand.comparison() != null && report.failure() == null) {
      try {
        trends(interview.inquiry(start, 1), report);
      } catch (FragmcException e) {
        report.line("no trend is proved: " + Failures.firstLine(e));
      }
    }
  }

  private static void trends(Inquiry inquiry, InquiryReport report) {
    List<String> remarks = new ArrayList<>();
    VerdictReport.trends(report, inquiry.trends(report.entry(), remarks::add));
    report.remark(remarks);
  }

  private boolean covers() {
    return coverage != null || boxes != null || plot != null || format == SweepRows.Format.CSV;
  }

  /** Refuses a map before the search where that is certain: a condition may take one axis away. */
  private static void requireTwoAxes(Interview interview, Entry entry) {
    Domain domain = interview.domain();
    BitSet used =
        entry
            .form()
            .map(form -> form.program().usedParameters())
            .orElseGet(() -> Inquiry.needed(interview.document(), List.of(entry)));
    List<String> varying =
        used.stream().filter(domain::varies).mapToObj(domain.parameters()::get).toList();
    if (varying.size() > 2 + interview.document().conditions().size()) {
      throw CoverageReport.cannotPlot(varying);
    }
  }

  private void show(Interview interview, CoverageReport map, InquiryReport report) {
    map.addTo(report);
    if (format == SweepRows.Format.CSV) {
      report.replaceText(map::writeCsv);
    }
    if (boxes != null) {
      InquiryReport.Listing listing = isNamed(boxes, ".csv") ? map::writeCsv : map::writeJson;
      report.afterwards(() -> interview.write(listing, boxes));
    }
    report.afterwards(() -> interview.draw(() -> map.figure(options.constants(interview)), plot));
  }
}
