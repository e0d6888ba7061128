package dev.fragmc.internal.solvers.external;

import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.solvers.Settings;
import dev.fragmc.solver.Piece;
import dev.fragmc.solver.Solution;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs storm-pars, once for each piece. */
final class StormPars {
  private final String command;
  private @Nullable String number;
  private volatile boolean takesMode = true;

  StormPars(String command) {
    this.command = command;
  }

  String version(Settings settings) {
    return "Storm " + number(settings) + ", as " + command;
  }

  List<Solution> solve(List<Piece> pieces, Settings settings) {
    return Workers.map(
        pieces,
        settings.threads(),
        piece ->
            PieceFiles.solve(piece, settings, () -> run(piece, settings), StormSolver::result));
  }

  /**
   * Version 1.9 brought --mode, which later ones require and earlier ones refuse. Trying it first
   * spares the newer a further process, and suits the builds between two releases.
   */
  private Transcript run(Piece piece, Settings settings) {
    if (takesMode) {
      Transcript transcript =
          PieceFiles.run(
              piece,
              settings,
              command,
              (model, properties) ->
                  List.of("--mode", "solutionfunction", "--prism", model, "--prop", properties));
      if (!transcript.refused() || !predatesMode(transcript, settings)) {
        return transcript;
      }
    }
    Transcript transcript =
        PieceFiles.run(
            piece,
            settings,
            command,
            (model, properties) -> List.of("--prism", model, "--prop", properties));
    if (!transcript.refused()) {
      takesMode = false;
    }
    return transcript;
  }

  private boolean predatesMode(Transcript refusal, Settings settings) {
    return refusal.find("(?i)(unknown option\\W*mode\\b)").isPresent()
        || number(settings).matches("(?:0\\.\\d+|1\\.[0-8])(?:\\..*)?");
  }

  private synchronized String number(Settings settings) {
    if (number == null) {
      number =
          Programs.ask(settings, command, "--version")
              .find("(\\d+\\.\\d+[.\\d]*)")
              .orElse("of unknown version");
    }
    return number;
  }
}
