package dev.fragmc.internal.markov.elimination;

import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.Arrays;
import java.util.BitSet;

/**
 * States by a cost that changes, the cheapest first. Among equals the later state goes first, as
 * states are numbered by their distance from the start.
 *
 * <p>Most costs are small, and each of those has a set of bits. The others are in a heap whose
 * stale entries are skipped.
 */
final class CostQueue {
  static final int NONE = -1;

  /** For fewer states, the heap is as fast. */
  private static final int MANY_STATES = 1_024;

  private static final int WORD_SHIFT = 6;

  private final int[] costs;
  private final Bucket[] buckets;
  private final LongHeapPriorityQueue heap = new LongHeapPriorityQueue();

  /** A bit for each bucket that has a state. */
  private long filled;

  /** The states of one cost, and a summary that has a bit for each word with a state in it. */
  private static final class Bucket {
    final long[] words;
    final BitSet summary = new BitSet();

    Bucket(int states) {
      words = new long[(states >> WORD_SHIFT) + 1];
    }
  }

  CostQueue(int states) {
    costs = new int[states];
    Arrays.fill(costs, NONE);
    buckets = new Bucket[states < MANY_STATES ? 0 : Long.SIZE];
    for (int cost = 0; cost < buckets.length; cost++) {
      buckets[cost] = new Bucket(states);
    }
  }

  /** Adds a state or changes its cost, which is not negative. */
  void put(int state, int cost) {
    if (cost == costs[state]) {
      return;
    }
    remove(state);
    costs[state] = cost;
    if (cost < buckets.length) {
      buckets[cost].words[state >> WORD_SHIFT] |= 1L << state;
      buckets[cost].summary.set(state >> WORD_SHIFT);
      filled |= 1L << cost;
    } else {
      heap.enqueue((long) cost << Integer.SIZE | (Integer.MAX_VALUE - state));
    }
  }

  private void remove(int state) {
    int cost = costs[state];
    costs[state] = NONE;
    if (cost == NONE || cost >= buckets.length) {
      return;
    }
    Bucket bucket = buckets[cost];
    int word = state >> WORD_SHIFT;
    bucket.words[word] &= ~(1L << state);
    if (bucket.words[word] == 0) {
      bucket.summary.clear(word);
      filled &= bucket.summary.isEmpty() ? ~(1L << cost) : -1L;
    }
  }

  /** Takes out the first state, or gives {@link #NONE}. */
  int poll() {
    int state = filled != 0 ? lastOf(buckets[Long.numberOfTrailingZeros(filled)]) : pollHeap();
    if (state != NONE) {
      remove(state);
    }
    return state;
  }

  private static int lastOf(Bucket bucket) {
    int word = bucket.summary.length() - 1;
    return (word << WORD_SHIFT) + Long.SIZE - 1 - Long.numberOfLeadingZeros(bucket.words[word]);
  }

  private int pollHeap() {
    while (!heap.isEmpty()) {
      long key = heap.dequeueLong();
      int state = Integer.MAX_VALUE - (int) key;
      if (costs[state] == key >> Integer.SIZE) {
        return state;
      }
    }
    return NONE;
  }
}
