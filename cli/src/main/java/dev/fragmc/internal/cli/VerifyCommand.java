package dev.fragmc.internal.cli;

import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.request.Demands;
import dev.fragmc.internal.cli.report.VerdictReport;
import java.util.List;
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
            + " may be a saved result.")
final class VerifyCommand extends Subcommand {
  @Option(
      names = "--format",
      paramLabel = "text|json",
      description = "What to print (default: text).")
  private CheckCommand.Format format = CheckCommand.Format.TEXT;

  @Mixin private InquiryOptions options;

  @Override
  int run(Terminal terminal) {
    Interview interview = options.open(terminal, List.of());
    return interview.run(
        interview.subject().entries(),
        format == CheckCommand.Format.JSON,
        report -> {
          Demand demand =
              Demands.of(
                  report.entry(), options.required(), "add a bound, as in --require '>=0.99'");
          VerdictReport.verdict(report, demand, interview.inquiry().verify(demand));
        });
  }
}
