package dev.fragmc.internal.analysis.monotone;

import dev.fragmc.internal.common.Monitor;

/** The nominal nanoseconds that are left for a proof. */
final class Meter {
  private static final long BETWEEN_CHECKS = 1_000_000;

  private final Monitor monitor;
  private long left;
  private long unchecked = BETWEEN_CHECKS;

  Meter(long work, Monitor monitor) {
    left = work;
    this.monitor = monitor;
  }

  Monitor monitor() {
    return monitor;
  }

  long left() {
    return left;
  }

  /** Pays beforehand for a step, unless that would leave a debt. */
  boolean affords(long cost) {
    if (cost > left) {
      return false;
    }
    left -= cost;
    unchecked += cost;
    if (unchecked >= BETWEEN_CHECKS) {
      unchecked = 0;
      monitor.check();
    }
    return true;
  }
}
