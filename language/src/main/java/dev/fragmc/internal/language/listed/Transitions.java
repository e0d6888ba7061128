package dev.fragmc.internal.language.listed;

import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Source;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;

/** Rows of transitions as a file lists them, each with its value's number and its place. */
final class Transitions {
  private final Source source;
  private IntArrayList origins = new IntArrayList();
  private int[] starts = {0};
  private final IntArrayList targets = new IntArrayList();
  private final IntArrayList values = new IntArrayList();
  private final IntArrayList offsets = new IntArrayList();
  private boolean sorted = true;

  Transitions(Source source) {
    this.source = source;
  }

  void add(int from, int to, int value, int offset) {
    sorted &= origins.isEmpty() || origins.topInt() <= from;
    origins.add(from);
    targets.add(to);
    values.add(value);
    offsets.add(offset);
  }

  /** Sorts them into rows, once all are added. A row keeps the order of the file. */
  void seal(int states) {
    starts = new int[states + 1];
    for (int e = 0; e < size(); e++) {
      starts[origins.getInt(e) + 1]++;
    }
    for (int state = 0; state < states; state++) {
      starts[state + 1] += starts[state];
    }
    if (!sorted) {
      for (IntArrayList column : List.of(targets, values, offsets)) {
        int[] next = starts.clone();
        int[] listed = column.toIntArray();
        for (int e = 0; e < listed.length; e++) {
          column.set(next[origins.getInt(e)]++, listed[e]);
        }
      }
    }
    origins = new IntArrayList();
  }

  int states() {
    return starts.length - 1;
  }

  int size() {
    return targets.size();
  }

  int start(int state) {
    return starts[state];
  }

  int end(int state) {
    return starts[state + 1];
  }

  int target(int entry) {
    return targets.getInt(entry);
  }

  int value(int entry) {
    return values.getInt(entry);
  }

  Place place(int entry) {
    return new Place(source, offsets.getInt(entry));
  }
}
