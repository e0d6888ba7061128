package dev.fragmc.internal.solvers;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.solver.Piece;
import dev.fragmc.solver.Solution;
import dev.fragmc.solver.Solver;
import dev.fragmc.solver.SolverSettings;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * A solver that is not fragmc's own. Its crashes and hangs cost only its pieces, and it can answer
 * only in text, which is always cross-checked.
 */
record ThirdParty(Solver solver) implements Backend {
  @Override
  public String name() {
    return solver.name();
  }

  @Override
  public String version(SolverSettings settings) {
    return solver.version(settings);
  }

  @Override
  public void requireTool(SolverSettings settings) {
    solver.requireTool(settings);
  }

  @Override
  public int maxParameters() {
    return solver.maxParameters();
  }

  @Override
  public List<Solution> solve(List<Piece> pieces, SolverSettings settings) {
    Duration allowed = settings.timeout().multipliedBy(pieces.size());
    FutureTask<List<Solution>> call =
        new FutureTask<>(() -> List.copyOf(solver.solve(pieces, settings)));
    Thread thread = new Thread(call, "fragmc-" + solver.name());
    thread.setDaemon(true);
    thread.start();
    String reason;
    try {
      List<Solution> solutions = await(call, allowed, ((Settings) settings).monitor());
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
