package dev.fragmc.internal.cli;

import dev.fragmc.internal.abstraction.Cut;
import dev.fragmc.internal.checker.BuildOptions;
import dev.fragmc.internal.checker.BuiltModel;
import dev.fragmc.internal.checker.Sweep;
import dev.fragmc.internal.cli.report.TuneReport;
import dev.fragmc.internal.common.AtomicFiles;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.fragmenter.StartRule;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.pictures.PlotFile;
import dev.fragmc.internal.runtime.points.ValueRange;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc tune}. */
@Command(
    name = "tune",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Compare the partitioners and their thresholds with the whole solve. --partitioner,"
            + " --solver and --start take lists, and --timeout applies to each setting, and to"
            + " building the model.",
    footer = {
      "",
      "Example:",
      "  fragmc tune models/fx.pm -p 'P=? [ F \"success\" ]' --alpha 1:5 \\",
      "      --solver elimination,rational --csv sweep.csv --plot sweep.svg"
    })
final class TuneCommand extends Subcommand {
  private static final int MAX_THRESHOLDS = 10_000;

  @Mixin private ModelOptions model;

  @Option(
      names = "--partitioner",
      split = ",",
      paramLabel = "NAME",
      description = "Try only these of threshold, structural and none.")
  private List<Cut.Method> partitioners = new ArrayList<>();

  @Option(
      names = "--alpha",
      paramLabel = "RANGE",
      description =
          "The thresholds: numbers or ranges, such as 1,5,20, 2:2:30 or log:1:100 (default: 1:30).")
  private String alphas = "1:30";

  @Option(
      names = "--start",
      split = ",",
      paramLabel = "RULE",
      description = "Which state starts the next fragment: first (default), last or hub.")
  private List<StartRule> startRules = new ArrayList<>();

  @Option(
      names = "--csv",
      paramLabel = "FILE",
      description = "Write the rows, each as soon as it is known.")
  private @Nullable Path csv;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Draw operations and time against alpha, as .svg or .png.")
  private @Nullable Path plot;

  @Mixin private BackendOptions backends;
  @Mixin private BuildFlags build;
  @Mixin private ResourceOptions resources;

  @Override
  int run(Terminal terminal) {
    OutputFiles files = terminal.files();
    files.reserve(csv, model.files());
    files.reservePlot(plot, model.files());
    Sweep sweep = prepare(thresholds(), terminal);
    Monitor overall = resources.watchWithoutLimit(terminal);
    TuneReport report = new TuneReport();
    sweep.run(
        overall,
        trial -> {
          report.add(trial);
          trial.fault().ifPresent(e -> overall.warn(trial.entry().title() + ": " + e.getMessage()));
          files.write(
              csv,
              report.hasAnswers(),
              file -> AtomicFiles.write(file, report.csv(!partitioners.isEmpty())));
        });
    terminal.out().print(report.table());
    terminal.flush();
    files.write(
        plot,
        report.hasAnswers(),
        file -> {
          resources.watch(terminal).announce("drawing");
          PlotFile.write(report.plots(model.modelName(), model.fixed()), file);
        });
    return report.hasFaults() ? Main.UNANSWERED : 0;
  }

  /** The limit is chosen for one setting and may be tiny, so the model also gets the grace. */
  private Sweep prepare(int[] thresholds, Terminal terminal) {
    resources.watch(terminal);
    Monitor monitor = terminal.extend();
    Specification specification = model.pinning(backends).specification(terminal);
    BuildOptions options = build.options();
    Sweep sweep =
        new Sweep(
            monitor.within(() -> new BuiltModel(specification, options, monitor)),
            own -> backends.settings(options.threads(), own),
            resources.timeout());
    for (String solver : backends.solverNames()) {
      sweep.add(
          solver,
          backends.strategy(1, 0, StartRule.FIRST, solver),
          partitioners,
          startRules.isEmpty() ? List.of(StartRule.FIRST) : startRules,
          thresholds,
          monitor);
    }
    return sweep;
  }

  private int[] thresholds() {
    TreeSet<Integer> values = new TreeSet<>();
    for (String text : alphas.split(",", -1)) {
      ValueRange range = ValueRange.parse("--alpha", text).forWholeNumbers();
      for (int i = 0; i < range.size(); i++) {
        if (!range.value(i).matches("[1-9]\\d{0,6}")) {
          throw Failures.input(
              "--alpha takes whole numbers from 1 up, as 1:30, 2:2:30 or 1,5,20, not '"
                  + text
                  + "'");
        }
        values.add(Integer.valueOf(range.value(i)));
        if (values.size() > MAX_THRESHOLDS) {
          throw Failures.input(
              "--alpha: a sweep has at most " + Words.count(MAX_THRESHOLDS, "threshold"));
        }
      }
    }
    return values.stream().mapToInt(Integer::intValue).toArray();
  }
}
