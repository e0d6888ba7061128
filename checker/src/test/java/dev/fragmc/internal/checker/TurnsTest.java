package dev.fragmc.internal.checker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.Observer;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Workers;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class TurnsTest {
  private final Monitor monitor = new Monitor(Observer.NONE, Duration.ofSeconds(1));

  private List<String> run(List<Supplier<String>> tasks) {
    return Turns.map(tasks, monitor, Supplier::get, (task, failure) -> failure.getMessage());
  }

  private String until(java.util.function.BooleanSupplier done) {
    while (!done.getAsBoolean()) {
      monitor.check();
    }
    return "done";
  }

  private String endless(String phase) {
    monitor.phase(phase);
    return until(() -> false);
  }

  @Test
  void easyTasksEndWhereverTheyStand() {
    Supplier<String> easy = () -> until(() -> true);
    List<String> results =
        run(List.of(() -> endless("digging"), easy, () -> endless("climbing"), easy));
    assertEquals(List.of("done", "done"), List.of(results.get(1), results.get(3)));
    assertTrue(
        results.get(0).contains("time limit of 1 s was reached while digging"), results.get(0));
    assertTrue(results.get(2).contains("while climbing"), results.get(2));
  }

  @Test
  void aPausedTaskGoesOnFromWhereItWas() {
    AtomicInteger starts = new AtomicInteger();
    AtomicBoolean otherRan = new AtomicBoolean();
    List<String> results =
        run(
            List.of(
                () -> starts.incrementAndGet() + until(otherRan::get),
                () -> String.valueOf(otherRan.getAndSet(true))));
    assertEquals(List.of("1done", "false"), results);
  }

  @Test
  void aTaskPausesWithAllItsThreadsAndNoTwoRunAtOnce() {
    AtomicInteger steps = new AtomicInteger();
    AtomicBoolean finish = new AtomicBoolean();
    Supplier<String> threaded =
        () ->
            Workers.map(
                    List.of(1, 2),
                    2,
                    item -> until(() -> steps.incrementAndGet() > 0 && finish.get()))
                .toString();
    Supplier<String> watcher =
        () -> {
          int before = steps.get();
          java.util.concurrent.locks.LockSupport.parkNanos(20_000_000);
          finish.set(true);
          // The second thread may have been just past its check.
          return String.valueOf(steps.get() - before <= 1);
        };
    assertEquals(List.of("[done, done]", "true"), run(List.of(threaded, watcher)));
  }

  @Test
  void aTaskThatNeverChecksIsLeftBehind() {
    Semaphore never = new Semaphore(0);
    List<String> results =
        run(
            List.of(
                () -> "done",
                () -> {
                  never.acquireUninterruptibly();
                  return "late";
                }));
    never.release();
    assertEquals("done", results.get(0));
    assertTrue(results.get(1).contains("time limit"), results.get(1));
  }

  @Test
  void aTaskThatRanOutOfMemoryBesideAnotherIsTriedAgainAlone() {
    AtomicBoolean tried = new AtomicBoolean();
    List<Supplier<String>> tasks =
        List.of(
            () -> until(tried::get),
            () -> {
              if (!tried.getAndSet(true)) {
                throw new OutOfMemoryError();
              }
              return "done";
            });
    assertEquals(
        List.of("done", "done"),
        Turns.map(tasks, monitor, Supplier::get, (task, failure) -> "failed", "failed"::equals));
  }

  @Test
  void aFaultIsNotTakenForALimit() {
    Supplier<String> faulty =
        () -> {
          throw Failures.input("wrong");
        };
    assertEquals(
        "wrong", assertThrows(FragmcException.class, () -> run(List.of(faulty))).getMessage());
  }
}
