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
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Gets a piece's model and properties to a tool that reads files, and keeps copies if asked. */
final class PieceFiles {
  private PieceFiles() {}

  /** Solves one piece by what {@code run} prints, and notes the time. */
  static Solution solve(
      Piece piece,
      Settings settings,
      Supplier<Transcript> run,
      Function<String, Optional<String>> result) {
    long start = System.nanoTime();
    keep(piece, settings);
    return finish(piece, settings, run.get(), result, start);
  }

  /** The solution in a transcript, whose run began at the {@code nanoTime} {@code start}. */
  static Solution finish(
      Piece piece,
      Settings settings,
      Transcript transcript,
      Function<String, Optional<String>> result,
      long start) {
    write(piece, settings, ".log", String.join("\n", transcript.lines()) + "\n");
    return new Solutions.Timed(
        transcript.solution(result, piece.prismProperties().size()),
        (System.nanoTime() - start) / 1e9);
  }

  /**
   * Runs a tool on one piece. {@code arguments} gets the paths of the model and the properties, and
   * adds only words that mean nothing to a shell.
   */
  static Transcript run(
      Piece piece,
      Settings settings,
      String tool,
      BiFunction<String, String, List<String>> arguments) {
    return Transcript.of(
        settings,
        run -> {
          if (!settings.launcher().isEmpty()) {
            run.startScript(
                script(piece, tool, arguments.apply("\"$d/piece.pm\"", "\"$d/piece.props\"")));
            return;
          }
          Path folder = run.scratch().toAbsolutePath();
          Path model = Files.writeString(folder.resolve("piece.pm"), piece.prismModel());
          Path properties = Files.writeString(folder.resolve("piece.props"), properties(piece));
          run.start(
              Stream.concat(
                      Stream.of(tool),
                      arguments.apply(model.toString(), properties.toString()).stream())
                  .toList(),
              "");
        });
  }

  /** The far side may share no folder with us, so the files travel inside the script. */
  private static String script(Piece piece, String tool, List<String> arguments) {
    return "d=$(mktemp -d) || exit\ntrap 'rm -rf \"$d\"' EXIT\ntrap 'exit 143' HUP INT TERM\n"
        + "cat >\"$d/piece.pm\""
        + ShellScripts.fed(piece.prismModel())
        + "cat >\"$d/piece.props\""
        + ShellScripts.fed(properties(piece))
        + ShellScripts.word(tool)
        + " "
        + String.join(" ", arguments)
        + ShellScripts.fed("");
  }

  private static String properties(Piece piece) {
    return String.join(";\n", piece.prismProperties()) + ";\n";
  }

  static void keep(Piece piece, Settings settings) {
    write(piece, settings, ".pm", piece.prismModel());
    write(piece, settings, ".props", properties(piece));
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
