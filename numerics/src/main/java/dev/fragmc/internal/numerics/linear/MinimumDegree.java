package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.Optional;

/**
 * An elimination order with little fill: approximate minimum degree on the quotient graph (Amestoy,
 * Davis and Duff 1996). An eliminated state becomes an element, which stands for the clique of its
 * neighbours, so the graph never grows.
 */
public final class MinimumDegree {
  /**
   * The states in order, in groups that are eliminated together.
   *
   * @param starts where each group starts, and where the last one ends
   */
  public record Order(int[] states, int[] starts) {}

  private static final int NONE = -1;
  private static final int[] ABSORBED = {};

  private final int size;
  // For a state its elements and then its neighbours; for an element its states.
  private final int[][] lists;
  private final int[] lengths;
  private final int[] elementCounts;
  // How many states one stands for, and 0 once it is merged or eliminated.
  private final int[] weights;
  // For an element, the weight of its states.
  private final int[] degrees;
  private final int[] outside;
  private final int[] seenBy;
  private final int[] heads;
  private final int[] next;
  private final int[] previous;
  private final int[] nextMerged;
  private final int[] lastMerged;
  private final int[] marks;
  private final IntArrayList clique = new IntArrayList();
  private final LongArrayList hashes = new LongArrayList();
  private final IntArrayList order = new IntArrayList();
  private final IntArrayList starts = IntArrayList.of(0);
  private int mark;
  private int least;

  private MinimumDegree(SparsePattern graph) {
    size = graph.rows();
    lists = new int[size][];
    lengths = new int[size];
    elementCounts = new int[size];
    weights = new int[size];
    degrees = new int[size];
    outside = new int[size];
    seenBy = filled(size);
    heads = filled(size + 1);
    next = new int[size];
    previous = new int[size];
    nextMerged = filled(size);
    lastMerged = new int[size];
    marks = new int[size];
  }

  /** The order for a symmetric graph, unless it would take more multiplications than allowed. */
  public static Optional<Order> of(SparsePattern graph, double allowed, Monitor monitor) {
    return new MinimumDegree(graph).run(graph, allowed, monitor);
  }

  private static int[] filled(int length) {
    int[] array = new int[length];
    Arrays.fill(array, NONE);
    return array;
  }

  private Optional<Order> run(SparsePattern graph, double allowed, Monitor monitor) {
    // A state with very many neighbours would be scanned at each of them, so it just goes last.
    IntArrayList crowded = new IntArrayList();
    for (int state = 0; state < size; state++) {
      lengths[state] = graph.end(state) - graph.start(state);
      lists[state] = Arrays.copyOfRange(graph.targets(), graph.start(state), graph.end(state));
      lastMerged[state] = state;
      if (lengths[state] > 16 + 10 * Math.sqrt(size)) {
        crowded.add(state);
      } else {
        weights[state] = 1;
        enqueue(state, lengths[state]);
      }
    }
    double work = 0;
    while (order.size() + crowded.size() < size) {
      while (heads[least] == NONE) {
        least++;
      }
      int before = order.size();
      double border = eliminate(heads[least]) + crowded.size();
      work += (order.size() - before) * border * border;
      if (work + border * border * border / 3 > allowed) {
        return Optional.empty();
      }
      if (starts.size() % 256 == 0) {
        monitor.check();
      }
    }
    if (!crowded.isEmpty()) {
      order.addAll(crowded);
      starts.add(size);
    }
    return Optional.of(new Order(order.toIntArray(), starts.toIntArray()));
  }

  /** Eliminates a state and all that then cost nothing, and gives the weight of its element. */
  private int eliminate(int pivot) {
    dequeue(pivot);
    emit(pivot);
    gatherClique(pivot);
    measureElements(pivot);
    hashes.clear();
    for (int i = 0; i < clique.size(); i++) {
      prune(clique.getInt(i), pivot);
    }
    starts.add(order.size());
    mergeTwins();
    int live = 0;
    int total = 0;
    for (int i = 0; i < clique.size(); i++) {
      int state = clique.getInt(i);
      if (weights[state] > 0) {
        total += weights[state];
        clique.set(live++, state);
      }
    }
    clique.size(live);
    for (int i = 0; i < live; i++) {
      int state = clique.getInt(i);
      enqueue(state, Math.min(degrees[state] + total, size - order.size()) - weights[state]);
    }
    lists[pivot] = clique.toIntArray();
    degrees[pivot] = total;
    return total;
  }

  private void emit(int state) {
    for (int member = state; member != NONE; member = nextMerged[member]) {
      order.add(member);
    }
    weights[state] = 0;
  }

  private void gatherClique(int pivot) {
    clique.clear();
    int[] list = lists[pivot];
    for (int at = 0; at < lengths[pivot]; at++) {
      if (at < elementCounts[pivot]) {
        for (int state : lists[list[at]]) {
          join(state, pivot);
        }
        lists[list[at]] = ABSORBED;
      } else {
        join(list[at], pivot);
      }
    }
  }

  private void join(int state, int pivot) {
    if (weights[state] > 0 && seenBy[state] != pivot) {
      seenBy[state] = pivot;
      dequeue(state);
      clique.add(state);
    }
  }

  /** Finds how much of each neighbouring element lies outside the new one. */
  private void measureElements(int pivot) {
    for (int i = 0; i < clique.size(); i++) {
      int state = clique.getInt(i);
      int[] list = lists[state];
      for (int at = 0; at < elementCounts[state]; at++) {
        int element = list[at];
        if (seenBy[element] != pivot) {
          seenBy[element] = pivot;
          outside[element] = degrees[element];
        }
        outside[element] -= weights[state];
      }
    }
  }

  /** Drops from a state's list what the new element covers, and bounds its degree outside that. */
  private void prune(int state, int pivot) {
    int[] list = lists[state];
    int kept = 0;
    long degree = 0;
    int hash = 0;
    for (int at = 0; at < elementCounts[state]; at++) {
      int element = list[at];
      if (lists[element].length > 0 && outside[element] > 0) {
        degree += outside[element];
        hash += element;
        list[kept++] = element;
      } else {
        lists[element] = ABSORBED;
      }
    }
    int elements = kept;
    for (int at = elementCounts[state]; at < lengths[state]; at++) {
      int neighbour = list[at];
      if (weights[neighbour] > 0 && seenBy[neighbour] != pivot) {
        degree += weights[neighbour];
        hash += neighbour;
        list[kept++] = neighbour;
      }
    }
    if (kept == 0) {
      emit(state);
      return;
    }
    // The pivot, or one of its elements, was dropped, so there is room.
    list[kept] = list[elements];
    list[elements] = pivot;
    elementCounts[state] = elements + 1;
    lengths[state] = kept + 1;
    degrees[state] = (int) Math.min(degrees[state], degree);
    hashes.add((long) hash << 32 | state);
  }

  /** States with the same list are eliminated together, so one stands for them all. */
  private void mergeTwins() {
    long[] sorted = hashes.elements();
    Arrays.sort(sorted, 0, hashes.size());
    for (int i = 0; i < hashes.size(); i++) {
      int state = (int) sorted[i];
      for (int j = i + 1;
          weights[state] > 0 && j < hashes.size() && sorted[j] >> 32 == sorted[i] >> 32;
          j++) {
        int twin = (int) sorted[j];
        if (weights[twin] > 0 && haveOneList(state, twin)) {
          weights[state] += weights[twin];
          weights[twin] = 0;
          nextMerged[lastMerged[state]] = twin;
          lastMerged[state] = lastMerged[twin];
        }
      }
    }
  }

  private boolean haveOneList(int state, int twin) {
    boolean same = lengths[state] == lengths[twin];
    mark++;
    for (int at = 0; same && at < lengths[state]; at++) {
      marks[lists[state][at]] = mark;
    }
    for (int at = 0; same && at < lengths[twin]; at++) {
      same = marks[lists[twin][at]] == mark;
    }
    return same;
  }

  private void enqueue(int state, int degree) {
    degrees[state] = degree;
    next[state] = heads[degree];
    previous[state] = NONE;
    if (heads[degree] != NONE) {
      previous[heads[degree]] = state;
    }
    heads[degree] = state;
    least = Math.min(least, degree);
  }

  private void dequeue(int state) {
    if (next[state] != NONE) {
      previous[next[state]] = previous[state];
    }
    if (previous[state] != NONE) {
      next[previous[state]] = next[state];
    } else {
      heads[degrees[state]] = next[state];
    }
  }
}
