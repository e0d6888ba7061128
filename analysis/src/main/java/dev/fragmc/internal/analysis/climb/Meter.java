package dev.fragmc.internal.analysis.climb;

import dev.fragmc.internal.common.Monitor;

/** Counts work in nominal nanoseconds, and lets a monitor stop it. */
final class Meter {
  private static final long BETWEEN_CHECKS = 100_000;

  private final Monitor monitor;
  private long work;
  private long checked;

  Meter(Monitor monitor) {
    this.monitor = monitor;
  }

  long work() {
    return work;
  }

  void charge(long nanos) {
    work += nanos;
    if (work - checked > BETWEEN_CHECKS) {
      check();
    }
  }

  void check() {
    checked = work;
    monitor.check();
  }
}
