package dev.fragmc.internal.cli;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.cli.report.Table;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The time and the heap that each phase of a run took, for {@code --stats}. */
final class PhaseStatistics {
  private final Map<String, Long> nanos = new LinkedHashMap<>();
  private final Map<String, Long> bytes = new HashMap<>();
  private @Nullable String current;
  private long since;

  synchronized void enter(@Nullable String phase) {
    long now = System.nanoTime();
    if (current != null) {
      nanos.merge(current, now - since, Long::sum);
      bytes.merge(
          current,
          Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory(),
          Math::max);
    }
    current = phase;
    since = now;
  }

  synchronized String table() {
    enter(null);
    Table table = new Table("phase", "seconds", "heap MiB");
    nanos.forEach(
        (phase, time) -> table.add(phase, seconds(time), requireNonNull(bytes.get(phase)) >> 20));
    table.add(
        "total",
        seconds(nanos.values().stream().mapToLong(Long::longValue).sum()),
        bytes.values().stream().mapToLong(Long::longValue).max().orElse(0) >> 20);
    return table.text("");
  }

  private static String seconds(long nanos) {
    return BigDecimal.valueOf(nanos / 1_000_000, 3).toPlainString();
  }
}
