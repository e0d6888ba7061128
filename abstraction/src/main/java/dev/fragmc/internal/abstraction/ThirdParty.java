package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.solvers.Settings;
import dev.fragmc.internal.solvers.Solutions;
import dev.fragmc.solver.Piece;
import dev.fragmc.solver.Solution;
import dev.fragmc.solver.Solver;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Calls a backend that is not fragmc's own, so that its crashes and hangs cost only its pieces. */
final class ThirdParty {
  private ThirdParty() {}

  static List<Solution> solve(Solver solver, List<Piece> pieces, Settings settings) {
    Duration allowed = settings.timeout().multipliedBy(pieces.size());
    FutureTask<List<Solution>> call =
        new FutureTask<>(() -> List.copyOf(solver.solve(pieces, settings)));
    Thread thread = new Thread(call, "fragmc-" + solver.name());
    thread.setDaemon(true);
    thread.start();
    String reason;
    try {
      List<Solution> solutions = await(call, allowed, settings.monitor());
      if (solutions.size() == pieces.size()
          && solutions.stream()
              .allMatch(one -> one instanceof Solutions.Text || one instanceof Solutions.Failed)) {
        return solutions;
      }
      reason = "it did not give one Solution.of or Solution.failed for each piece";
    } catch (TimeoutException e) {
      reason = "no answer in " + Monitor.seconds(allowed) + " s";
    } catch (ExecutionException e) {
      reason = "it threw " + e.getCause();
    } finally {
      call.cancel(true);
    }
    return Collections.nCopies(pieces.size(), Solution.failed(reason));
  }

  private static <T> T await(Future<T> call, Duration allowed, Monitor monitor)
      throws TimeoutException, ExecutionException {
    long start = System.nanoTime();
    while (true) {
      try {
        return call.get(50, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        monitor.check();
        if (System.nanoTime() - start > allowed.toNanos()) {
          throw e;
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw monitor.interrupted();
      }
    }
  }
}
