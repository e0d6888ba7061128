package dev.fragmc.internal.cli;

import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.checker.Agenda;
import dev.fragmc.internal.checker.BuildOptions;
import dev.fragmc.internal.checker.BuiltModel;
import dev.fragmc.internal.checker.Experiment;
import dev.fragmc.internal.checker.ExperimentPlan;
import dev.fragmc.internal.checker.Findings;
import dev.fragmc.internal.cli.report.CheckReport;
import dev.fragmc.internal.cli.report.ExperimentRows;
import dev.fragmc.internal.cli.report.Sensitivities;
import dev.fragmc.internal.cli.report.SweepRows;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.runtime.Differentiation;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.file.ResultWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc check}. */
@Command(
    name = "check",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Compute the equations for a model's properties.",
      "A range in --const or --at gives a row for each value: LOW:HIGH, LOW:STEP:HIGH, list:A:B:C,"
          + " log:LOW:HIGH or log:LOW:HIGH:COUNT. --timeout then applies to each setting of the"
          + " constants."
    },
    footer = {
      "",
      "Examples:",
      "  fragmc check models/fx.pm models/fx.props --out fx.json",
      "  fragmc check models/retry.pm -p 'P=? [ F \"done\" ]' --at p=0.9,r=1/2",
      "  fragmc check models/fx.pm models/fx.props --at '*=0.4,p11=0.9' --gradient",
      "  fragmc check models/retry.pm models/retry.props \\",
      "      --at p=0.5:0.1:0.9,r=list:0.1:0.5 --format csv"
    })
final class CheckCommand extends Subcommand {
  /** How the commands that have no rows print their results. */
  enum Format {
    TEXT,
    JSON
  }

  @Mixin private ModelOptions model;

  @Option(
      names = "--at",
      paramLabel = "NAME=VALUE,...",
      description =
          "Also give the values at this point. The name * stands for all other parameters.")
  private List<String> at = new ArrayList<>();

  @Mixin private PointFileOption atFile;

  @Mixin private DerivativeOptions slopes;

  @Option(
      names = "--format",
      paramLabel = "text|json|csv",
      description = "What to print (default: text). With a range, JSON is one object a line.")
  private SweepRows.Format format = SweepRows.Format.TEXT;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Draw each property over the first range, as .svg or .png.")
  private @Nullable Path plot;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Save the result as JSON, for eval, verify, report and others.")
  private @Nullable Path out;

  @Option(
      names = "--full",
      description = "Print every equation, fragment and derivative, however many.")
  private boolean full;

  @Option(
      names = "--expand",
      description = "Give each formula as one reduced fraction, unless that is huge.")
  private boolean expand;

  @Mixin private FragmentOptions fragments;
  @Mixin private BackendOptions backends;
  @Mixin private BuildFlags build;
  @Mixin private ResourceOptions resources;

  @Override
  int run(Terminal terminal) {
    terminal.files().reserve(out, atFile.among(model.files()));
    terminal.files().reservePlot(plot, atFile.among(model.files()));
    Monitor monitor = resources.watch(terminal);
    BuildOptions options = build.options();
    Strategy strategy = fragments.strategy(backends);
    GivenPoint given = atFile.read(at, model.files(), terminal);
    Differentiation derivatives = slopes.wanted();
    if (derivatives.hasGradient() && !given.isPresent()) {
      throw Failures.input(
          slopes.name()
              + " needs a point; give one with --at or --at-file, or save the result with --out and"
              + " "
              + (derivatives.hasHessian()
                  ? "write the formulae with fragmc export --hessian"
                  : "print the formulae with fragmc eval --derivatives"));
    }
    model.pinning(backends).openingBounds(out != null);
    if (format == SweepRows.Format.CSV || plot != null || model.hasRange(given)) {
      return runExperiment(terminal, given, strategy);
    }
    Specification specification = model.specificationAt(terminal, given);
    Point point = given.isPresent() ? model.point(specification, given) : null;
    slopes.check(specification.model().parameters(), monitor);
    Findings findings = find(specification, point, strategy, options, monitor);
    if (derivatives.hasGradient()) {
      Sensitivities.warnOfConditions(findings.document(), monitor);
    }
    findings = deliver(out == null ? findings.withoutChain() : findings, point, terminal);
    return Outcome.of(findings.document().entries(), findings.readings(), terminal);
  }

  /** The result that {@code --out} would save, with nothing printed. */
  Document document(Terminal terminal) {
    Monitor monitor = resources.watch(terminal);
    Strategy strategy = fragments.strategy(backends);
    Specification specification =
        model.pinning(backends).openingBounds(true).specification(terminal);
    Findings findings = find(specification, null, strategy, build.options(), monitor);
    for (Reading reading : findings.readings()) {
      if (reading.failure() != null) {
        monitor.warn("not answered: " + reading.failure().getMessage());
      }
    }
    return findings.document().from(model.origin());
  }

  private Findings find(
      Specification specification,
      @Nullable Point point,
      Strategy strategy,
      BuildOptions options,
      Monitor monitor) {
    FragmentedSolver solver =
        new FragmentedSolver(strategy, backends.settings(options.threads(), monitor));
    BuiltModel built = monitor.within(() -> new BuiltModel(specification, options, monitor));
    if (!specification.model().parameters().isEmpty()) {
      monitor.advise(
          new Monitor.Remedies(
              "raise --timeout, or fix some parameters with --const",
              "raise --memory, or make the model smaller"));
    }
    return new Agenda(built, solver, monitor).findings(point, expand, slopes.wanted());
  }

  private int runExperiment(Terminal terminal, GivenPoint given, Strategy strategy) {
    Monitor monitor = terminal.extend();
    ExperimentPlan plan = model.plan(terminal, given);
    List<String> parameters = plan.sample().model().parameters();
    slopes.check(parameters, monitor);
    Differentiation derivatives = slopes.wanted();
    SweepRows.Layout layout =
        new SweepRows.Layout(
            format,
            true,
            derivatives.hasGradient(),
            format == SweepRows.Format.JSON ? new int[0] : slopes.fixedAmong(parameters));
    BuildOptions options = build.options();
    ExperimentRun run =
        new ExperimentRun(
            terminal,
            plan,
            new ExperimentRows(terminal.out(), layout, plan, full || expand, options.exact()),
            out,
            plot);
    Experiment.Procedure procedure =
        new Experiment.Procedure(
            build::options,
            strategy,
            own -> backends.settings(options.threads(), own),
            resources.timeout(),
            new Monitor.Remedies("raise --timeout", "raise --memory"),
            expand,
            derivatives);
    // A backend's options are refused once, not in every row.
    strategy
        .choice()
        .solvers()
        .forEach(solver -> solver.requireTool(procedure.settings().apply(monitor)));
    return run.run(
        new Experiment(plan, procedure, resources.watchWithoutLimit(terminal)), resources);
  }

  /**
   * Prints and saves. A summary goes first, as it is quick; long output goes last, as its reader
   * may be slow or gone. Gives the findings with any that could not be written out in time.
   */
  private Findings deliver(Findings found, @Nullable Point point, Terminal terminal) {
    boolean summary = format == SweepRows.Format.TEXT && !full;
    if (summary && out == null) {
      print(found, point, terminal);
      return found;
    }
    Findings written;
    try {
      if (summary) {
        print(found, point, terminal);
        terminal.flush();
      }
    } finally {
      Monitor monitor = terminal.monitor();
      monitor.announce("writing the result");
      written = found.withEquations(monitor, terminal.grace());
      write(written, point, terminal);
    }
    return written;
  }

  private void write(Findings found, @Nullable Point point, Terminal terminal) {
    Map<String, Object> json =
        out != null || format == SweepRows.Format.JSON
            ? ResultWriter.document(found.document().from(model.origin()), point, found.readings())
            : Map.of();
    try {
      terminal.files().write(out, found.answersAnything(), file -> ResultWriter.save(json, file));
    } finally {
      if (format == SweepRows.Format.JSON) {
        terminal.json(json, true);
      } else if (full) {
        print(found, point, terminal);
      }
    }
  }

  private void print(Findings found, @Nullable Point point, Terminal terminal) {
    new CheckReport(terminal.out(), full, build.options().exact())
        .print(model.modelName(), found.document(), point, found.readings());
  }
}
