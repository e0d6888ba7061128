package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/** Numbers packed states in the order in which they are first seen. An open-addressing hash set. */
public final class StateStore {
  /** The most states that can be numbered. */
  public static final int CAPACITY = 1 << 29;

  private static final int PAGE_BITS = 12;
  private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

  private final int width;
  // In pages, so that growing copies nothing and no array limits the number of states.
  private long[][] pages = new long[4][];
  // A state's number plus one in the low bits. The bits to spare hold part of its hash, which saves
  // a look at the state itself on most collisions.
  private int[] table = new int[1 << 8];
  private int size;

  public StateStore(int width) {
    this.width = width;
  }

  public int size() {
    return size;
  }

  /** Copies a state into {@code into}, and returns that. */
  public long[] read(int index, long[] into) {
    long[] page = pages[index >>> PAGE_BITS];
    int start = (index & PAGE_MASK) * width;
    for (int w = 0; w < width; w++) {
      into[w] = page[start + w];
    }
    return into;
  }

  /**
   * The number of the state at {@code start}, which is {@link #size} before the call if it is new.
   */
  public int add(long[] words, int start) {
    long hash = hash(words, start);
    int mask = table.length - 1;
    int tag = (int) (hash >>> 32) & ~mask;
    int slot = (int) hash & mask;
    for (int entry = table[slot]; entry != 0; entry = table[slot]) {
      if ((entry & ~mask) == tag && matches((entry & mask) - 1, words, start)) {
        return (entry & mask) - 1;
      }
      slot = (slot + 1) & mask;
    }
    append(words, start);
    table[slot] = tag | size;
    if (size > table.length / 8 * 5) {
      rehash();
    }
    return size - 1;
  }

  /** Frees the index once no more states will be added. */
  void seal() {
    table = new int[0];
  }

  private void append(long[] words, int start) {
    if (size == CAPACITY) {
      throw Failures.limit("the model has more than " + Words.count(CAPACITY, "state"));
    }
    int page = size >>> PAGE_BITS;
    if ((size & PAGE_MASK) == 0) {
      pages = page < pages.length ? pages : Arrays.copyOf(pages, 2 * page);
      pages[page] = new long[width << PAGE_BITS];
    }
    int at = (size++ & PAGE_MASK) * width;
    for (int w = 0; w < width; w++) {
      pages[page][at + w] = words[start + w];
    }
  }

  private boolean matches(int index, long[] words, int start) {
    long[] page = pages[index >>> PAGE_BITS];
    int at = (index & PAGE_MASK) * width;
    for (int w = 0; w < width; w++) {
      if (page[at + w] != words[start + w]) {
        return false;
      }
    }
    return true;
  }

  private long hash(long[] words, int start) {
    long hash = 0;
    for (int w = 0; w < width; w++) {
      hash = HashCommon.murmurHash3(hash + words[start + w] + 1);
    }
    return hash;
  }

  private void rehash() {
    table = new int[table.length * (table.length < 1 << 20 ? 4 : 2)];
    int mask = table.length - 1;
    for (int index = 0; index < size; index++) {
      long hash = hash(pages[index >>> PAGE_BITS], (index & PAGE_MASK) * width);
      int slot = (int) hash & mask;
      while (table[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      table[slot] = ((int) (hash >>> 32) & ~mask) | (index + 1);
    }
  }

  /** Sorts states by the values of their variables, the first variable first. */
  public int[] sort(int[] indices, StateLayout layout) {
    long[] first = new long[width];
    long[] second = new long[width];
    IntArrays.quickSort(
        indices,
        (a, b) -> {
          read(a, first);
          read(b, second);
          int comparison = 0;
          for (int v = 0; comparison == 0 && v < layout.variables().size(); v++) {
            comparison = Long.compare(layout.value(first, v), layout.value(second, v));
          }
          return comparison;
        });
    return indices;
  }
}
