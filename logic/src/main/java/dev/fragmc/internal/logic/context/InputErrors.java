package dev.fragmc.internal.logic.context;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.numerics.Recurrence;

/**
 * How far the numbers that go into a computation in doubles may be off: each by a share of itself
 * plus a distance.
 */
public record InputErrors(double relative, double absolute) {
  /** A greater error is that of a small value beside large ones, and counts as a distance. */
  private static final double MAX_SHARE = 1e-7;

  private static final double MAX_UNDERFLOW = 1e20 * Recurrence.LEAST_VALUE;

  /** The errors of those of the nodes that are numbers. */
  public static InputErrors of(Circuit circuit, int... nodes) {
    double relative = 0;
    double absolute = 0;
    for (int node : nodes) {
      if (circuit.isRounded(node) && circuit.isConstant(node)) {
        Constant number = circuit.constantAt(node);
        if (!number.isSignUnknown() && number.error() <= MAX_SHARE) {
          relative = Math.max(relative, number.error());
        } else {
          absolute = Math.max(absolute, number.absoluteError());
        }
      }
    }
    return new InputErrors(relative, absolute);
  }

  /** The greatest relative error of the nodes that are numbers. */
  public static double worstShare(Circuit circuit, int... nodes) {
    double worst = 0;
    for (int node : nodes) {
      if (circuit.isRounded(node) && circuit.isConstant(node)) {
        Constant number = circuit.constantAt(node);
        worst = Math.max(worst, number.isSignUnknown() ? Double.POSITIVE_INFINITY : number.error());
      }
    }
    return worst;
  }

  /** Whether all that is wrong with a value is that doubles could not hold one so small. */
  static boolean isUnderflow(Constant value) {
    return value.absoluteError() > Double.MIN_NORMAL && value.absoluteError() < MAX_UNDERFLOW;
  }
}
