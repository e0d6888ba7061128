package dev.fragmc.internal.cli;

import dev.fragmc.internal.abstraction.SolverChoice;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fragmenter.StartRule;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.solvers.EliminationSolver;
import dev.fragmc.internal.solvers.Settings;
import dev.fragmc.internal.solvers.Solvers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that give pieces to backends, and run those. */
final class BackendOptions {
  static final String SELECTOR = "--solver-for";

  @Option(
      names = "--solver",
      paramLabel = "NAME",
      description =
          "The backend: elimination, numeric, rational, storm, prism, or another from 'fragmc"
              + " solvers' (default: elimination, and numeric where that would cost too much).")
  private @Nullable String solver;

  @Option(
      names = "--fragment",
      paramLabel = "EXPRESSION",
      description =
          "Make a fragment of the states in which this holds, such as step=3 or '\"alarm\"'. May be"
              + " repeated.")
  private List<String> pins = new ArrayList<>();

  @Option(
      names = SELECTOR,
      paramLabel = "SELECTOR:NAME",
      description =
          "Another backend for a fragment's id, abstract, a bound such as states<=12 or"
              + " parameters>8, or an expression as for --fragment. May be repeated; the first"
              + " match wins.")
  private List<String> rules = new ArrayList<>();

  @Option(
      names = "--piece-parameters",
      paramLabel = "N",
      description =
          "Fragment again any piece with more parameters (default: each backend's own limit).")
  private @Nullable Integer pieceParameters;

  @Option(
      names = "--solver-timeout",
      paramLabel = "SECONDS",
      description = "How long a backend may take for one piece (default: 60).")
  private double timeout = (double) Settings.DEFAULT_TIMEOUT.toSeconds();

  @Option(
      names = "--no-fallback",
      description = "Fail if a backend does, rather than use elimination.")
  private boolean noFallback;

  @Option(
      names = "--keep-files",
      paramLabel = "FOLDER",
      description = "Keep the models sent to external tools, and their output.")
  private @Nullable Path keptFiles;

  @Mixin private ToolOptions tools;

  /** The backends' names; only {@code tune} takes more than one. */
  List<String> solverNames() {
    return solver == null
        ? List.of(EliminationSolver.NAME)
        : Arrays.stream(solver.split(",", -1)).map(String::strip).toList();
  }

  /** The expressions that pin fragments, each named after the option that gave it. */
  List<Source> pins() {
    List<Source> sources = new ArrayList<>();
    for (String pin : pins) {
      sources.add(new Source("--fragment", pin));
    }
    for (String pin : SolverChoice.automatic(rules).pins()) {
      sources.add(new Source(SELECTOR, pin));
    }
    return sources;
  }

  private SolverChoice choice(@Nullable String name) {
    return name == null
        ? SolverChoice.automatic(rules)
        : new SolverChoice(Solvers.named(name), rules);
  }

  Strategy strategy(int alpha, int beta, StartRule startRule) {
    return strategy(alpha, beta, startRule, solver);
  }

  Strategy strategy(int alpha, int beta, StartRule startRule, @Nullable String name) {
    return new Strategy(
        alpha,
        beta,
        startRule,
        choice(name),
        pieceParameters == null
            ? 0
            : (int) Arguments.atLeast(1, "--piece-parameters", pieceParameters),
        !noFallback);
  }

  Settings settings(int threads, Monitor monitor) {
    return new Settings(
        Arguments.seconds("--solver-timeout", timeout),
        threads,
        tools.launcher(),
        tools.paths(),
        keptFiles,
        monitor);
  }
}
