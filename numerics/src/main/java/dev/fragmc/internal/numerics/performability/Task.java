package dev.fragmc.internal.numerics.performability;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.numerics.uniformisation.Generator;

/**
 * One instance in numbers. The generator starts from 1 in the goal and 0 elsewhere.
 *
 * @param rewards the reward of each moving state, in their order
 */
public record Task(
    Generator generator,
    double[] rewards,
    double time,
    double budget,
    double epsilon,
    int resolution,
    Monitor monitor) {
  double[][] vectors(double count) {
    requireRoom(count);
    return new double[(int) count][rewards.length];
  }

  /** Fails if so many vectors would not fit the memory. */
  void requireRoom(double count) {
    if (count * (rewards.length + 4) * Double.BYTES > Runtime.getRuntime().maxMemory() / 3.0
        || count > 1e9) {
      throw Failures.limit(
          "this --csrl method needs "
              + Numbers.text(count, 2)
              + " vectors of "
              + Words.count(rewards.length, "state")
              + "; try another, a lower --resolution, or more --memory");
    }
  }
}
