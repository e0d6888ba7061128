package dev.fragmc.runtime;

import dev.fragmc.internal.runtime.code.PointTracker;

/**
 * A closed form compiled to bytecode. It is thread-safe, and after a thread's first call allocates
 * nothing. It does not check its point: it holds where every transition keeps a positive weight.
 *
 * <p>A formula with a numeric core instead solves a sparse system at each point, to a relative
 * 1e-9. It allocates, and throws {@link dev.fragmc.FragmcException} where it has no value.
 */
public interface Formula {
  /** The value, given a value for each of {@link Result#parameters}. */
  double evaluate(double[] point);

  /** The value; the derivative by each parameter is written into {@code derivatives}. */
  double gradient(double[] point, double[] derivatives);

  /**
   * A tracker that starts at a copy of the point. In a large formula it computes again only what
   * depends on the parameters that were set.
   */
  default Tracker track(double[] point) {
    return new PointTracker(this, point, null);
  }
}
