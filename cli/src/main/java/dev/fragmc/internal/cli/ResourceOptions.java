package dev.fragmc.internal.cli;

import dev.fragmc.internal.common.Monitor;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that limit and measure a run. */
final class ResourceOptions {
  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Stop after this time; what is answered by then is still written.")
  private @Nullable Double timeout;

  // The launcher acts on this one, since the heap is sized before Java starts.
  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      description =
          "The most memory to use, such as 512m or 8g (default: three quarters of the machine's).")
  @Nullable String memory;

  @Option(
      names = "--stats",
      description = "Report time and memory for each phase on standard error.")
  private boolean statistics;

  @Nullable Duration timeout() {
    return timeout == null ? null : Arguments.seconds("--timeout", timeout);
  }

  Monitor watch(Terminal terminal) {
    return terminal.watch(timeout(), statistics);
  }

  Monitor watchWithoutLimit(Terminal terminal) {
    return terminal.watch(null, statistics);
  }
}
