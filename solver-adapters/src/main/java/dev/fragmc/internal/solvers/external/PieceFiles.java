package dev.fragmc.internal.solvers.external;

import dev.fragmc.internal.common.AtomicFiles;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.solvers.Settings;
import dev.fragmc.internal.solvers.Shape;
import dev.fragmc.internal.solvers.Solutions;
import dev.fragmc.solver.Piece;
import dev.fragmc.solver.Solution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Gets a piece's model and properties to a tool that reads files, and keeps copies if asked. */
final class PieceFiles {
  private PieceFiles() {}

  /** Runs a tool on one piece; {@code arguments} gets the paths of the model and the properties. */
  static Solution solve(
      Piece piece,
      Settings settings,
      String tool,
      BiFunction<String, String, List<String>> arguments,
      Pattern result) {
    long start = System.nanoTime();
    keep(piece, settings);
    Transcript transcript =
        Transcript.of(
            settings,
            run -> {
              if (settings.launcher().isEmpty()) {
                Path model =
                    Files.writeString(run.scratch().resolve("piece.pm"), piece.prismModel());
                Path properties =
                    Files.writeString(run.scratch().resolve("piece.props"), properties(piece));
                run.start(
                    Stream.concat(
                            Stream.of(tool),
                            arguments.apply(model.toString(), properties.toString()).stream())
                        .toList(),
                    "");
              } else {
                run.start(
                    List.of("sh", "-s", tool),
                    script(piece, arguments.apply("\"$d/piece.pm\"", "\"$d/piece.props\"")));
              }
            });
    keepOutput(piece, settings, transcript.lines());
    return new Solutions.Timed(
        transcript.solution(result, piece.prismProperties().size()),
        (System.nanoTime() - start) / 1e9);
  }

  /**
   * The far side may share no folder with us, so the files travel inside a script of generated
   * text.
   */
  private static String script(Piece piece, List<String> arguments) {
    return "d=$(mktemp -d) || exit\ntrap 'rm -rf \"$d\"' EXIT\ntrap 'exit 143' HUP INT TERM\n"
        + "cat >\"$d/piece.pm\" <<'END'\n"
        + piece.prismModel()
        + "END\ncat >\"$d/piece.props\" <<'END'\n"
        + properties(piece)
        + "END\n"
        + "\"$1\" "
        + String.join(" ", arguments)
        + " </dev/null\n";
  }

  static String properties(Piece piece) {
    return String.join(";\n", piece.prismProperties()) + ";\n";
  }

  static void keep(Piece piece, Settings settings) {
    write(piece, settings, ".pm", piece.prismModel());
    write(piece, settings, ".props", properties(piece));
  }

  static void keepOutput(Piece piece, Settings settings, List<String> lines) {
    write(piece, settings, ".log", String.join("\n", lines) + "\n");
  }

  private static void write(Piece piece, Settings settings, String extension, String text) {
    Path folder = settings.keptFiles();
    if (folder != null) {
      try {
        AtomicFiles.write(
            Files.createDirectories(folder).resolve(((Shape) piece).name() + extension), text);
      } catch (IOException e) {
        throw Failures.io("cannot make the folder " + folder, e);
      }
    }
  }
}
