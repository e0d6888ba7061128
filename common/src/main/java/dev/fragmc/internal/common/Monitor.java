package dev.fragmc.internal.common;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.Observer;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Follows one run: passes its progress on, and stops it at its deadline or when interrupted. */
public final class Monitor {
  /** How long past the limit a task gets to reach its next check and clean up after itself. */
  public static final Duration PATIENCE = Duration.ofMillis(400);

  private static final long POLL_NANOS = 20_000_000;

  /** What the user can do when time or memory runs out, which depends on how fragmc was called. */
  public record Remedies(String time, String memory) {}

  /** What all the monitors of one run share. */
  private static final class Run {
    final long start = System.nanoTime();
    final Set<String> warned = ConcurrentHashMap.newKeySet();
    volatile Remedies remedies =
        new Remedies("raise --timeout", "raise --memory, or make the model smaller");
    volatile @Nullable Runnable pause;
    volatile String phase = "reading the model";
    volatile boolean stopped;
    volatile long done;
    volatile long total;
  }

  private final Observer observer;
  private final @Nullable Duration limit;
  private final Run run;
  private final boolean warns;
  private final boolean reports;
  private final long graceNanos;

  public Monitor(Observer observer, @Nullable Duration limit) {
    this(observer, limit, new Run(), true, true, 0);
  }

  private Monitor(
      Observer observer,
      @Nullable Duration limit,
      Run run,
      boolean warns,
      boolean reports,
      long graceNanos) {
    this.observer = observer;
    this.limit = limit;
    this.run = run;
    this.warns = warns;
    this.reports = reports;
    this.graceNanos = graceNanos;
  }

  /** A monitor of the same run, for trials whose warnings concern no result. */
  public Monitor withoutWarnings() {
    return new Monitor(observer, limit, run, false, reports, graceNanos);
  }

  /** A monitor of the same run, for the steps of a phase that reports its own progress. */
  public Monitor withoutProgress() {
    return new Monitor(observer, limit, run, warns, false, graceNanos);
  }

  /** A monitor of the same run, for work that may pass the limit by this much. */
  public Monitor withGrace(Duration grace) {
    return new Monitor(observer, limit, run, warns, reports, grace.toNanos());
  }

  /** A monitor with no deadline and no audience. */
  public static Monitor silent() {
    return new Monitor(Observer.NONE, null);
  }

  public void advise(Remedies remedies) {
    run.remedies = remedies;
  }

  /** Warns once, however often the message is repeated. */
  public void warn(String message) {
    if (warns && run.warned.add(message)) {
      observer.warning(message);
    }
  }

  /** Enters a phase, named so that it reads well after "while". */
  public void phase(String name) {
    check();
    announce(name);
  }

  /** Enters a phase that goes ahead even when the time is up, such as writing what was found. */
  public void announce(String name) {
    if (reports) {
      run.phase = name;
      run.done = 0;
      run.total = 0;
      observer.phase(name);
    }
  }

  /**
   * Reports progress, and stops the run if it must. Call it every few thousand steps, with a total
   * of 0 if that is unknown.
   */
  public void progress(long doneNow, long totalNow) {
    if (reports) {
      run.done = doneNow;
      run.total = totalNow;
      observer.progress(doneNow, totalNow);
    }
    check();
  }

  /**
   * Stops the run if its time is up or its thread was interrupted. Under a time limit, other
   * properties may be worked on before this returns: do not call it with a lock held, or halfway
   * through a change to something that properties share.
   */
  public void check() {
    pause();
    if (run.stopped || Thread.currentThread().isInterrupted()) {
      throw interrupted();
    }
    if (isLateBy(Duration.ZERO)) {
      throw outOfTime();
    }
  }

  private void pause() {
    Runnable pause = run.pause;
    if (pause != null) {
      pause.run();
    }
  }

  /** Has every check call {@code pause} first, or with null no longer. */
  public void pauseAtChecks(@Nullable Runnable pause) {
    run.pause = pause;
  }

  /** Notes the phase and its progress; running the result goes back to them. */
  public Runnable bookmark() {
    String phase = run.phase;
    long done = run.done;
    long total = run.total;
    return () -> {
      if (!phase.equals(run.phase)) {
        announce(phase);
      }
      run.done = done;
      run.total = total;
    };
  }

  public Optional<Duration> limit() {
    return Optional.ofNullable(limit);
  }

  /** The time to the limit, which is negative once that has passed and huge if there is none. */
  public long nanosLeft() {
    return limit == null
        ? Long.MAX_VALUE / 2
        : limit.toNanos() + graceNanos - (System.nanoTime() - run.start);
  }

  /** Whether the limit has been passed by more than this. */
  public boolean isLateBy(Duration margin) {
    return limit != null && nanosLeft() < -margin.toNanos();
  }

  /**
   * Holds the time limit over a task that may never check, such as a read or a library call. Such a
   * task is left behind, and runs on while other properties have their turns, so it must change
   * nothing that they or the caller use.
   */
  public <T> T within(Supplier<T> task) {
    if (limit == null) {
      return task.get();
    }
    FutureTask<T> running = new FutureTask<>(task::get);
    Workers.thread(running).start();
    try {
      while (!Workers.ends(running, POLL_NANOS)) {
        pause();
        if (isLateBy(PATIENCE) && !running.isDone()) {
          throw outOfTime();
        }
      }
      return Workers.await(running);
    } finally {
      running.cancel(true);
    }
  }

  /** Asks, from any thread, that the run end at its next check. */
  public void stop() {
    run.stopped = true;
  }

  public boolean isStopped() {
    return run.stopped;
  }

  public FragmcException interrupted() {
    return Failures.limit("interrupted " + position());
  }

  /** What to tell the user when the time is up. */
  public FragmcException outOfTime() {
    return Failures.limit(
        "the time limit of "
            + seconds(requireNonNull(limit))
            + " s was reached "
            + position()
            + "; "
            + run.remedies.time());
  }

  /** What to tell the user in place of an {@code OutOfMemoryError}. */
  public FragmcException outOfMemory() {
    return Failures.limit(
        "the "
            + Words.grouped(Runtime.getRuntime().maxMemory() >> 20)
            + " MiB of memory ran out "
            + position()
            + "; "
            + run.remedies.memory());
  }

  public static String seconds(Duration duration) {
    return BigDecimal.valueOf(duration.toMillis(), 3).stripTrailingZeros().toPlainString();
  }

  private String position() {
    long done = run.done;
    String extent = run.total == 0 ? "" : " of " + Words.grouped(run.total);
    return "while " + run.phase + (done == 0 ? "" : " (" + Words.grouped(done) + extent + " done)");
  }
}
