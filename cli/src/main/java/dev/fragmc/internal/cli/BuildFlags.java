package dev.fragmc.internal.cli;

import dev.fragmc.internal.checker.BuildOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how the chain is built. */
final class BuildFlags {
  @Option(names = "--exact", description = "Never round a constant, however long it grows.")
  private boolean exact;

  @Option(names = "--no-lump", description = "Do not merge equivalent states.")
  private boolean noLumping;

  @Option(
      names = "--max-states",
      paramLabel = "N",
      description = "Stop if the model has more states.")
  private long maxStates = Long.MAX_VALUE;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "How many threads and solver processes to use (default: all cores).")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Mixin private NumericOptions numerics;

  BuildOptions options() {
    int workers = (int) Math.min(1024, Arguments.atLeast(1, "--threads", threads));
    return new BuildOptions(
        exact,
        !noLumping,
        Arguments.atLeast(1, "--max-states", maxStates),
        workers,
        numerics.numerics(workers));
  }
}
