package dev.fragmc.internal.solvers;

import dev.fragmc.solver.Solver;

/**
 * A solver that declares what it can do. The defaults are what a public {@link Solver} may assume,
 * and all that one from outside gets, since {@link Solvers} wraps each of those.
 */
public interface Backend extends Solver {
  /** Whether it needs rows that sum to 1 identically, as a {@code Piece} promises. */
  default boolean needsStochasticRows() {
    return true;
  }

  /**
   * Whether it gives fractions of expanded polynomials, not equations that share their parts. Their
   * cost soars with the parameters, and they magnify any rounding.
   */
  default boolean expandsResults() {
    return true;
  }

  /** Whether it is asked for no formula, as its pieces are solved in doubles at each point. */
  default boolean keepsPieces() {
    return false;
  }
}
