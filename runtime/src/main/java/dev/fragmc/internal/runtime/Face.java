package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Circuit;
import java.util.BitSet;

/**
 * The valid points at which the same transitions vanish. Do not change the sets.
 *
 * @param vanished the indices of the requirements that are 0
 * @param zeros the parameters of those requirements that are exactly 0
 * @param ones those that are exactly 1
 */
record Face(BitSet vanished, BitSet zeros, BitSet ones) {
  /** The graph-preserving points. */
  static final Face INSIDE = new Face(new BitSet(), new BitSet(), new BitSet());

  boolean isInside() {
    return vanished.isEmpty();
  }

  /** A node of the circuit for each parameter: a constant where this face pins it. */
  int[] arguments(Circuit circuit) {
    int[] arguments = circuit.parameterNodes();
    zeros.stream().forEach(parameter -> arguments[parameter] = Circuit.ZERO);
    ones.stream().forEach(parameter -> arguments[parameter] = Circuit.ONE);
    return arguments;
  }
}
