package dev.fragmc.internal.solvers;

import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.solver.Piece;
import dev.fragmc.solver.Solution;
import dev.fragmc.solver.SolverSettings;
import java.util.List;

/** A backend that works on a piece's circuit directly, on as many threads as it may. */
abstract class InProcessSolver implements Backend {
  /** Below this much work in all, starting threads costs more than it saves. */
  private static final int PARALLEL_TRANSITIONS = 2_000;

  abstract Solution solveShape(Problem shape, Settings settings);

  @Override
  public final List<Solution> solve(List<Piece> pieces, SolverSettings settings) {
    long transitions = 0;
    for (Piece piece : pieces) {
      transitions += ((Shape) piece).problem().rows().entries();
    }
    int threads = expandsResults() || transitions > PARALLEL_TRANSITIONS ? settings.threads() : 1;
    return Workers.map(
        pieces,
        threads,
        piece -> {
          long start = System.nanoTime();
          Solution solution = solveShape(((Shape) piece).problem(), (Settings) settings);
          return new Solutions.Timed(solution, (System.nanoTime() - start) / 1e9);
        });
  }
}
