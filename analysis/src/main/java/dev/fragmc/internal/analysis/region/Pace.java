package dev.fragmc.internal.analysis.region;

/** Lets a costly step be taken ever more rarely while it does not pay. */
final class Pace {
  private static final int LONGEST = 256;

  private int pause;
  private int waiting;

  /** It is first taken after so many chances. */
  Pace(long delay) {
    waiting = (int) Math.min(LONGEST, delay);
  }

  /** Whether to take this chance. */
  boolean isDue() {
    return waiting == 0 || waiting-- == 0;
  }

  void paid(boolean well) {
    pause = well ? 0 : Math.min(LONGEST, 2 * pause + 1);
    waiting = pause;
  }
}
