package dev.fragmc.internal.markov.elimination;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Nested dissection by breadth-first levels (George and Liu 1978). On a grid, such as queues in
 * tandem, eliminating each separator after the halves that it parts makes far less fill than a
 * greedy order.
 */
final class Dissection {
  private static final int SMALL = 64;
  private static final int MAX_DEPTH = 60;

  /** A level that is wider than this many square roots of its part is no separator. */
  private static final int MAX_WIDTH = 6;

  private final SparseSystem system;
  private final byte[] stages;
  private final boolean[] unvisited;
  private final int[] levels;

  private Dissection(SparseSystem system) {
    this.system = system;
    stages = new byte[system.states()];
    levels = new int[system.states()];
    unvisited = new boolean[system.columns()];
  }

  /** A stage for each state: all of one stage should be eliminated before any of the next. */
  static byte[] stages(SparseSystem system, BitSet states) {
    Dissection dissection = new Dissection(system);
    dissection.split(new IntArrayList(states.stream().toArray()), 0);
    return dissection.stages;
  }

  private void split(IntArrayList states, int depth) {
    states.forEach(state -> unvisited[state] = true);
    List<IntArrayList> components = new ArrayList<>();
    for (int i = 0; i < states.size(); i++) {
      if (unvisited[states.getInt(i)]) {
        components.add(search(states.getInt(i)));
      }
    }
    for (IntArrayList component : components) {
      if (component.size() > SMALL && depth < MAX_DEPTH) {
        halve(component, depth);
      }
    }
  }

  private void halve(IntArrayList component, int depth) {
    // The state found last is at a far end, from where the levels are many and narrow.
    component.forEach(state -> unvisited[state] = true);
    IntArrayList found = search(component.topInt());
    int middle = levels[found.getInt(found.size() / 2)];
    IntArrayList rest = new IntArrayList();
    IntArrayList separator = new IntArrayList();
    found.forEach(state -> (levels[state] == middle ? separator : rest).add(state));
    if (separator.size() <= MAX_WIDTH * Math.sqrt(found.size())) {
      separator.forEach(state -> stages[state] = (byte) (MAX_DEPTH - depth));
      split(rest, depth + 1);
    }
  }

  /** The unvisited states connected to a start, nearest first, whatever the edges' direction. */
  private IntArrayList search(int start) {
    IntArrayList found = IntArrayList.of(start);
    unvisited[start] = false;
    levels[start] = 0;
    for (int i = 0; i < found.size(); i++) {
      int state = found.getInt(i);
      Row row = system.row(state);
      IntArrayList sources = system.predecessors(state);
      for (int at = 0; at < row.size + sources.size(); at++) {
        int next = at < row.size ? row.columns[at] : sources.getInt(at - row.size);
        if (unvisited[next]) {
          unvisited[next] = false;
          levels[next] = levels[state] + 1;
          found.add(next);
        }
      }
    }
    return found;
  }
}
