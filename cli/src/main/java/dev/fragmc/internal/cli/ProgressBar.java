package dev.fragmc.internal.cli;

import dev.fragmc.internal.common.Words;
import java.io.PrintStream;

/**
 * One line on a terminal that shows the current phase, once a run has lasted long enough to need
 * it.
 */
final class ProgressBar {
  private static final long FIRST_NANOS = 700_000_000;
  private static final long REDRAW_NANOS = 150_000_000;
  private static final int WIDTH = 20;

  private final PrintStream err;
  private final boolean enabled;
  private final long start = System.nanoTime();
  private long due = start + FIRST_NANOS;
  private String phase = "";
  private boolean visible;

  ProgressBar(PrintStream err, boolean enabled) {
    this.err = err;
    this.enabled = enabled;
  }

  synchronized void phase(String name) {
    phase = name;
    show(0, 0);
  }

  synchronized void show(long done, long total) {
    if (!enabled || System.nanoTime() - due < 0) {
      return;
    }
    due = System.nanoTime() + REDRAW_NANOS;
    int filled = total == 0 ? 0 : (int) Math.min(WIDTH, (double) WIDTH * done / total);
    String extent =
        total == 0
            ? ""
            : " ["
                + "#".repeat(filled)
                + ".".repeat(WIDTH - filled)
                + "] "
                + Words.grouped(done)
                + "/"
                + Words.grouped(total);
    err.print(
        "\r\033[K"
            + Words.abridged(
                phase + extent + "  " + (System.nanoTime() - start) / 1_000_000_000 + " s", 79));
    visible = true;
  }

  synchronized void clear() {
    if (visible) {
      err.print("\r\033[K");
    }
    visible = false;
  }
}
