package dev.fragmc.internal.solvers.external;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.solvers.Settings;
import java.io.File;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds external programs, here or behind the launcher. */
final class Programs {
  /** Looking for a tool is not solving a piece, so a short --solver-timeout does not apply. */
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private Programs() {}

  /** The command for a tool: what the user named, else the first usual name that exists. */
  static Optional<String> find(Settings settings, String tool, String... usualNames) {
    Optional<String> named = settings.tool(tool);
    if (named.isPresent() && !exists(settings, named.get())) {
      throw Failures.input(
          "the "
              + tool
              + " that was named, "
              + named.get()
              + ", is not an executable file; install it there, or correct --tool or FRAGMC_"
              + tool.toUpperCase(Locale.ROOT).replace('-', '_'));
    }
    return named.or(() -> Stream.of(usualNames).filter(name -> exists(settings, name)).findFirst());
  }

  /** Runs a short command, such as one that prints a version. */
  static Transcript ask(Settings settings, List<String> command, String input) {
    return Transcript.of(
        new Settings(PATIENCE, 1, settings.launcher(), settings.tools(), null, settings.monitor()),
        run -> run.start(command, input));
  }

  private static boolean exists(Settings settings, String command) {
    if (!settings.launcher().isEmpty()) {
      Transcript answer =
          ask(
              settings,
              List.of("sh", "-s", command),
              "if command -v \"$1\"; then echo fragmc: present; else echo fragmc: absent; fi\n");
      return answer
          .find("^fragmc: (\\w+)")
          .orElseThrow(
              () ->
                  Failures.input(
                      "--launcher "
                          + String.join(" ", settings.launcher())
                          + " cannot run sh: "
                          + (answer.trouble().isEmpty()
                              ? "it does not pass standard input on"
                              : answer.trouble())))
          .equals("present");
    }
    boolean isPath = command.contains("/") || command.contains(File.separator);
    Stream<File> places =
        isPath
            ? Stream.of(new File(command))
            : Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .filter(folder -> !folder.isEmpty())
                .map(folder -> new File(folder, command));
    return places
        .flatMap(file -> Stream.of(file, new File(file + ".exe")))
        .anyMatch(file -> file.isFile() && file.canExecute());
  }
}
