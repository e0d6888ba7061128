package dev.fragmc;

/** Hears how a run is going. Methods may be called from any thread. */
public interface Observer {
  /** Ignores everything. */
  Observer NONE = new Observer() {};

  /** Something the user should know, which does not stop the run. */
  default void warning(String message) {}

  /** The run enters a phase. A phase may be entered many times. */
  default void phase(String name) {}

  /** Progress within the current phase; {@code total} may grow, and is 0 where unknown. */
  default void progress(long done, long total) {}
}
