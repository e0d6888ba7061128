package dev.fragmc.internal.markov.lumping;

import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Matrix;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The coarsest partition in which the states of a block have equal weight into every block. Valmari
 * and Franceschinis, "Simple O(m log n) time Markov chain lumping" (2010). Parametric weights are
 * compared by their fingerprints, so a sum costs one modular addition.
 */
final class Refinement {
  private final Matrix predecessors;
  private final long[] prints;
  private final int[] order;
  private final int[] position;
  private final int[] blockOf;
  private final long[] sums;
  // For each block: its start and end in `order`, and the end of its marked states, which come
  // first.
  private int[] bounds = new int[3 * 64];
  private int blocks;
  private final IntArrayList splitters = new IntArrayList();
  private final IntArrayList touched = new IntArrayList();
  private final IntArrayList touchedBlocks = new IntArrayList();
  private final IntArrayList cuts = new IntArrayList();

  private Refinement(Matrix predecessors, long[] prints, long[] keys) {
    this.predecessors = predecessors;
    this.prints = prints;
    order = new int[keys.length];
    Arrays.setAll(order, state -> state);
    position = order.clone();
    blockOf = new int[keys.length];
    sums = keys;
  }

  /**
   * Each state's block, numbered in the order of their first states.
   *
   * @param predecessors the transposed matrix, whose weights are indices into {@code prints}
   * @param keys a value for each state that its block must share; the array is used up
   */
  static int[] blocks(Matrix predecessors, long[] prints, long[] keys, Monitor monitor) {
    return new Refinement(predecessors, prints, keys).run(monitor);
  }

  private int[] run(Monitor monitor) {
    newBlock(0, order.length);
    bounds[2] = order.length;
    split(0);
    for (int next = 0; next < splitters.size(); next++) {
      weigh(splitters.getInt(next));
      for (int i = 0; i < touched.size(); i++) {
        mark(touched.getInt(i));
      }
      for (int i = 0; i < touchedBlocks.size(); i++) {
        split(touchedBlocks.getInt(i));
      }
      touched.clear();
      touchedBlocks.clear();
      if (next % 4096 == 0) {
        monitor.progress(next, splitters.size());
      }
    }
    int[] numbers = new int[blocks];
    int count = 0;
    for (int state = 0; state < blockOf.length; state++) {
      if (numbers[blockOf[state]] == 0) {
        numbers[blockOf[state]] = ++count;
      }
      blockOf[state] = numbers[blockOf[state]] - 1;
    }
    return blockOf;
  }

  /** Sums, for each state, its weight into the splitter. */
  private void weigh(int splitter) {
    for (int at = bounds[3 * splitter]; at < bounds[3 * splitter + 1]; at++) {
      weighPredecessors(order[at]);
    }
  }

  private void weighPredecessors(int state) {
    for (int e = predecessors.start(state); e < predecessors.end(state); e++) {
      int source = predecessors.target(e);
      if (sums[source] == 0) {
        touched.add(source);
      }
      sums[source] = PrimeField.FIRST.add(sums[source], prints[predecessors.weight(e)]);
    }
  }

  private void mark(int state) {
    int block = blockOf[state];
    int marked = bounds[3 * block + 2];
    if (position[state] >= marked) {
      if (marked == bounds[3 * block]) {
        touchedBlocks.add(block);
      }
      swap(position[state], marked);
      bounds[3 * block + 2]++;
    }
  }

  /**
   * Splits a block by its marked states' sums. The largest part keeps the number, and is not queued
   * again.
   */
  private void split(int block) {
    int start = bounds[3 * block];
    int end = bounds[3 * block + 1];
    int marked = bounds[3 * block + 2];
    cuts.clear();
    cuts.add(start);
    group(start, marked);
    if (marked < end) {
      cuts.add(end);
    }
    for (int at = start; at < marked; at++) {
      sums[order[at]] = 0;
    }
    int largest = 0;
    for (int part = 1; part + 1 < cuts.size(); part++) {
      largest =
          cuts.getInt(part + 1) - cuts.getInt(part)
                  > cuts.getInt(largest + 1) - cuts.getInt(largest)
              ? part
              : largest;
    }
    for (int part = 0; part + 1 < cuts.size(); part++) {
      if (part != largest) {
        newBlock(cuts.getInt(part), cuts.getInt(part + 1));
      }
    }
    setBounds(block, cuts.getInt(largest), cuts.getInt(largest + 1));
  }

  /** Brings equal sums together, and notes where each run ends: a three-way quicksort. */
  private void group(int start, int end) {
    int from = start;
    while (from < end) {
      long pivot = sums[order[(from + end) >>> 1]];
      int below = from;
      int above = end;
      for (int at = from; at < above; ) {
        // Fingerprints are as good as random, so the pivot is, and the recursion stays shallow.
        long sum = sums[order[at]];
        if (sum == pivot) {
          at++;
        } else {
          swap(sum < pivot ? at++ : at, sum < pivot ? below++ : --above);
        }
      }
      group(from, below);
      cuts.add(above);
      from = above;
    }
  }

  private void newBlock(int start, int end) {
    if (3 * blocks == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    for (int at = start; at < end; at++) {
      blockOf[order[at]] = blocks;
    }
    setBounds(blocks, start, end);
    splitters.add(blocks++);
  }

  private void setBounds(int block, int start, int end) {
    bounds[3 * block] = start;
    bounds[3 * block + 1] = end;
    bounds[3 * block + 2] = start;
  }

  private void swap(int a, int b) {
    int first = order[a];
    int second = order[b];
    order[a] = second;
    order[b] = first;
    position[second] = a;
    position[first] = b;
  }

  /** The first state of each block. */
  static int[] representatives(int[] blockOf) {
    IntArrayList firsts = new IntArrayList();
    for (int state = 0; state < blockOf.length; state++) {
      if (blockOf[state] == firsts.size()) {
        firsts.add(state);
      }
    }
    return firsts.toIntArray();
  }
}
