package dev.fragmc.internal.cli;

import dev.fragmc.internal.analysis.region.Aim;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.region.Optimum;
import dev.fragmc.internal.analysis.request.Demands;
import dev.fragmc.internal.cli.report.OptimumReport;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.runtime.Entry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc optimise}. */
@Command(
    name = "optimise",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Find the best point of a region, and prove a bound that no point passes. MODEL may be a"
            + " saved result.",
    footer = {
      "",
      "Examples:",
      "  fragmc optimise models/retry.pm -p 'P=? [ F \"done\" ]' --region '*=0.1:0.9' --max"
    })
final class OptimiseCommand extends Subcommand {
  private static final String SUBJECT_TO = "--subject-to";

  @Option(names = "--max", description = "Find the greatest value.")
  private boolean greatest;

  @Option(names = "--min", description = "Find the least value.")
  private boolean least;

  @Option(
      names = "--nearest",
      paramLabel = "NAME=VALUE,...",
      description = "Find the least change to this point that meets the requirements.")
  private List<String> nearest = new ArrayList<>();

  @Option(
      names = SUBJECT_TO,
      paramLabel = "REQUIREMENT",
      description =
          "Only points that meet this: a property, or the name of one, perhaps with a bound as in"
              + " 'time<=20'. May be repeated.")
  private List<String> requirements = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "text|json",
      description = "What to print (default: text).")
  private CheckCommand.Format format = CheckCommand.Format.TEXT;

  @Option(
      names = "--out-point",
      paramLabel = "FILE",
      description = "Save the best point, for --at-file.")
  private @Nullable Path pointFile;

  @Mixin private InquiryOptions options;

  @Override
  int run(Terminal terminal) {
    if (Stream.of(greatest, least, !nearest.isEmpty()).filter(given -> given).count() != 1) {
      throw Failures.input("give one of --max, --min and --nearest");
    }
    terminal.files().reserve(pointFile, options.files());
    List<Demands.Named> named =
        requirements.stream().map(text -> Demands.named(SUBJECT_TO, text)).toList();
    Interview interview =
        options.open(
            terminal, named.stream().map(one -> new Source(SUBJECT_TO, one.property())).toList());
    List<Demand> demands = new ArrayList<>();
    for (Entry entry : interview.subject().further()) {
      demands.add(
          Demands.of(
              entry, named.get(demands.size()).bound(), "put a bound after it, as in 'NAME<=20'"));
    }
    List<Entry> entries = interview.subject().entries();
    interview.requireOne(entries, "--out-point", pointFile);
    return interview.run(
        entries,
        format == CheckCommand.Format.JSON,
        report -> {
          Optimum optimum =
              interview.inquiry().optimise(new Aim(report.entry(), greatest), demands);
          OptimumReport.best(report, optimum, greatest, demands);
          interview.save(optimum.best(), pointFile);
        });
  }
}
