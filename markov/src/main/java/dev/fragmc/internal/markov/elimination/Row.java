package dev.fragmc.internal.markov.elimination;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One growing row of a {@link SparseSystem}: unordered columns and their {@code Scalars} values.
 */
final class Row {
  /** A row longer than this is searched through an index while short rows are added to it. */
  private static final int LONG = 48;

  int[] columns = new int[4];
  long[] values = new long[4];
  int size;
  boolean looping;
  private @Nullable Int2IntOpenHashMap index;

  /** Whether looking up so many columns one by one beats scanning the row. */
  boolean prefersLookups(int lookups) {
    return size > LONG && size > 8 * lookups;
  }

  void dropIndex() {
    index = null;
  }

  int find(int column) {
    if (index == null && size > LONG) {
      index = new Int2IntOpenHashMap(size);
      for (int at = 0; at < size; at++) {
        index.put(columns[at], at);
      }
    }
    return index != null ? index.getOrDefault(column, -1) : scan(column);
  }

  int scan(int column) {
    for (int at = 0; at < size; at++) {
      if (columns[at] == column) {
        return at;
      }
    }
    return -1;
  }

  void append(int column, long value) {
    if (size == columns.length) {
      columns = Arrays.copyOf(columns, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
    }
    if (index != null) {
      index.put(column, size);
    }
    columns[size] = column;
    values[size++] = value;
  }

  long removeAt(int at) {
    long value = values[at];
    size--;
    if (index != null) {
      index.put(columns[size], at);
      index.remove(columns[at]);
    }
    columns[at] = columns[size];
    values[at] = values[size];
    return value;
  }

  void clear() {
    size = 0;
    index = null;
  }
}
