package dev.fragmc.internal.cli;

import picocli.CommandLine.Option;

/** One of fragmc's commands, with its options filled in. */
abstract class Subcommand {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = 100,
      description = "Show this help.")
  boolean help;

  /** Runs the command, and gives the exit code. */
  abstract int run(Terminal terminal);
}
