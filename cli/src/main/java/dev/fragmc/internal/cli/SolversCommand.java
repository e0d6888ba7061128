package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.cli.report.Table;
import dev.fragmc.internal.solvers.Settings;
import dev.fragmc.internal.solvers.Solvers;
import dev.fragmc.solver.Solver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code fragmc solvers}. */
@Command(
    name = "solvers",
    sortOptions = false,
    description = "List the backends, with their versions or how to install them.",
    footer = {"", "Example:", "  fragmc solvers --tool prism=/opt/prism/bin/prism"})
final class SolversCommand extends Subcommand {
  @Mixin private ToolOptions tools;

  @Override
  int run(Terminal terminal) {
    Settings settings =
        new Settings(
            Settings.DEFAULT_TIMEOUT, 1, tools.launcher(), tools.paths(), null, terminal.monitor());
    Table table = new Table("backend", "status", "version, or how to get it");
    for (Solver solver : Solvers.all()) {
      try {
        table.add(solver.name(), "ready", solver.version(settings));
      } catch (RuntimeException e) {
        table.add(
            solver.name(),
            "missing",
            e instanceof FragmcException ? String.valueOf(e.getMessage()) : e.toString());
      }
    }
    terminal.out().print(table.text(""));
    return 0;
  }
}
