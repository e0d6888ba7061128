package dev.fragmc.internal.solvers.external;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.solvers.Settings;
import dev.fragmc.solver.Piece;
import dev.fragmc.solver.Solution;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Runs stormpy on many pieces in one Python process, which reads its script from standard input.
 */
record StormPython(String python, String version) {
  /** Starting Python takes as long as solving several pieces. */
  private static final int MIN_PIECES_PER_PROCESS = 8;

  private static final String DONE = "fragmc: done";

  /** The backend, or else the failure that {@code missing} makes of what this Python said. */
  static StormPython probe(
      String python, Settings settings, Function<String, FragmcException> missing) {
    Transcript answer =
        Transcript.of(
            Programs.patient(settings),
            run ->
                run.start(
                    List.of(python, "-"),
                    script(List.of()) + "print('fragmc:', stormpy.__version__)\n"));
    return answer
        .find("^fragmc: (\\S+)")
        .map(version -> new StormPython(python, "stormpy " + version + ", through " + python))
        .orElseThrow(() -> missing.apply(answer.trouble()));
  }

  List<Solution> solve(List<Piece> pieces, Settings settings) {
    int share =
        Math.max(
            MIN_PIECES_PER_PROCESS, (pieces.size() + settings.threads() - 1) / settings.threads());
    List<List<Piece>> shares = new ArrayList<>();
    for (int from = 0; from < pieces.size(); from += share) {
      shares.add(pieces.subList(from, Math.min(pieces.size(), from + share)));
    }
    return Workers.map(shares, settings.threads(), own -> solveInTurn(own, settings)).stream()
        .flatMap(List::stream)
        .toList();
  }

  /** A piece that hangs or kills the process fails alone: a new process takes the rest. */
  private List<Solution> solveInTurn(List<Piece> pieces, Settings settings) {
    pieces.forEach(piece -> PieceFiles.keep(piece, settings));
    List<Solution> solutions = new ArrayList<>();
    while (solutions.size() < pieces.size()) {
      List<String> lines = new ArrayList<>();
      String trouble;
      try (ToolRun run = new ToolRun(settings)) {
        run.start(List.of(python, "-"), script(pieces.subList(solutions.size(), pieces.size())));
        long start = System.nanoTime();
        for (Optional<String> line = run.nextLine(); line.isPresent(); line = run.nextLine()) {
          if (!line.get().equals(DONE)) {
            lines.add(line.get());
            continue;
          }
          solutions.add(
              finish(pieces.get(solutions.size()), new Transcript(lines, ""), start, settings));
          if (solutions.size() == pieces.size()) {
            return solutions;
          }
          lines = new ArrayList<>();
          start = System.nanoTime();
          run.restartClock();
        }
        trouble = "it exited with code " + run.exitCode() + Transcript.lastWords(lines);
      } catch (IOException | ToolRun.Stalled e) {
        trouble = String.valueOf(e.getMessage());
      }
      solutions.add(
          finish(
              pieces.get(solutions.size()),
              new Transcript(lines, trouble),
              System.nanoTime(),
              settings));
    }
    return solutions;
  }

  private static Solution finish(
      Piece piece, Transcript transcript, long start, Settings settings) {
    return PieceFiles.finish(piece, settings, transcript, StormSolver::result, start);
  }

  private static String script(List<Piece> pieces) throws IOException {
    StringBuilder script = new StringBuilder();
    try (InputStream bridge =
        requireNonNull(StormPython.class.getResourceAsStream("storm_bridge.py"))) {
      script.append(new String(bridge.readAllBytes(), StandardCharsets.UTF_8));
    }
    for (Piece piece : pieces) {
      script
          .append("solve('''")
          .append(piece.prismModel())
          .append("''', '''")
          .append(String.join("; ", piece.prismProperties()))
          .append("''')\n");
    }
    return script.toString();
  }
}
