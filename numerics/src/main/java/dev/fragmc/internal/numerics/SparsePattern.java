package dev.fragmc.internal.numerics;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/**
 * Where a sparse matrix has entries. Entry {@code e} of row {@code s} lies between {@code start(s)}
 * and {@code end(s)}. The arrays may be longer than they need be, and are never changed.
 */
public record SparsePattern(int rows, int[] starts, int[] targets) {
  public int entries() {
    return starts[rows];
  }

  public int start(int row) {
    return starts[row];
  }

  public int end(int row) {
    return starts[row + 1];
  }

  public int target(int entry) {
    return targets[entry];
  }

  /**
   * The states reached from {@code from} by paths that go on only from states in {@code through}.
   */
  public BitSet reachable(BitSet from, BitSet through) {
    return search(from, through, true);
  }

  /** The states reached from {@code from} by paths that enter only states in {@code within}. */
  public BitSet spread(BitSet from, BitSet within) {
    return search(from, within, false);
  }

  private BitSet search(BitSet from, BitSet allowed, boolean stepOut) {
    BitSet seen = (BitSet) from.clone();
    IntArrayList pending = new IntArrayList();
    for (int s = from.nextSetBit(0); s >= 0; s = from.nextSetBit(s + 1)) {
      if (!stepOut || allowed.get(s)) {
        pending.add(s);
      }
    }
    for (int next = 0; next < pending.size(); next++) {
      int state = pending.getInt(next);
      for (int e = starts[state]; e < starts[state + 1]; e++) {
        int target = targets[e];
        if (!seen.get(target)) {
          if (allowed.get(target)) {
            seen.set(target);
            pending.add(target);
          } else if (stepOut) {
            seen.set(target);
          }
        }
      }
    }
    return seen;
  }
}
