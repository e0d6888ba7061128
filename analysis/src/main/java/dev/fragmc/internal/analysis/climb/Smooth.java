package dev.fragmc.internal.analysis.climb;

import org.jspecify.annotations.Nullable;

/** A function of all parameters, in doubles and with no proof. */
public interface Smooth {
  /** The value, or NaN where there is none. Unless it is null, the gradient is written too. */
  double at(double[] point, double @Nullable [] gradient);

  /** About the nanoseconds that a value takes; always the same, so that searches repeat. */
  long cost();
}
