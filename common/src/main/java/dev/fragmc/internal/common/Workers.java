package dev.fragmc.internal.common;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/** A fixed set of threads whose failures surface in the caller as they were thrown. */
public final class Workers implements AutoCloseable {
  /** Expressions are walked recursively, to a bounded depth; this leaves room for the bound. */
  private static final long STACK_BYTES = 256L << 20;

  private final ExecutorService pool;

  public Workers(int threads) {
    pool = Executors.newFixedThreadPool(threads, Workers::thread);
  }

  /** A thread with a deep stack, not yet started, that does not keep the process alive. */
  public static Thread thread(Runnable task) {
    Thread thread = new Thread(null, task, "fragmc-worker", STACK_BYTES);
    thread.setDaemon(true);
    return thread;
  }

  /** Runs one task on a thread whose stack holds the deepest expression that fragmc accepts. */
  public static <T> T onDeepStack(Callable<T> task) {
    try (Workers one = new Workers(1)) {
      return await(one.submit(task));
    }
  }

  /** Applies a function to every item, and gives the results in the items' order. */
  public static <T, R> List<R> map(List<T> items, int threads, Function<T, R> function) {
    List<R> results = new ArrayList<>();
    if (threads <= 1 || items.size() <= 1) {
      for (T item : items) {
        results.add(function.apply(item));
      }
      return results;
    }
    try (Workers workers = new Workers(Math.min(threads, items.size()))) {
      List<Future<R>> pending = new ArrayList<>();
      for (T item : items) {
        pending.add(workers.submit(() -> function.apply(item)));
      }
      for (Future<R> future : pending) {
        results.add(await(future));
      }
    }
    return results;
  }

  public <T> Future<T> submit(Callable<T> task) {
    return pool.submit(task);
  }

  public void execute(Runnable task) {
    pool.execute(task);
  }

  /** Waits at most this long for a task, and says whether it has ended, well or badly. */
  public static boolean ends(Future<?> future, long nanos) {
    try {
      future.get(nanos, TimeUnit.NANOSECONDS);
      return true;
    } catch (ExecutionException | TimeoutException e) {
      return future.isDone();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Failures.limit("interrupted");
    }
  }

  public static <T> T await(Future<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Failures.limit("interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException failure) {
        throw failure;
      }
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException(e.getCause());
    }
  }

  /** Interrupts what still runs, and gives it a moment to clean up after itself. */
  @Override
  public void close() {
    pool.shutdownNow();
    boolean interrupted = Thread.interrupted();
    try {
      pool.awaitTermination(5, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
