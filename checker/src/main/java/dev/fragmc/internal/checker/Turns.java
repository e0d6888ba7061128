package dev.fragmc.internal.checker;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Workers;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Shares a time limit among tasks, so that a hard one does not use up the time of the easy ones.
 *
 * <p>For the first half of the time they run in order, each to its end. In the second half, those
 * that are left take short turns. A task is paused inside {@link Monitor#check} and later goes on
 * from there, so no work is lost, and a lone hard task has all the time that the others leave. Only
 * one runs at any moment, so tasks may share what they leave in order at each check.
 */
public final class Turns<R> {
  private static final long LONGEST_TURN_NANOS = 200_000_000;
  private static final long SHORTEST_TURN_NANOS = 1_000_000;

  private final Monitor monitor;
  private final Predicate<R> ranOutOfRoom;
  private final long sharedNanos;
  private final Deque<Task> waiting = new ArrayDeque<>();

  /** Inherited, so that the threads that a task starts pause with it. */
  @SuppressWarnings("ThreadLocalUsage") // It must not outlive this schedule.
  private final InheritableThreadLocal<Task> own = new InheritableThreadLocal<>();

  private volatile @Nullable Task running;

  /** The turn ends when no more than this is left of the time. */
  private volatile long turnEnd;

  private volatile boolean over;
  private int underWay;

  private final class Task {
    final Supplier<R> work;
    @Nullable FutureTask<R> attempt;
    boolean crowded;
    boolean ended;

    Task(Supplier<R> work) {
      this.work = work;
    }
  }

  private Turns(Monitor monitor, Predicate<R> ranOutOfRoom) {
    this.monitor = monitor;
    this.ranOutOfRoom = ranOutOfRoom;
    sharedNanos = monitor.nanosLeft() / 2;
  }

  /** As the other {@code map}, for work that needs little memory. */
  public static <I, R> List<R> map(
      List<I> items,
      Monitor monitor,
      Function<I, R> work,
      BiFunction<I, FragmcException, R> unfinished) {
    return map(items, monitor, work, unfinished, result -> false);
  }

  /**
   * The result for each item, in order.
   *
   * @param unfinished the result for work that reached a limit, by throwing or by not returning
   * @param ranOutOfRoom tells a result that may be due to the memory that paused tasks held; that
   *     work is done again after the rest
   */
  public static <I, R> List<R> map(
      List<I> items,
      Monitor monitor,
      Function<I, R> work,
      BiFunction<I, FragmcException, R> unfinished,
      Predicate<R> ranOutOfRoom) {
    List<Supplier<R>> tasks = new ArrayList<>();
    for (I item : items) {
      tasks.add(
          () -> {
            try {
              return work.apply(item);
            } catch (FragmcException e) {
              if (e.kind() != FragmcException.Kind.LIMIT) {
                throw e;
              }
              return unfinished.apply(item, e);
            } catch (OutOfMemoryError e) {
              return unfinished.apply(item, monitor.outOfMemory());
            }
          });
    }
    if (monitor.limit().isEmpty()) {
      return tasks.stream().map(Supplier::get).toList();
    }
    List<Optional<R>> outcomes = new Turns<>(monitor, ranOutOfRoom).run(tasks);
    return IntStream.range(0, items.size())
        .mapToObj(
            i ->
                outcomes
                    .get(i)
                    .orElseGet(() -> unfinished.apply(items.get(i), whyUnfinished(monitor))))
        .toList();
  }

  private static FragmcException whyUnfinished(Monitor monitor) {
    return monitor.isLateBy(Duration.ZERO) ? monitor.outOfTime() : monitor.interrupted();
  }

  private synchronized List<Optional<R>> run(List<Supplier<R>> work) {
    List<Task> tasks = work.stream().map(Task::new).toList();
    waiting.addAll(tasks);
    monitor.pauseAtChecks(this::pause);
    try {
      boolean goingOn = takeTurns();
      for (Task task : tasks) {
        if (goingOn && task.crowded && monitor.nanosLeft() > 0 && ranOutOfRoom.test(result(task))) {
          task.attempt = null;
          task.ended = false;
          waiting.add(task);
          goingOn = takeTurns();
        }
      }
      return tasks.stream()
          .map(task -> task.ended ? Optional.of(result(task)) : Optional.<R>empty())
          .toList();
    } finally {
      over = true;
      monitor.pauseAtChecks(null);
      for (Task task : tasks) {
        if (task.attempt != null) {
          task.attempt.cancel(true);
        }
      }
      notifyAll();
    }
  }

  private R result(Task task) {
    return Workers.await(requireNonNull(task.attempt));
  }

  /** False if this thread was interrupted, or a task went past the limit without checking. */
  private boolean takeTurns() {
    for (Task task = waiting.poll(); task != null; task = waiting.poll()) {
      if (task.ended) {
        continue;
      }
      long left = monitor.nanosLeft();
      long turn = Math.min(LONGEST_TURN_NANOS, left / (4L * (waiting.size() + 1)));
      turnEnd =
          waiting.isEmpty() || left <= 0
              ? Long.MIN_VALUE
              : Math.min(sharedNanos, left - Math.max(SHORTEST_TURN_NANOS, turn));
      running = task;
      if (task.attempt == null) {
        start(task);
      }
      task.crowded |= underWay > 1;
      notifyAll();
      if (!awaitEndOfTurn()) {
        return false;
      }
      if (!task.ended) {
        waiting.add(task);
      }
    }
    return true;
  }

  private void start(Task task) {
    FutureTask<R> attempt = new FutureTask<>(task.work::get);
    task.attempt = attempt;
    underWay++;
    Workers.thread(
            () -> {
              own.set(task);
              attempt.run();
              end(task);
            })
        .start();
  }

  private boolean awaitEndOfTurn() {
    try {
      while (running != null) {
        long nanos = monitor.nanosLeft() + Monitor.PATIENCE.toNanos();
        if (nanos <= 0) {
          return false;
        }
        TimeUnit.NANOSECONDS.timedWait(this, nanos);
      }
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private synchronized void end(Task task) {
    task.ended = true;
    underWay--;
    if (running == task) {
      running = null;
    }
    notifyAll();
  }

  private void pause() {
    Task task = own.get();
    if (task != null && (running != task || monitor.nanosLeft() <= turnEnd)) {
      awaitTurn(task);
    }
  }

  private synchronized void awaitTurn(Task task) {
    Runnable goBack = () -> {};
    if (running == task && monitor.nanosLeft() <= turnEnd) {
      goBack = monitor.bookmark();
      running = null;
      notifyAll();
    }
    try {
      while (running != task && !over && !task.ended) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (running == task) {
      goBack.run();
    }
  }
}
