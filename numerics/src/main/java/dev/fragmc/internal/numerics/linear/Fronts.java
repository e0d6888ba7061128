package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Optional;

/**
 * The shape of a multifrontal elimination (Duff and Reid 1983), which depends on the pattern alone.
 * A front is a dense matrix over a group of pivots and their border. What is left of it goes into
 * the front of its first border state. States are named by their positions in the order.
 */
final class Fronts {
  static final int NONE = -1;

  private final MinimumDegree.Order order;
  private final int[] positions;
  private final int[] frontOf;
  private final int[][] borders;
  private final int[] firstChild;
  private final int[] nextChild;
  private final int[] entryStarts;
  private final int[] entries;
  private final int[] sources;
  private double multiplications;
  private double factorSize;
  private int widest;

  private Fronts(SparsePattern pattern, SparsePattern graph, MinimumDegree.Order order) {
    this.order = order;
    int count = order.starts().length - 1;
    positions = new int[pattern.rows()];
    frontOf = new int[pattern.rows()];
    for (int front = 0; front < count; front++) {
      for (int at = start(front); at < start(front + 1); at++) {
        positions[order.states()[at]] = at;
        frontOf[at] = front;
      }
    }
    borders = new int[count][];
    firstChild = new int[count];
    nextChild = new int[count];
    Arrays.fill(firstChild, NONE);
    findBorders(graph);
    entryStarts = new int[count + 2];
    entries = new int[pattern.entries()];
    sources = new int[pattern.entries()];
    sortEntries(pattern);
  }

  /** The fronts of a pattern, unless they take more multiplications than allowed. */
  static Optional<Fronts> of(SparsePattern pattern, double allowed, Monitor monitor) {
    SparsePattern graph = pattern.symmetric();
    return MinimumDegree.of(graph, allowed, monitor)
        .map(order -> new Fronts(pattern, graph, order))
        .filter(fronts -> fronts.multiplications <= allowed);
  }

  private void findBorders(SparsePattern graph) {
    int[] seenBy = new int[positions.length];
    IntArrayList found = new IntArrayList();
    for (int front = 0; front < borders.length; front++) {
      int end = start(front + 1);
      found.clear();
      for (int at = start(front); at < end; at++) {
        for (int e = graph.start(stateAt(at)); e < graph.end(stateAt(at)); e++) {
          note(positions[graph.target(e)], end, seenBy, found);
        }
      }
      for (int child = firstChild[front]; child != NONE; child = nextChild[child]) {
        for (int position : borders[child]) {
          note(position, end, seenBy, found);
        }
      }
      int[] border = found.toIntArray();
      Arrays.sort(border);
      borders[front] = border;
      if (border.length > 0) {
        nextChild[front] = firstChild[frontOf[border[0]]];
        firstChild[frontOf[border[0]]] = front;
      }
      double width = pivots(front) + border.length;
      multiplications += (width * width * width - Math.pow(border.length, 3)) / 3;
      factorSize += width * width - (double) border.length * border.length;
      widest = Math.max(widest, (int) width);
    }
  }

  private static void note(int position, int end, int[] seenBy, IntArrayList found) {
    if (position >= end && seenBy[position] != end) {
      seenBy[position] = end;
      found.add(position);
    }
  }

  /** An entry goes into the front of whichever of its states comes first. */
  private void sortEntries(SparsePattern pattern) {
    for (int state = 0; state < pattern.rows(); state++) {
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        entryStarts[owner(state, pattern.target(e)) + 2]++;
      }
    }
    for (int front = 2; front < entryStarts.length; front++) {
      entryStarts[front] += entryStarts[front - 1];
    }
    for (int state = 0; state < pattern.rows(); state++) {
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        int at = entryStarts[owner(state, pattern.target(e)) + 1]++;
        entries[at] = e;
        sources[at] = state;
      }
    }
  }

  private int owner(int source, int target) {
    return frontOf[Math.min(positions[source], positions[target])];
  }

  int count() {
    return borders.length;
  }

  /** The position of a front's first pivot. */
  int start(int front) {
    return order.starts()[front];
  }

  int pivots(int front) {
    return start(front + 1) - start(front);
  }

  int[] border(int front) {
    return borders[front];
  }

  int stateAt(int position) {
    return order.states()[position];
  }

  int position(int state) {
    return positions[state];
  }

  int firstChild(int front) {
    return firstChild[front];
  }

  int nextChild(int child) {
    return nextChild[child];
  }

  /** A front takes {@link #entry} of the indices from here up to that of the next front. */
  int firstEntry(int front) {
    return entryStarts[front];
  }

  int entry(int index) {
    return entries[index];
  }

  int source(int index) {
    return sources[index];
  }

  double multiplications() {
    return multiplications;
  }

  /** The entries of both factors. */
  double factorSize() {
    return factorSize;
  }

  int widest() {
    return widest;
  }

  /** The memory of the factors, of one front, and of what waits to go into others. */
  double bytes() {
    return Double.BYTES * (factorSize + 3.0 * widest * widest);
  }
}
