package dev.fragmc.internal.numerics.linear;

/** Solves the equations of some {@link Flows} for any right-hand side, perhaps only roughly. */
interface Inverse {
  /** An x whose residual in Mx = b is about {@code reduction} times b, if that can be had. */
  double[] solve(double[] payoffs, double reduction);

  /** The same for the transposed equations. */
  double[] solveTransposed(double[] seeds, double reduction);

  /**
   * How many roundings can have touched a solution for payoffs of one sign, if it has no
   * subtraction in it; else infinity.
   */
  double roundings();
}
