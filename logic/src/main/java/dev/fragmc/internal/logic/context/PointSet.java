package dev.fragmc.internal.logic.context;

import dev.fragmc.internal.markov.Matrix;
import java.util.BitSet;

/**
 * A whole set of points that one evaluation speaks for. It decides what holds at all of them, and
 * gives nodes for the values that have no formula.
 */
public interface PointSet {
  /** The order that two nodes have throughout. It throws if it cannot tell. */
  int order(int a, int b);

  /** The lesser or greater of two nodes at each point. */
  int extreme(int a, int b, boolean least);

  /** The expectation of {@code start} after a time, or its integral, in the wanted states. */
  int[] afterTime(
      Matrix rates, BitSet moving, int[] start, int time, boolean integral, BitSet wanted);

  /** The same after some steps, or the sum over all but the last. */
  int[] afterSteps(
      Matrix probabilities, BitSet moving, int[] start, long steps, boolean sum, BitSet wanted);
}
