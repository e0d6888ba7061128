package dev.fragmc.internal.markov.elimination;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.Arrays;

/**
 * Runs {@link MarkowitzOrder} on a graph alone, to count its multiplications. It stops as soon as
 * the rest is dense or is sure to be too much.
 */
final class DryRun {
  /** How much faster a dense block of numbers is eliminated than anything else. */
  private static final double DENSE_SPEED = 50;

  private final int[][] successors;
  private final int[] outDegrees;
  private final IntArrayList[] predecessors;
  private final int[] inDegrees;
  private final boolean[] gone;
  private final long[] keys;
  private final int[] marks;
  private final LongHeapPriorityQueue heap = new LongHeapPriorityQueue();
  private int mark;

  /** The graph among some states of a pattern; {@code local} is one more than each one's index. */
  DryRun(SparsePattern pattern, int[] members, int[] local) {
    int size = members.length;
    successors = new int[size][];
    outDegrees = new int[size];
    predecessors = new IntArrayList[size];
    inDegrees = new int[size];
    gone = new boolean[size];
    keys = new long[size];
    marks = new int[size];
    for (int i = 0; i < size; i++) {
      predecessors[i] = new IntArrayList(4);
    }
    for (int i = 0; i < size; i++) {
      successors[i] = new int[pattern.end(members[i]) - pattern.start(members[i]) + 1];
      for (int e = pattern.start(members[i]); e < pattern.end(members[i]); e++) {
        if (local[pattern.target(e)] > 0) {
          link(i, local[pattern.target(e)] - 1);
        }
      }
    }
  }

  /**
   * The multiplications, or some number past the limit. With {@code numbers}, those in a dense
   * block count for less.
   */
  double multiplications(double limit, boolean numbers, Monitor monitor) {
    Arrays.fill(keys, -1);
    for (int state = 0; state < keys.length; state++) {
      update(state);
    }
    double spent = 0;
    for (int left = keys.length; left > 0; ) {
      long key = heap.dequeueLong();
      int state = Integer.MAX_VALUE - (int) key;
      if (gone[state] || key != keys[state]) {
        continue;
      }
      long fill = (long) inDegrees[state] * outDegrees[state];
      double speed = numbers ? DENSE_SPEED : 1;
      if (numbers ? MarkowitzOrder.isDense(fill, left) : 8 * fill >= (long) left * left) {
        return spent + Math.pow(left, 3) / 4 / speed;
      }
      // Later steps are hardly ever cheaper, except in the last, dense block.
      if (outDegrees[state] > 1 && spent + left * (double) fill / 3 / speed > limit) {
        return Double.POSITIVE_INFINITY;
      }
      spent += fill;
      eliminate(state);
      if (--left % 256 == 0) {
        monitor.check();
      }
    }
    return spent;
  }

  private void eliminate(int state) {
    gone[state] = true;
    IntArrayList sources = predecessors[state];
    for (int i = 0; i < sources.size(); i++) {
      if (!gone[sources.getInt(i)]) {
        substitute(sources.getInt(i), state);
        update(sources.getInt(i));
      }
    }
    for (int at = 0; at < outDegrees[state]; at++) {
      inDegrees[successors[state][at]]--;
      update(successors[state][at]);
    }
  }

  private void substitute(int source, int state) {
    int[] row = successors[source];
    int size = 0;
    marks[source] = ++mark;
    for (int at = 0; at < outDegrees[source]; at++) {
      if (row[at] != state) {
        marks[row[at]] = mark;
        row[size++] = row[at];
      }
    }
    outDegrees[source] = size;
    int[] added = successors[state];
    for (int at = 0; at < outDegrees[state]; at++) {
      if (marks[added[at]] != mark) {
        link(source, added[at]);
      }
    }
  }

  private void link(int source, int target) {
    if (outDegrees[source] == successors[source].length) {
      successors[source] = Arrays.copyOf(successors[source], 2 * outDegrees[source]);
    }
    successors[source][outDegrees[source]++] = target;
    predecessors[target].add(source);
    inDegrees[target]++;
  }

  private void update(int state) {
    long fill = outDegrees[state] == 1 ? 0 : (long) inDegrees[state] * outDegrees[state];
    long key = Math.min(fill, Integer.MAX_VALUE) << 32 | (Integer.MAX_VALUE - state);
    if (key != keys[state]) {
      keys[state] = key;
      heap.enqueue(key);
    }
  }
}
