package dev.fragmc.internal.cli;

import dev.fragmc.internal.common.Words;
import java.io.PrintStream;

/**
 * One line on a terminal that shows the current phase, once a run has lasted long enough to need
 * it: with a bar where the total is known, and else with a count.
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
  private long done;
  private long total;
  private boolean active;
  private boolean visible;
  private int writers;

  ProgressBar(PrintStream err, boolean enabled) {
    this.err = err;
    this.enabled = enabled;
  }

  synchronized void phase(String name) {
    phase = name;
    show(0, 0);
  }

  synchronized void show(long doneNow, long totalNow) {
    done = doneNow;
    total = totalNow;
    active = enabled;
    tick();
  }

  /** Keeps the seconds going through a phase that reports nothing. */
  synchronized void tick() {
    if (active && writers == 0 && System.nanoTime() - due >= 0) {
      due = System.nanoTime() + REDRAW_NANOS;
      draw();
    }
  }

  private void draw() {
    String text = line(phase, done, total) + "  " + (System.nanoTime() - start) / 1_000_000_000;
    err.print("\r\033[K" + Words.abridged(text + " s", 79));
    visible = true;
  }

  static String line(String phase, long done, long total) {
    if (total == 0) {
      return done == 0 ? phase : phase + ": " + Words.grouped(done);
    }
    int filled = (int) Math.min(WIDTH, (double) WIDTH * done / total);
    return phase
        + " ["
        + "#".repeat(filled)
        + ".".repeat(WIDTH - filled)
        + "] "
        + Words.grouped(done)
        + "/"
        + Words.grouped(total);
  }

  /** Takes the line away while whole lines are written, perhaps to the same screen. */
  void stepAside(Runnable writing) {
    boolean wasVisible;
    synchronized (this) {
      writers++;
      wasVisible = visible;
      erase();
    }
    try {
      writing.run();
    } finally {
      synchronized (this) {
        if (--writers == 0 && wasVisible && active) {
          draw();
        }
      }
    }
  }

  /** Takes the line away until there is progress again. */
  synchronized void clear() {
    active = false;
    erase();
  }

  private void erase() {
    if (visible) {
      err.print("\r\033[K");
    }
    visible = false;
  }
}
