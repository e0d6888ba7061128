package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.common.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Threads that share a range of indices. They start when first needed. */
final class Crew implements AutoCloseable {
  /** Work on the indices from {@code low} up to {@code high}. */
  interface Task {
    void run(int low, int high);
  }

  /** In pieces, so that a thread that comes late holds up nothing. */
  private static final int PIECES_PER_THREAD = 4;

  private final int threads;
  private @Nullable Workers helpers;

  Crew(int threads) {
    this.threads = threads;
  }

  void share(int from, int to, Task task) {
    int pieces = threads * PIECES_PER_THREAD;
    AtomicInteger taken = new AtomicInteger();
    Callable<Boolean> work =
        () -> {
          for (long piece = taken.getAndIncrement();
              piece < pieces;
              piece = taken.getAndIncrement()) {
            task.run(
                from + (int) ((to - from) * piece / pieces),
                from + (int) ((to - from) * (piece + 1) / pieces));
          }
          return true;
        };
    List<FutureTask<Boolean>> shares = new ArrayList<>();
    for (int thread = 0; thread < threads; thread++) {
      shares.add(new FutureTask<>(work));
      if (thread > 0) {
        helpers = helpers != null ? helpers : new Workers(threads - 1);
        helpers.execute(shares.get(thread));
      }
    }
    shares.forEach(FutureTask::run);
    shares.forEach(Workers::await);
  }

  @Override
  public void close() {
    if (helpers != null) {
      helpers.close();
    }
  }
}
