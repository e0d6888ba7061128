package dev.fragmc.internal.numerics.varying;

import dev.fragmc.internal.numerics.linear.TaylorModel;

/** Takes a vector through the steps of a chain, and sums some multiple of each. */
interface Walker {
  void advance();

  /** Adds the values, times a weight that is right to a relative {@code share}, to the sums. */
  void weigh(double weight, double share);

  /** Whether an error is small beside those that the sums of these states have anyway. */
  boolean dwarfs(double error, int[] states);

  /** The sums, with a further error. */
  TaylorModel[] sums(double error);
}
