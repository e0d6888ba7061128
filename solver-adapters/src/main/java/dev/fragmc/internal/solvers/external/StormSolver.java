package dev.fragmc.internal.solvers.external;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.solvers.Backend;
import dev.fragmc.internal.solvers.Settings;
import dev.fragmc.solver.Piece;
import dev.fragmc.solver.Solution;
import dev.fragmc.solver.SolverSettings;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Storm, as storm-pars where that is installed, and else through Python's stormpy. */
public final class StormSolver implements Backend {
  private static final Pattern RESULT =
      Pattern.compile("Result \\(initial states\\): (.*?)(?: \\(approx\\.[^)]*\\))?");

  private @Nullable StormPars pars;
  private @Nullable StormPython python;

  public StormSolver() {}

  /** The expression that a line gives as a result, if it gives one. */
  static Optional<String> result(String line) {
    Matcher result = RESULT.matcher(line);
    return result.matches() ? Optional.of(result.group(1)) : Optional.empty();
  }

  @Override
  public String name() {
    return "storm";
  }

  @Override
  public void requireTool(SolverSettings settings) {
    locate((Settings) settings);
  }

  @Override
  public String version(SolverSettings settings) {
    locate((Settings) settings);
    return python != null ? python.version() : requireNonNull(pars).version((Settings) settings);
  }

  @Override
  public List<Solution> solve(List<Piece> pieces, SolverSettings given) {
    Settings settings = (Settings) given;
    locate(settings);
    return python != null
        ? python.solve(pieces, settings)
        : requireNonNull(pars).solve(pieces, settings);
  }

  private synchronized void locate(Settings settings) {
    if (pars != null || python != null) {
      return;
    }
    // Naming a Python, and no storm-pars, is asking for stormpy.
    if (settings.tool("python").isEmpty() || settings.tool("storm-pars").isPresent()) {
      pars = Programs.find(settings, "storm-pars", "storm-pars").map(StormPars::new).orElse(null);
    }
    if (pars == null) {
      String found =
          Programs.find(settings, "python", "python3", "python").orElseThrow(() -> missing(""));
      python = StormPython.probe(found, settings, StormSolver::missing);
    }
  }

  private static FragmcException missing(String pythonsTrouble) {
    boolean explains = !pythonsTrouble.isEmpty() && !pythonsTrouble.contains("named 'stormpy'");
    return Failures.input(
        "Storm was not found; install it with 'pip install stormpy', or put storm-pars on PATH;"
            + " --tool python=PATH or --tool storm-pars=PATH names another place"
            + (explains ? "; when Python was asked for stormpy, " + pythonsTrouble : ""));
  }
}
