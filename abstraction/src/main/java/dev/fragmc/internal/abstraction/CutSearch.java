package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.solvers.Backend;
import dev.fragmc.internal.solvers.RationalSolver;

/**
 * Picks the threshold that gives the fewest operations, by solving with each of a few. The count is
 * not smooth in α, so hill climbing would stop short. The effort depends on sizes alone, never on
 * time, which keeps results reproducible.
 */
final class AlphaSearch {
  private static final int[] THOROUGH = {5, 2, 3, 4, 6, 7, 8, 10, 12, 15, 20, 30, 1};
  private static final int[] BRIEF = {5, 10, 20};
  private static final int[] POLYNOMIAL = {3, 1, 2, 5, 8};

  /** The trials of a brief search, and the solve that follows. */
  static final int LEAST_SOLVES = BRIEF.length + 1;

  private static final int THOROUGH_TRANSITIONS = 2_000;
  private static final int BRIEF_TRANSITIONS = 50_000;

  /** If fragments leave nine tenths of more states than this, no threshold will matter much. */
  private static final int HARDLY_FRAGMENTED_STATES = 100;

  /** A partition into several fragments is preferred to one of everything, at up to this cost. */
  private static final double STRUCTURE_ALLOWANCE = 1.08;

  private AlphaSearch() {}

  static int best(Problem problem, Strategy strategy, Dispatcher dispatcher) {
    int transitions = problem.rows().entries();
    if (transitions > BRIEF_TRANSITIONS || strategy.choice().mayKeepPieces()) {
      return Composer.DEFAULT_ALPHA;
    }
    boolean circuits = strategy.choice().solvers().stream().noneMatch(Backend::expandsResults);
    // The polynomial backends all give reduced fractions, so the built-in one predicts the others.
    Strategy trial =
        circuits
            ? strategy
            : new Strategy(
                0,
                0,
                strategy.startRule(),
                SolverChoice.only(new RationalSolver()),
                strategy.choice().solvers().stream()
                    .mapToInt(strategy::maxParameters)
                    .min()
                    .orElseThrow(),
                true);
    int best = Composer.DEFAULT_ALPHA;
    double least = Double.POSITIVE_INFINITY;
    for (int alpha :
        !circuits ? POLYNOMIAL : transitions <= THOROUGH_TRANSITIONS ? THOROUGH : BRIEF) {
      Problem copy = problem.inCopy();
      if (Double.isInfinite(least)
          && hardlyFragments(copy, strategy, dispatcher.settings().monitor())) {
        break;
      }
      Composer composer =
          new Composer(
              trial,
              dispatcher,
              new Naming(),
              new Cores(Numerics.defaults(), dispatcher.settings().monitor()),
              0,
              "trial");
      int operations = new Program(copy.circuit(), composer.solve(copy, alpha)).operations();
      double cost =
          operations * (composer.report(copy).top().states() > 1 ? 1 : STRUCTURE_ALLOWANCE);
      if (cost < least) {
        best = alpha;
        least = cost;
      }
    }
    return best;
  }

  private static boolean hardlyFragments(Problem problem, Strategy strategy, Monitor monitor) {
    return problem.states() > HARDLY_FRAGMENTED_STATES
        && strategy
                .partitioner(Composer.DEFAULT_ALPHA)
                .partition(problem.inCopy(), monitor)
                .fragments()
                .size()
            > 0.9 * problem.states();
  }
}
