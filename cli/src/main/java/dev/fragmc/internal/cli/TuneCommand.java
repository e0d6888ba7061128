package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.Observer;
import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.checker.Analysis;
import dev.fragmc.internal.checker.BuiltModel;
import dev.fragmc.internal.cli.report.Sweep;
import dev.fragmc.internal.common.AtomicFiles;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.fragmenter.StartRule;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.pictures.PlotFile;
import dev.fragmc.internal.runtime.Entry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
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
        "Sweep the fragment threshold. --solver and --start take lists, and --timeout applies to"
            + " each setting.",
    footer = {
      "",
      "Example:",
      "  fragmc tune models/fx.pm -p 'P=? [ F \"success\" ]' --alpha 1:30 \\",
      "      --solver elimination,rational --csv sweep.csv --plot sweep.svg"
    })
final class TuneCommand extends Subcommand {
  private static final int MAX_THRESHOLDS = 10_000;

  private static final double WARM_UP_SECONDS = 1;

  @Mixin private ModelOptions model;

  @Option(
      names = "--alpha",
      paramLabel = "RANGE",
      description = "The thresholds: LOW:HIGH, LOW:STEP:HIGH or a list (default: 1:30).")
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

  private record Setting(Question question, String solver, Strategy strategy) {}

  @Override
  int run(Terminal terminal) {
    Arguments.requireWritable(csv, model.files());
    Arguments.requirePlot(plot, model.files());
    int[] thresholds = thresholds();
    Monitor overall = resources.watchWithoutLimit(terminal);
    BuiltModel built = new BuiltModel(model.specification(terminal), build.options(), overall);
    List<Setting> settings = settings(built, thresholds, overall);
    Sweep sweep = new Sweep();
    int code = 0;
    for (int i = 0; i < settings.size(); i++) {
      terminal.phase("sweeping");
      terminal.progress(i, settings.size());
      Sweep.Trial trial = attempt(built, settings.get(i), terminal);
      if ((i == 0 || !settings.get(i - 1).solver().equals(trial.solver()))
          && trial.seconds() < WARM_UP_SECONDS
          && trial.entry().form().isPresent()) {
        // A backend's first run mostly times the loading of its classes.
        trial = attempt(built, settings.get(i), terminal);
      }
      sweep.add(trial);
      if (trial.entry().finding() instanceof Entry.Failed failed
          && failed.failure().kind() != FragmcException.Kind.LIMIT) {
        overall.warn(trial.entry().title() + ": " + failed.failure().getMessage());
        code = Main.UNANSWERED;
      }
      if (csv != null) {
        AtomicFiles.write(csv, sweep.csv());
      }
    }
    terminal.out().print(sweep.table());
    if (plot != null) {
      PlotFile.write(sweep.plots(model.modelName()), plot);
    }
    return code;
  }

  private List<Setting> settings(BuiltModel built, int[] thresholds, Monitor monitor) {
    List<Setting> settings = new ArrayList<>();
    for (String solver : backends.solverNames()) {
      Strategy base = backends.strategy(1, 0, StartRule.FIRST, solver);
      base.choice().solvers().forEach(needed -> needed.requireTool(backends.settings(1, monitor)));
      for (Question question : built.questions()) {
        for (StartRule rule : startRules.isEmpty() ? List.of(StartRule.FIRST) : startRules) {
          Arrays.stream(thresholds)
              .forEach(
                  alpha ->
                      settings.add(
                          new Setting(
                              question, solver, base.withAlpha(alpha).withStartRule(rule))));
        }
      }
    }
    return settings;
  }

  /**
   * Each setting has a solver of its own, so that none gains from shapes that another has solved.
   */
  private Sweep.Trial attempt(BuiltModel built, Setting setting, Terminal terminal) {
    Monitor monitor =
        new Monitor(
            new Observer() {
              @Override
              public void warning(String message) {
                terminal.warning("alpha " + setting.strategy().alpha() + ": " + message);
              }
            },
            resources.timeout());
    long start = System.nanoTime();
    FragmentedSolver solver =
        new FragmentedSolver(
            setting.strategy(), backends.settings(built.options().threads(), monitor));
    Entry entry =
        new Analysis(built, solver, monitor)
            .answer(setting.question(), setting.solver() + "-alpha" + setting.strategy().alpha());
    return new Sweep.Trial(
        setting.solver(),
        setting.strategy().startRule(),
        setting.strategy().alpha(),
        entry,
        (System.nanoTime() - start) / 1e9);
  }

  private int[] thresholds() {
    TreeSet<Integer> values = new TreeSet<>();
    for (String range : alphas.split(",", -1)) {
      int[] parts =
          range.matches("[1-9]\\d{0,6}(:[1-9]\\d{0,6}){0,2}")
              ? Stream.of(range.split(":", -1)).mapToInt(Integer::parseInt).toArray()
              : new int[] {1, 0};
      if (parts[0] > parts[parts.length - 1]) {
        throw Failures.input(
            "--alpha takes whole numbers from 1 up, as 1:30, 2:2:30 or 1,5,20, not '"
                + range
                + "'");
      }
      for (int alpha = parts[0];
          alpha <= parts[parts.length - 1];
          alpha += parts.length == 3 ? parts[1] : 1) {
        values.add(alpha);
        if (values.size() > MAX_THRESHOLDS) {
          throw Failures.input(
              "--alpha: a sweep has at most " + Words.count(MAX_THRESHOLDS, "threshold"));
        }
      }
    }
    return values.stream().mapToInt(Integer::intValue).toArray();
  }
}
