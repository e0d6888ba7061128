package dev.fragmc.internal.solvers.external;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.solvers.Backend;
import dev.fragmc.internal.solvers.Settings;
import dev.fragmc.solver.Piece;
import dev.fragmc.solver.Solution;
import dev.fragmc.solver.SolverSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** PRISM's parametric engine. It takes one model at a time, so each piece is a process. */
public final class PrismSolver implements Backend {
  private @Nullable String command;

  public PrismSolver() {}

  @Override
  public String name() {
    return "prism";
  }

  @Override
  public int maxParameters() {
    return 6;
  }

  @Override
  public void requireTool(SolverSettings settings) {
    command((Settings) settings);
  }

  @Override
  public String version(SolverSettings settings) {
    String prism = command((Settings) settings);
    return "PRISM "
        + Programs.ask((Settings) settings, prism, "-version")
            .find("version (\\S+)")
            .orElse("of unknown version")
        + ", as "
        + prism;
  }

  @Override
  public List<Solution> solve(List<Piece> pieces, SolverSettings settings) {
    String prism = command((Settings) settings);
    return Workers.map(
        pieces,
        settings.threads(),
        piece ->
            PieceFiles.solve(
                piece,
                (Settings) settings,
                () -> run(prism, piece, (Settings) settings),
                PrismOutput::result));
  }

  private static Transcript run(String prism, Piece piece, Settings settings) {
    return PieceFiles.run(
        piece,
        settings,
        prism,
        (model, properties) ->
            piece.parameters().isEmpty()
                ? List.of(model, properties, "-exact")
                : List.of(model, properties, "-param", String.join(",", piece.parameters())));
  }

  private synchronized String command(Settings settings) {
    if (command == null) {
      command =
          Programs.find(settings, "prism", "prism")
              .orElseThrow(
                  () ->
                      Failures.input(
                          "PRISM was not found; install it from prismmodelchecker.org, then put its"
                              + " bin folder on PATH or give --tool prism=PATH"));
    }
    return command;
  }
}
