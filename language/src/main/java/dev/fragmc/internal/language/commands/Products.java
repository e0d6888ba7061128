package dev.fragmc.internal.language.commands;

import it.unimi.dsi.fastutil.HashCommon;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the products of pairs of nodes, up to a number that stays in the processor's cache. One
 * thread may add while others look up: an entry is immutable, so they see it whole or miss it.
 */
final class Products {
  private static final int MAX_SLOTS = 1 << 16;

  private record Entry(int a, int b, int product) {}

  private volatile @Nullable Entry[] table = new Entry[16];
  private int size;

  /** The product, or {@link Weights#MISSING}. */
  int get(int a, int b) {
    @Nullable Entry[] seen = table;
    for (int at = hash(a, b); ; at++) {
      Entry entry = seen[at & (seen.length - 1)];
      if (entry == null) {
        return Weights.MISSING;
      }
      if (entry.a() == a && entry.b() == b) {
        return entry.product();
      }
    }
  }

  /** Whether no further pair is taken. Only for the thread that adds. */
  boolean isFull() {
    return 2 * size == MAX_SLOTS;
  }

  /** Adds a pair that is missing, if there is room. */
  void add(int a, int b, int product) {
    if (isFull()) {
      return;
    }
    if (2 * size == table.length) {
      @Nullable Entry[] larger = new Entry[2 * table.length];
      for (Entry entry : table) {
        if (entry != null) {
          insert(larger, entry);
        }
      }
      table = larger;
    }
    insert(table, new Entry(a, b, product));
    size++;
  }

  private static void insert(@Nullable Entry[] into, Entry entry) {
    int at = hash(entry.a(), entry.b());
    while (into[at & (into.length - 1)] != null) {
      at++;
    }
    into[at & (into.length - 1)] = entry;
  }

  private static int hash(int a, int b) {
    return (int) HashCommon.mix((long) a << 32 | b);
  }
}
