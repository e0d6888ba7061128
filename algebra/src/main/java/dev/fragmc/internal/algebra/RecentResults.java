package dev.fragmc.internal.algebra;

import it.unimi.dsi.fastutil.HashCommon;

/**
 * Applies operations to a circuit, and remembers the latest. Eliminating like parts of a chain
 * repeats most of them, and a look here costs far less than two fingerprints and a search.
 */
final class RecentResults {
  /** Small enough to stay in the processor's cache. */
  private static final int SLOTS = 1 << 14;

  private static final int NODE_BITS = 30;

  private final Circuit circuit;
  private long[] keys = {};
  private int[] results = {};
  private int applied;

  RecentResults(Circuit circuit) {
    this.circuit = circuit;
  }

  int apply(Op op, int a, int b) {
    long key = ((long) Kinds.of(op) << NODE_BITS | a) << NODE_BITS | b;
    int slot = (int) HashCommon.mix(key) & (SLOTS - 1);
    if (slot < keys.length && keys[slot] == key) {
      return results[slot];
    }
    int result = circuit.apply(op, a, b);
    if (slot < keys.length) {
      keys[slot] = key;
      results[slot] = result;
    } else if (++applied == SLOTS) {
      // Most problems are small, and would spend longer on clearing the table than they gain.
      keys = new long[SLOTS];
      results = new int[SLOTS];
    }
    return result;
  }
}
