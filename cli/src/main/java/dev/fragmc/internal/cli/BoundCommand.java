package dev.fragmc.internal.cli;

import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.bounds.BoundRun;
import dev.fragmc.internal.bounds.Explorable;
import dev.fragmc.internal.bounds.Invariant;
import dev.fragmc.internal.bounds.Target;
import dev.fragmc.internal.cli.report.BoundReport;
import dev.fragmc.internal.cli.report.CheckReport;
import dev.fragmc.internal.common.AtomicFiles;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.pictures.PlotFile;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.StoredResult;
import dev.fragmc.internal.runtime.file.Json;
import dev.fragmc.internal.runtime.file.ResultWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc bound}. */
@Command(
    name = "bound",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Give a guaranteed bound on a reward or probability from part of the state space. By"
            + " default the part grows where most probability escapes. At a limit, or on Ctrl-C,"
            + " the best bound so far is the result.",
    footer = {
      "",
      "Example:",
      "  fragmc bound models/tandem.sm --const c=20 -p 'R=? [ F \"fail\" ]' --time 5"
    })
final class BoundCommand extends Subcommand {
  @Mixin private ModelOptions model;

  @Option(
      names = "--time",
      paramLabel = "SECONDS",
      description = "How long to search (default: 30, or what --timeout allows).")
  private @Nullable Double time;

  @Option(
      names = "--max-states",
      paramLabel = "N",
      description = "The largest submodel (default: no limit, or 2000 with parameters).")
  private @Nullable Long maxStates;

  @Option(
      names = "--invariant",
      paramLabel = "EXPRESSION",
      description = "Explore only the states that satisfy this.")
  private @Nullable String invariant;

  @Option(
      names = "--traces",
      paramLabel = "N",
      description =
          "Infer the invariant from N simulated traces (default: 1000). This, --length or --seed"
              + " selects inference.")
  private @Nullable Long traces;

  @Option(
      names = "--length",
      paramLabel = "N",
      description = "The steps in a trace (default: 10000).")
  private @Nullable Long length;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of the simulation (default: 1).")
  private @Nullable Long seed;

  @Option(
      names = "--at",
      paramLabel = "NAME=VALUE,...",
      description =
          "With parameters, the point at which to choose the submodel. The bound is then also a"
              + " closed form. The name * stands for all other parameters.")
  private List<String> at = new ArrayList<>();

  @Mixin private PointFileOption atFile;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Save the closed form as a result, for eval and others.")
  private @Nullable Path out;

  @Option(
      names = "--format",
      paramLabel = "text|json",
      description = "What to print (default: text).")
  private CheckCommand.Format format = CheckCommand.Format.TEXT;

  @Option(names = "--full", description = "Print a long formula whole.")
  private boolean full;

  @Option(
      names = "--csv",
      paramLabel = "FILE",
      description = "Write each bound with its time and submodel size.")
  private @Nullable Path csv;

  @Option(names = "--plot", paramLabel = "FILE", description = "Draw the same, as .svg or .png.")
  private @Nullable Path plot;

  @Mixin private FragmentOptions fragments;
  @Mixin private BackendOptions backends;
  @Mixin private ResourceOptions resources;

  @Override
  int run(Terminal terminal) {
    List<Path> inputs = atFile.among(model.files());
    Stream.of(out, csv).forEach(file -> terminal.files().reserve(file, inputs));
    terminal.files().reservePlot(plot, inputs);
    PlotFile.prepare(plot);
    Monitor overall = resources.watch(terminal);
    GivenPoint given = atFile.read(at, model.files(), terminal);
    Specification specification =
        model.specification(
            terminal,
            invariant == null ? List.of() : List.of(new Source("<invariant>", invariant)));
    if (specification.questions().size() != (invariant == null ? 1 : 2)) {
      throw Failures.input("bound takes exactly one property, and --invariant one condition");
    }
    Target target = Target.of(specification, specification.questions().get(0));
    List<String> parameters = specification.model().parameters();
    if (!given.isPresent() && !parameters.isEmpty()) {
      throw Failures.input(
          "give --at, the point at which to choose the submodel, with a value for "
              + Words.some(parameters));
    }
    if (out != null && parameters.isEmpty()) {
      throw Failures.input(
          "--out saves a closed form, and the model has no parameters; use --format json or --csv");
    }
    Explorable explorable =
        new Explorable(
            specification.model(),
            target,
            model.point(specification, given),
            new Monitor(terminal, null));
    Strategy strategy = fragments.strategy(backends);
    if (!backends.pins().isEmpty()) {
      Source pin = backends.pins().get(0);
      throw Failures.input(
          pin.name()
              + ": bound builds only part of the model, so it pins no fragment such as '"
              + pin.text()
              + "'; select pieces by id, by size, or as abstract");
    }
    FragmentedSolver solver =
        new FragmentedSolver(
            strategy.alpha() == Strategy.UNSET ? strategy.withAlpha(Strategy.AUTO) : strategy,
            backends.settings(1, overall));
    BoundRun run =
        new BoundRun(
            explorable, time == null ? null : Arguments.seconds("--time", time), overall, terminal);
    overall.announce("searching");
    try (LastWords lastWords = new LastWords(terminal, run::stop)) {
      Invariant region = invariant(explorable, specification, run);
      BoundRun.Found found =
          run.search(
              region,
              maxStates == null ? null : Arguments.atLeast(1, "--max-states", maxStates),
              step ->
                  terminal.note(
                      String.format(
                          Locale.ROOT,
                          "%7.2f s %12s states  %s",
                          step.seconds(),
                          Words.grouped(step.bound().states()),
                          BoundReport.describe(step.bound()))));
      BoundReport report = new BoundReport(target, region, found.outcome());
      Document formulas = null;
      try {
        formulas = found.closedForms(solver);
      } finally {
        // The number stands even if the formula reaches a limit.
        print(terminal, report, formulas, explorable);
        save(terminal, report, given, formulas, found.isInformative());
      }
      lastWords.succeed();
    }
    return 0;
  }

  private Invariant invariant(Explorable explorable, Specification specification, BoundRun run) {
    boolean inferred = traces != null || length != null || seed != null;
    if (inferred && invariant != null) {
      throw Failures.input(
          "--invariant replaces inference, so it cannot go with --traces, --length or --seed");
    }
    if (!inferred) {
      return invariant == null
          ? Invariant.NONE
          : Invariant.of(explorable, specification, specification.questions().get(1));
    }
    BoundRun.Simulation usual = BoundRun.Simulation.DEFAULT;
    return run.infer(
        new BoundRun.Simulation(
            Arguments.atLeast(1, "--traces", Objects.requireNonNullElse(traces, usual.traces())),
            Arguments.atLeast(1, "--length", Objects.requireNonNullElse(length, usual.length())),
            Objects.requireNonNullElse(seed, usual.seed())));
  }

  private void print(
      Terminal terminal, BoundReport report, @Nullable Document formulas, Explorable explorable) {
    terminal.monitor().announce("writing the result");
    List<Reading> none =
        Collections.nCopies(formulas == null ? 0 : formulas.entries().size(), Reading.NONE);
    if (format == CheckCommand.Format.JSON) {
      Map<String, Object> entry = report.json();
      for (Entry side : formulas == null ? List.<Entry>of() : formulas.entries()) {
        side.form()
            .map(form -> ResultWriter.equations(form.system()))
            .ifPresent(
                text ->
                    entry.putAll(side.name().equals("lower") ? text : Map.of("upper_form", text)));
      }
      TypedModel typed = explorable.model().model();
      terminal.json(
          Json.object(
              "format",
              "fragmc-bound",
              "version",
              1,
              "model",
              Json.object("type", typed.continuous() ? "ctmc" : "dtmc"),
              "parameters",
              typed.parameters(),
              "results",
              List.of(entry)),
          true);
    } else {
      terminal
          .out()
          .print(
              report.text()
                  + (formulas == null
                      ? ""
                      : "\nAs a formula, which is a bound at every valid point:\n"));
      if (formulas != null) {
        new CheckReport(terminal.out(), full, false).print("the submodel", formulas, none);
      }
    }
    terminal.out().flush();
  }

  private void save(
      Terminal terminal,
      BoundReport report,
      GivenPoint given,
      @Nullable Document formulas,
      boolean informative) {
    OutputFiles files = terminal.files();
    if (formulas != null) {
      files.write(
          out, informative, file -> new StoredResult(formulas.from(model.origin())).save(file));
    }
    files.write(
        csv,
        informative,
        file -> AtomicFiles.write(file, BoundReport.csv(report.outcome().steps())));
    files.write(
        plot,
        informative,
        file -> {
          terminal.monitor().announce("drawing");
          Map<String, String> fixed = model.fixed();
          fixed.putAll(given.values());
          PlotFile.write(report.plots(fixed), file);
        });
  }
}
