package dev.fragmc.internal.markov;

import dev.fragmc.internal.common.Monitor;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/**
 * The dominator tree: a state's parent is the last state that every path to it must pass. So paths
 * enter a subtree only at its head. Lengauer and Tarjan (1979), with explicit stacks; O(m log n).
 */
public final class Dominators {
  public static final int NONE = -1;

  private final int[] parents;
  private final int[] sizes;
  private final int[] positions;
  private final int[] order;

  /** A forest, in which {@code roots} and any state that they do not reach have no parent. */
  public Dominators(Matrix rows, Matrix predecessors, BitSet roots, Monitor monitor) {
    int states = rows.rows();
    Search search = new Search(rows, roots, monitor);
    int[] dominators = search.dominators(predecessors);
    parents = new int[states];
    sizes = new int[states];
    for (int number = states; number > 0; number--) {
      int state = search.states[number];
      parents[state] = search.states[dominators[number]];
      sizes[state]++;
      if (parents[state] != NONE) {
        sizes[parents[state]] += sizes[state];
      }
    }
    positions = new int[states];
    order = new int[states];
    int[] nextFree = new int[states + 1];
    for (int number = 1; number <= states; number++) {
      int state = search.states[number];
      positions[state] = nextFree[dominators[number]];
      nextFree[dominators[number]] += sizes[state];
      nextFree[number] = positions[state] + 1;
      order[positions[state]] = state;
    }
  }

  public int states() {
    return order.length;
  }

  public int parent(int state) {
    return parents[state];
  }

  /** The number of states that this one dominates, itself included. */
  public int size(int state) {
    return sizes[state];
  }

  /** A state's place in preorder, where the rest of its subtree follows it. */
  public int position(int state) {
    return positions[state];
  }

  public int at(int position) {
    return order[position];
  }

  public boolean dominates(int head, int state) {
    return positions[state] >= positions[head] && positions[state] < positions[head] + sizes[head];
  }

  /** Works on depth-first numbers. Number 0 is a state above all roots. */
  private static final class Search {
    final int[] states;
    private final int[] numbers;
    private final int[] treeParents;
    private final int[] semis;
    private final int[] ancestors;
    private final int[] least;
    private final BitSet roots;
    private final Monitor monitor;
    private final IntArrayList stack = new IntArrayList();
    private int count;

    Search(Matrix rows, BitSet given, Monitor monitor) {
      this.monitor = monitor;
      roots = (BitSet) given.clone();
      numbers = new int[rows.rows()];
      states = new int[rows.rows() + 1];
      treeParents = new int[states.length];
      semis = new int[states.length];
      ancestors = new int[states.length];
      least = new int[states.length];
      states[0] = NONE;
      for (int root = given.nextSetBit(0); root >= 0; root = given.nextSetBit(root + 1)) {
        numberFrom(root, rows);
      }
      for (int state = 0; state < numbers.length; state++) {
        if (numbers[state] == 0) {
          roots.set(state);
          numberFrom(state, rows);
        }
      }
    }

    private void numberFrom(int root, Matrix rows) {
      // Until the search is over, this array holds each state's next transition.
      int[] cursors = least;
      int current = enter(root, 0);
      cursors[current] = rows.start(root);
      while (current != 0) {
        if (cursors[current] == rows.end(states[current])) {
          current = treeParents[current];
          continue;
        }
        int target = rows.target(cursors[current]++);
        if (target < numbers.length && numbers[target] == 0 && !roots.get(target)) {
          current = enter(target, current);
          cursors[current] = rows.start(target);
        }
      }
    }

    private int enter(int state, int parent) {
      if (count % 4096 == 0) {
        monitor.check();
      }
      numbers[state] = ++count;
      states[count] = state;
      treeParents[count] = parent;
      return count;
    }

    int[] dominators(Matrix predecessors) {
      for (int number = 0; number <= count; number++) {
        semis[number] = number;
        least[number] = number;
        ancestors[number] = NONE;
      }
      int[] dominators = new int[count + 1];
      // The states whose semidominator a state is, as linked lists that end at 0.
      int[] firstWaiting = new int[count + 1];
      int[] nextWaiting = new int[count + 1];
      for (int number = count; number > 0; number--) {
        if (number % 4096 == 0) {
          monitor.check();
        }
        semis[number] = semidominator(number, predecessors);
        nextWaiting[number] = firstWaiting[semis[number]];
        firstWaiting[semis[number]] = number;
        int parent = treeParents[number];
        ancestors[number] = parent;
        for (int waiting = firstWaiting[parent]; waiting != 0; waiting = nextWaiting[waiting]) {
          int lowest = lowestAbove(waiting);
          dominators[waiting] = semis[lowest] < semis[waiting] ? lowest : parent;
        }
        firstWaiting[parent] = 0;
      }
      for (int number = 1; number <= count; number++) {
        if (dominators[number] != semis[number]) {
          dominators[number] = dominators[dominators[number]];
        }
      }
      return dominators;
    }

    private int semidominator(int number, Matrix predecessors) {
      int state = states[number];
      int semi = treeParents[number];
      for (int e = predecessors.start(state); semi > 0 && e < predecessors.end(state); e++) {
        semi = Math.min(semi, semis[lowestAbove(numbers[predecessors.target(e)])]);
      }
      return semi;
    }

    /** The state with the least semidominator on the linked path above one, which it shortens. */
    private int lowestAbove(int number) {
      if (ancestors[number] == NONE) {
        return number;
      }
      for (int on = number; ancestors[ancestors[on]] != NONE; on = ancestors[on]) {
        stack.add(on);
      }
      while (!stack.isEmpty()) {
        int on = stack.popInt();
        int above = ancestors[on];
        least[on] = semis[least[above]] < semis[least[on]] ? least[above] : least[on];
        ancestors[on] = ancestors[above];
      }
      return least[number];
    }
  }
}
