package dev.fragmc.internal.solvers.external;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.solvers.Settings;
import java.io.File;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds external programs, here or behind the launcher. */
final class Programs {
  /** Looking for a tool is not solving a piece, so a short --solver-timeout does not apply. */
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private static final List<String> WINDOWS_ENDINGS = List.of(".exe", ".bat", ".cmd");

  private Programs() {}

  /** The command for a tool: what the user named, else the first usual name that exists. */
  static Optional<String> find(Settings settings, String tool, String... usualNames) {
    Optional<String> named = settings.tool(tool);
    List<String> names = named.map(List::of).orElse(List.of(usualNames));
    String path = System.getenv().getOrDefault("PATH", "");
    Optional<String> found =
        settings.launcher().isEmpty()
            ? names.stream()
                .flatMap(name -> locate(name, path, File.separatorChar == '\\').stream())
                .findFirst()
            : behindLauncher(settings, names);
    if (named.isPresent() && found.isEmpty()) {
      throw Failures.input(
          "the "
              + tool
              + " that was named, "
              + named.get()
              + ", is not an executable file; install it there, or correct --tool or FRAGMC_"
              + tool.toUpperCase(Locale.ROOT).replace('-', '_'));
    }
    return found;
  }

  /** Runs a short command, such as one that prints a version. */
  static Transcript ask(Settings settings, String... command) {
    return Transcript.of(patient(settings), run -> run.start(List.of(command), ""));
  }

  /**
   * What starts a command on this machine. Windows starts a batch file only by its whole name, and
   * cannot start the Unix script of the same stem that PRISM puts beside it.
   */
  static Optional<String> locate(String command, String searchPath, boolean windows) {
    boolean isPath = command.contains("/") || command.contains(File.separator);
    Stream<File> places =
        isPath
            ? Stream.of(new File(command))
            : Stream.of(searchPath.split(File.pathSeparator, -1))
                .map(folder -> windows ? folder.replace("\"", "") : folder)
                .filter(folder -> !folder.isEmpty())
                .map(folder -> new File(folder, command));
    if (!windows) {
      return places
          .filter(file -> file.isFile() && file.canExecute())
          .findFirst()
          .map(file -> command);
    }
    boolean complete =
        WINDOWS_ENDINGS.stream().anyMatch(command.toLowerCase(Locale.ROOT)::endsWith);
    List<String> endings = complete ? List.of("") : WINDOWS_ENDINGS;
    return places
        .flatMap(file -> endings.stream().map(ending -> new File(file + ending)))
        .filter(File::isFile)
        .findFirst()
        .map(File::getAbsolutePath);
  }

  /** One job asks for all the names, since each job may have to queue. */
  private static Optional<String> behindLauncher(Settings settings, List<String> names) {
    StringBuilder script = new StringBuilder();
    for (int i = 0; i < names.size(); i++) {
      script.append(
          "command -v " + ShellScripts.word(names.get(i)) + " && echo fragmc: has " + i + "\n");
    }
    Transcript answer =
        Transcript.of(patient(settings), run -> run.startScript(script + "echo fragmc: looked\n"));
    if (!answer.lines().contains("fragmc: looked")) {
      throw Failures.input(
          "--launcher "
              + String.join(" ", settings.launcher())
              + " cannot run sh: "
              + (answer.trouble().isEmpty()
                  ? "it does not pass standard input on"
                  : answer.trouble()));
    }
    return IntStream.range(0, names.size())
        .filter(i -> answer.lines().contains("fragmc: has " + i))
        .mapToObj(names::get)
        .findFirst();
  }

  static Settings patient(Settings settings) {
    return new Settings(
        PATIENCE, 1, settings.launcher(), settings.tools(), null, settings.monitor());
  }
}
