package dev.fragmc.internal.analysis.monotone;

import dev.fragmc.internal.common.Monitor;
import org.jspecify.annotations.Nullable;

/** The nominal nanoseconds that are left for a proof. */
final class Meter {
  /** A step that could not be done without was not afforded. */
  static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Exhausted() {
      super(null, null, false, false);
    }
  }

  private static final long BETWEEN_CHECKS = 1_000_000;

  private final Monitor monitor;
  private final @Nullable Meter whole;
  private long left;
  private long unchecked = BETWEEN_CHECKS;

  Meter(long work, Monitor monitor) {
    this(work, monitor, null);
  }

  private Meter(long work, Monitor monitor, @Nullable Meter whole) {
    left = work;
    this.monitor = monitor;
    this.whole = whole;
  }

  /** One of some equal parts of what is left. What it spends, this one spends too. */
  Meter part(int parts) {
    return new Meter(left / parts, monitor, this);
  }

  Monitor monitor() {
    return monitor;
  }

  long left() {
    return left;
  }

  /** Pays beforehand for a step, unless that would leave a debt. */
  boolean affords(long cost) {
    if (cost > left || (whole != null && !whole.affords(cost))) {
      return false;
    }
    left -= cost;
    unchecked += cost;
    if (whole == null && unchecked >= BETWEEN_CHECKS) {
      unchecked = 0;
      monitor.check();
    }
    return true;
  }

  /** Pays, or throws {@link Exhausted}. */
  void spend(long cost) {
    if (!affords(cost)) {
      throw new Exhausted();
    }
  }
}
