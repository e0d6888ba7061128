package dev.fragmc.internal.numerics;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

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

  /** The pattern with only some of its entries. */
  public SparsePattern select(IntPredicate keptEntry) {
    int[] keptStarts = new int[rows + 1];
    int[] kept = new int[entries()];
    int size = 0;
    for (int row = 0; row < rows; row++) {
      for (int e = start(row); e < end(row); e++) {
        if (keptEntry.test(e)) {
          kept[size++] = targets[e];
        }
      }
      keptStarts[row + 1] = size;
    }
    return new SparsePattern(rows, keptStarts, kept);
  }

  /** The pattern without the entries whose targets are no rows. */
  public SparsePattern withoutExits() {
    return select(entry -> targets[entry] < rows);
  }

  /** The same states with an entry each way wherever there is one either way. All must be rows. */
  public SparsePattern symmetric() {
    int[] next = new int[rows + 2];
    for (int row = 0; row < rows; row++) {
      next[row + 2] += end(row) - start(row);
      for (int e = start(row); e < end(row); e++) {
        next[targets[e] + 2]++;
      }
    }
    for (int row = 2; row < next.length; row++) {
      next[row] += next[row - 1];
    }
    int[] both = new int[2 * entries()];
    for (int row = 0; row < rows; row++) {
      for (int e = start(row); e < end(row); e++) {
        both[next[row + 1]++] = targets[e];
        both[next[targets[e] + 1]++] = row;
      }
    }
    int[] kept = new int[rows + 1];
    int[] seenBy = new int[rows];
    int size = 0;
    for (int row = 0; row < rows; row++) {
      for (int e = next[row]; e < next[row + 1]; e++) {
        if (seenBy[both[e]] != row + 1) {
          seenBy[both[e]] = row + 1;
          both[size++] = both[e];
        }
      }
      kept[row + 1] = size;
    }
    return new SparsePattern(rows, kept, both);
  }

  /**
   * For each distance from state 0, how many states part the nearer ones from the farther: those at
   * that distance, and the nearer ones that are entered from beyond it. All targets must be rows.
   */
  public int[] separators() {
    // One more than the distance, of a state and of the farthest that enters it.
    int[] levels = new int[rows];
    int[] entered = new int[rows];
    int[] found = new int[rows];
    levels[0] = 1;
    int count = 1;
    for (int done = 0; done < count; done++) {
      int state = found[done];
      for (int e = start(state); e < end(state); e++) {
        entered[targets[e]] = levels[state];
        if (levels[targets[e]] == 0) {
          levels[targets[e]] = levels[state] + 1;
          found[count++] = targets[e];
        }
      }
    }
    int[] sizes = new int[levels[found[count - 1]] + 1];
    for (int i = 0; i < count; i++) {
      sizes[levels[found[i]] - 1]++;
      sizes[Math.max(levels[found[i]], entered[found[i]] - 1)]--;
    }
    for (int level = 1; level < sizes.length; level++) {
      sizes[level] += sizes[level - 1];
    }
    return Arrays.copyOf(sizes, sizes.length - 1);
  }
}
