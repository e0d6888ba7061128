package dev.fragmc.internal.solvers.external;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.solvers.Settings;
import dev.fragmc.solver.Piece;
import dev.fragmc.solver.Solution;
import dev.fragmc.solver.Solver;
import dev.fragmc.solver.SolverSettings;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Storm, as storm-pars where that is installed, and else through Python's stormpy. */
public final class StormSolver implements Solver {
  static final Pattern RESULT =
      Pattern.compile("Result \\(initial states\\): (.*?)(?: \\(approx\\.[^)]*\\))?");

  private @Nullable String command;
  private @Nullable StormPython python;

  public StormSolver() {}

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
    return python != null
        ? python.version()
        : "Storm "
            + Programs.ask((Settings) settings, List.of(requireNonNull(command), "--version"), "")
                .find("(\\d+\\.\\d+[.\\d]*)")
                .orElse("of unknown version")
            + ", as "
            + command;
  }

  @Override
  public List<Solution> solve(List<Piece> pieces, SolverSettings given) {
    Settings settings = (Settings) given;
    locate(settings);
    return python != null
        ? python.solve(pieces, settings)
        : Workers.map(
            pieces,
            settings.threads(),
            piece ->
                PieceFiles.solve(
                    piece,
                    settings,
                    requireNonNull(command),
                    (model, properties) ->
                        List.of(
                            "--mode", "solutionfunction", "--prism", model, "--prop", properties),
                    RESULT));
  }

  private synchronized void locate(Settings settings) {
    if (command != null || python != null) {
      return;
    }
    // Naming a Python, and no storm-pars, is asking for stormpy.
    boolean pythonNamed =
        settings.tool("python").isPresent() && settings.tool("storm-pars").isEmpty();
    command = pythonNamed ? null : Programs.find(settings, "storm-pars", "storm-pars").orElse(null);
    if (command == null) {
      python =
          Programs.find(settings, "python", "python3", "python")
              .flatMap(found -> StormPython.probe(found, settings))
              .orElseThrow(
                  () ->
                      Failures.input(
                          "Storm was not found; install it with 'pip install stormpy', or put"
                              + " storm-pars on PATH; --tool python=PATH or --tool storm-pars=PATH"
                              + " names another place"));
    }
  }
}
