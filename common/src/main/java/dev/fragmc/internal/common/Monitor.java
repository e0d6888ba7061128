package dev.fragmc.internal.common;

import dev.fragmc.FragmcException;
import dev.fragmc.Observer;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Follows one run: passes its progress on, and stops it at its deadline or when interrupted. */
public final class Monitor {
  private final Observer observer;
  private final @Nullable Duration limit;
  private final long start;
  private final boolean warns;
  private final Set<String> warned = ConcurrentHashMap.newKeySet();
  private volatile String phase = "reading the model";
  private volatile boolean stopped;
  private volatile long done;
  private volatile long total;

  public Monitor(Observer observer, @Nullable Duration limit) {
    this(observer, limit, System.nanoTime(), true);
  }

  private Monitor(Observer observer, @Nullable Duration limit, long start, boolean warns) {
    this.observer = observer;
    this.limit = limit;
    this.start = start;
    this.warns = warns;
  }

  /** A monitor of the same run, for trials whose warnings concern no result. */
  public Monitor withoutWarnings() {
    return new Monitor(observer, limit, start, false);
  }

  /** A monitor with no deadline and no audience. */
  public static Monitor silent() {
    return new Monitor(Observer.NONE, null);
  }

  /** Warns once, however often the message is repeated. */
  public void warn(String message) {
    if (warns && warned.add(message)) {
      observer.warning(message);
    }
  }

  /** Enters a phase, named so that it reads well after "while". */
  public void phase(String name) {
    check();
    phase = name;
    done = 0;
    total = 0;
    observer.phase(name);
  }

  /** Reports progress, and stops the run if it must. Call it every few thousand steps. */
  public void progress(long doneNow, long totalNow) {
    done = doneNow;
    total = totalNow;
    observer.progress(doneNow, totalNow);
    check();
  }

  /** Stops the run if its time is up or its thread was interrupted. */
  public void check() {
    if (stopped || Thread.currentThread().isInterrupted()) {
      throw interrupted();
    }
    if (limit != null && System.nanoTime() - start > limit.toNanos()) {
      throw Failures.limit(
          "the time limit of "
              + seconds(limit)
              + " s was reached "
              + position()
              + "; raise --timeout, or fix some parameters with --const");
    }
  }

  /** Asks, from any thread, that the run end at its next check. */
  public void stop() {
    stopped = true;
  }

  public FragmcException interrupted() {
    return Failures.limit("interrupted " + position());
  }

  /** What to tell the user in place of an {@code OutOfMemoryError}. */
  public FragmcException outOfMemory() {
    return Failures.limit(
        "the "
            + Words.grouped(Runtime.getRuntime().maxMemory() >> 20)
            + " MiB of memory ran out "
            + position()
            + "; raise --memory, or make the model smaller");
  }

  public static String seconds(Duration duration) {
    return BigDecimal.valueOf(duration.toMillis(), 3).stripTrailingZeros().toPlainString();
  }

  private String position() {
    String extent = total == 0 ? "" : " of " + Words.grouped(total);
    return "while " + phase + (done == 0 ? "" : " (" + Words.grouped(done) + extent + " done)");
  }

  public boolean isStopped() {
    return stopped;
  }
}
