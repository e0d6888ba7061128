package dev.fragmc.runtime;

/**
 * The value of a {@link Formula} at a point that changes a few parameters at a time. Like the
 * formula, it does not check its point. It is not thread-safe.
 */
public interface Tracker {
  /** Changes the parameter with this index in {@link Result#parameters}. */
  void set(int parameter, double value);

  /** The value at the point as it is now. */
  double value();
}
