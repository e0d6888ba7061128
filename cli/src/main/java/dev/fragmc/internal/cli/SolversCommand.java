package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.checker.Turns;
import dev.fragmc.internal.cli.report.Table;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.solvers.Settings;
import dev.fragmc.internal.solvers.Solvers;
import dev.fragmc.solver.Solver;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc solvers}. */
@Command(
    name = "solvers",
    sortOptions = false,
    description = "List the backends, with their versions or how to install them.",
    footer = {"", "Example:", "  fragmc solvers --timeout 10"})
final class SolversCommand extends Subcommand {
  private static final String UNKNOWN = "unknown";

  @Mixin private ToolOptions tools;

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "Stop asking after this time.")
  private @Nullable Double timeout;

  private record Status(String name, String word, String detail) {}

  @Override
  int run(Terminal terminal) {
    Monitor monitor =
        terminal.watch(timeout == null ? null : Arguments.seconds("--timeout", timeout), false);
    Settings settings =
        new Settings(Settings.DEFAULT_TIMEOUT, 1, tools.launcher(), tools.paths(), null, monitor);
    monitor.announce("asking for versions");
    List<Status> found =
        Turns.map(
            Solvers.all(),
            monitor,
            solver -> ask(solver, settings),
            (solver, failure) -> new Status(solver.name(), UNKNOWN, failure.getMessage()));
    Table table = new Table("backend", "status", "version, or how to get it");
    found.forEach(status -> table.add(status.name(), status.word(), status.detail()));
    terminal.out().print(table.text(""));
    if (found.stream().anyMatch(status -> status.word().equals(UNKNOWN))) {
      throw monitor.isLateBy(Duration.ZERO) ? monitor.outOfTime() : monitor.interrupted();
    }
    return 0;
  }

  private static Status ask(Solver solver, Settings settings) {
    try {
      return new Status(solver.name(), "ready", solver.version(settings));
    } catch (RuntimeException e) {
      settings.monitor().check();
      return new Status(
          solver.name(),
          "missing",
          e instanceof FragmcException ? String.valueOf(e.getMessage()) : e.toString());
    }
  }
}
