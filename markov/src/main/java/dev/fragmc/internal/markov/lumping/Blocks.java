package dev.fragmc.internal.markov.lumping;

import java.util.Arrays;

/**
 * A partition of states that can be refined. Each block is a stretch of one order, its marked
 * states first.
 */
final class Blocks {
  private final int[] order;
  private final int[] position;
  private final int[] blockOf;

  // Side by side for each block, as they are read together.
  private static final int START = 0;
  private static final int END = 1;
  private static final int MARKED_END = 2;
  private static final int FIELDS = 3;

  private int[] bounds;
  private int count;

  /** Takes over the block of each state; the blocks are numbered from 0 with no gap. */
  Blocks(int[] blockOf) {
    this.blockOf = blockOf;
    order = new int[blockOf.length];
    position = new int[blockOf.length];
    for (int block : blockOf) {
      count = Math.max(count, block + 1);
    }
    bounds = new int[FIELDS * count];
    for (int block : blockOf) {
      bounds[FIELDS * block + END]++;
    }
    for (int block = 0, start = 0; block < count; block++) {
      int size = end(block);
      shrink(block, start, start);
      start += size;
    }
    for (int state = 0; state < blockOf.length; state++) {
      position[state] = bounds[FIELDS * blockOf[state] + END]++;
      order[position[state]] = state;
    }
  }

  int count() {
    return count;
  }

  int of(int state) {
    return blockOf[state];
  }

  int stateAt(int at) {
    return order[at];
  }

  int start(int block) {
    return bounds[FIELDS * block + START];
  }

  int end(int block) {
    return bounds[FIELDS * block + END];
  }

  int markedEnd(int block) {
    return bounds[FIELDS * block + MARKED_END];
  }

  /** Marks a state, and tells whether it is the first marked one of its block. */
  boolean mark(int state) {
    int block = blockOf[state];
    int marked = markedEnd(block);
    if (position[state] < marked) {
      return false;
    }
    swap(position[state], marked);
    bounds[FIELDS * block + MARKED_END]++;
    return marked == start(block);
  }

  /** Makes a new block of a stretch. */
  void add(int start, int end) {
    if (FIELDS * count == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    for (int at = start; at < end; at++) {
      blockOf[order[at]] = count;
    }
    shrink(count++, start, end);
  }

  /** Leaves a block with just this stretch, and no marks. */
  void shrink(int block, int start, int end) {
    bounds[FIELDS * block + START] = start;
    bounds[FIELDS * block + END] = end;
    bounds[FIELDS * block + MARKED_END] = start;
  }

  /** Swaps the states at two places of one block. */
  void swap(int a, int b) {
    int first = order[a];
    int second = order[b];
    order[a] = second;
    order[b] = first;
    position[second] = a;
    position[first] = b;
  }

  /**
   * Each state's block, numbered in the order of their first states. It ends the use of this
   * object.
   */
  int[] numbered() {
    int[] numbers = new int[count];
    int next = 0;
    for (int state = 0; state < blockOf.length; state++) {
      if (numbers[blockOf[state]] == 0) {
        numbers[blockOf[state]] = ++next;
      }
      blockOf[state] = numbers[blockOf[state]] - 1;
    }
    return blockOf;
  }
}
