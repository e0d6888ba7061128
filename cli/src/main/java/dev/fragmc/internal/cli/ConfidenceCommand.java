package dev.fragmc.internal.cli;

import dev.fragmc.internal.analysis.confidence.Assessment;
import dev.fragmc.internal.analysis.confidence.Confidence;
import dev.fragmc.internal.analysis.confidence.Counts;
import dev.fragmc.internal.analysis.confidence.Tally;
import dev.fragmc.internal.cli.report.ConfidenceReport;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.points.PointInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc confidence}. */
@Command(
    name = "confidence",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Give a confidence interval for a property, from counted observations of its parameters."
            + " MODEL may be a saved result.",
    footer = {
      "",
      "Example:",
      "  fragmc confidence models/retry.pm models/retry.props \\",
      "      --counts models/retry-counts.csv"
    })
final class ConfidenceCommand extends Subcommand {
  private static final Path STANDARD_INPUT = Path.of("-");

  @Option(
      names = "--counts",
      paramLabel = "FILE",
      description =
          "CSV with the header parameter,count,trials, or with time in place of trials for a rate."
              + " Parameters without counts come from --at or --region.")
  private @Nullable Path file;

  @Option(
      names = "--level",
      paramLabel = "P",
      description =
          "The least probability that the interval covers the true value (default: 0.95).")
  private double level = Confidence.DEFAULT_LEVEL;

  @Option(
      names = "--exit-code",
      description = "Exit with 10 if a requirement is violated, and with 11 if one is undecided.")
  private boolean verdictIsCode;

  @Option(
      names = "--format",
      paramLabel = "text|json",
      description = "What to print (default: text).")
  private CheckCommand.Format format = CheckCommand.Format.TEXT;

  @Mixin private InquiryOptions options;

  @Override
  int run(Terminal terminal) {
    if (file == null) {
      throw Failures.input("--counts FILE is needed, a CSV with the header parameter,count,trials");
    }
    if (file.equals(STANDARD_INPUT) && options.files().contains(STANDARD_INPUT)) {
      throw Failures.input(
          "only one of --counts and the other inputs can come from standard input");
    }
    Confidence.requireLevel(level);
    // Opened first, so that a wrong name does not wait for a large model.
    try (InputStream in = file.equals(STANDARD_INPUT) ? terminal.in() : EvalCommand.open(file)) {
      Interview interview = options.open(terminal, List.of());
      terminal.monitor().announce("reading the counts");
      String name = file.equals(STANDARD_INPUT) ? "<stdin>" : file.toString();
      PointInput input = new PointInput(in, name, !Files.isRegularFile(file), () -> {});
      return assess(interview, Counts.read(input, interview.document(), terminal.monitor()));
    } catch (IOException e) {
      throw Failures.io("cannot read " + file, e);
    }
  }

  private int assess(Interview interview, Counts counts) {
    Confidence confidence =
        Confidence.of(
            interview.document(),
            interview.domain(),
            interview.allowance(),
            interview.terminal().monitor());
    List<Entry> entries = interview.subject().entries();
    if (verdictIsCode
        && options.required() == null
        && entries.stream().noneMatch(Entry::truthValued)) {
      options.demand(entries.get(0));
    }
    for (String name : options.named()) {
      Tally tally = counts.tallies().get(name);
      if (tally != null && !tally.isEmpty()) {
        interview
            .terminal()
            .monitor()
            .warn(name + " has observations, so its given value or range is not used");
      }
    }
    Set<Assessment.Verdict> verdicts = ConcurrentHashMap.newKeySet();
    int code =
        interview.run(
            entries,
            format == CheckCommand.Format.JSON,
            report -> {
              Assessment found =
                  confidence.assess(report.entry(), counts, level, options.required());
              Optional.ofNullable(found.verdict()).ifPresent(verdicts::add);
              ConfidenceReport.assessment(report, found);
            });
    return verdictIsCode
        ? VerifyCommand.exitCode(
            code,
            verdicts.contains(Assessment.Verdict.VIOLATED),
            verdicts.contains(Assessment.Verdict.UNDECIDED))
        : code;
  }
}
