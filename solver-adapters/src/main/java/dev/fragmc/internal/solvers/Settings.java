package dev.fragmc.internal.solvers;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.solver.SolverSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The settings as fragmc's own backends see them. */
public record Settings(
    Duration timeout,
    int threads,
    List<String> launcher,
    Map<String, String> tools,
    @Nullable Path keptFiles,
    Monitor monitor)
    implements SolverSettings {
  public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(60);

  public static Settings defaults(Monitor monitor) {
    return new Settings(DEFAULT_TIMEOUT, 1, List.of(), Map.of(), null, monitor);
  }

  @Override
  public Optional<String> tool(String name) {
    String variable = "FRAGMC_" + name.toUpperCase(Locale.ROOT).replace('-', '_');
    return Optional.ofNullable(tools.getOrDefault(name, System.getenv(variable)))
        .filter(path -> !path.isEmpty());
  }
}
