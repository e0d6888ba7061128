package dev.fragmc.internal.language.explore;

import java.util.Arrays;

/** A growing list of packed states, each with the weight of the transition to it. */
public final class Successors {
  private final int width;
  private long[] states;
  private int[] weights = new int[16];
  private int size;

  public Successors(int width) {
    this.width = width;
    states = new long[weights.length * width];
  }

  public int size() {
    return size;
  }

  /** All states, one after another. */
  public long[] states() {
    return states;
  }

  /** Where a state starts in {@link #states}. */
  public int start(int index) {
    return index * width;
  }

  public int weight(int index) {
    return weights[index];
  }

  /** Forgets all but the first {@code count}. */
  public void truncate(int count) {
    size = count;
  }

  /** Appends a copy of a state, and gives its start so that it can be updated. */
  public int add(long[] state, int weight) {
    if (size == weights.length) {
      weights = Arrays.copyOf(weights, 2 * size);
      states = Arrays.copyOf(states, 2 * size * width);
    }
    int start = size * width;
    for (int w = 0; w < width; w++) {
      states[start + w] = state[w];
    }
    weights[size++] = weight;
    return start;
  }
}
