package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Dominators;
import dev.fragmc.internal.markov.Matrix;
import java.util.Arrays;
import java.util.BitSet;

/**
 * How paths leave each subtree of the dominator tree, for all of them in O(m log n). A transition
 * leaves the subtrees along one path of the tree, so it is counted at the foot of that path and
 * taken back at the top. Transitions to the problem's exits count for nothing.
 */
final class Subtrees {
  private static final int NONE = Dominators.NONE;

  private final Dominators tree;
  private final int[] targets;
  private final int[] sequels;
  private final BitSet joins = new BitSet();
  private final BitSet loopHeads = new BitSet();

  Subtrees(Matrix rows, Dominators tree, Monitor monitor) {
    this.tree = tree;
    targets = new int[tree.states()];
    sequels = new int[tree.states()];
    Arrays.fill(sequels, NONE);
    Tally tally = new Tally();
    for (int position = 0; position < tree.states(); position++) {
      if (position % 4096 == 0) {
        monitor.check();
      }
      tally.visit(tree.at(position), rows);
    }
    for (int position = tree.states() - 1; position >= 0; position--) {
      int state = tree.at(position);
      if (tree.parent(state) != NONE) {
        targets[tree.parent(state)] += targets[state];
        tally.leaving[tree.parent(state)] += tally.leaving[state];
      }
    }
    for (int state = 0; state < tree.states(); state++) {
      int head = tree.parent(state);
      if (head != NONE
          && tally.isOnlyWayOn(head, state)
          && (sequels[head] == NONE || tree.size(state) > tree.size(sequels[head]))) {
        sequels[head] = state;
      }
    }
  }

  /** How many states outside a subtree it leads to. */
  int targets(int head) {
    return targets[head] - (loopHeads.get(head) ? 1 : 0);
  }

  /**
   * The child at which the paths from a head meet again, or NONE. The rest of the subtree, of two
   * states at least, then leads to that child alone, and is entered only at the head.
   */
  int sequel(int head) {
    return sequels[head];
  }

  /** Whether several states that it does not dominate lead to a state. */
  boolean isJoin(int state) {
    return joins.get(state);
  }

  /** Whether a state's own subtree leads back to it. */
  boolean isLoopHead(int state) {
    return loopHeads.get(state);
  }

  /** One walk over the tree in preorder. */
  private final class Tally {
    final int[] leaving = new int[tree.states()];
    private final int[] toParent = new int[tree.states()];
    private final BitSet toSibling = new BitSet();
    private final BitSet entered = new BitSet();
    private final int[] depths = new int[tree.states()];
    private final int[] path = new int[tree.states()];
    private final int[] lastSources = new int[tree.states()];

    Tally() {
      Arrays.fill(lastSources, NONE);
    }

    void visit(int state, Matrix rows) {
      depths[state] = tree.parent(state) == NONE ? 0 : depths[tree.parent(state)] + 1;
      path[depths[state]] = state;
      for (int e = rows.start(state); e < rows.end(state); e++) {
        if (rows.target(e) < tree.states()) {
          countTransition(state, rows.target(e));
          countTarget(state, rows.target(e));
        }
      }
    }

    private void countTransition(int source, int target) {
      boolean back = tree.dominates(target, source);
      if (back) {
        loopHeads.set(target);
      } else {
        (entered.get(target) ? joins : entered).set(target);
      }
      int top = back ? target : tree.parent(target);
      leaving[source]++;
      if (top != NONE) {
        leaving[top]--;
      }
      if (top != NONE && top != source) {
        int child = path[depths[top] + 1];
        if (back) {
          toParent[child]++;
        } else {
          toSibling.set(child);
        }
      }
    }

    /** Above the state that two sources have in common, their target must count once. */
    private void countTarget(int source, int target) {
      int last = lastSources[target];
      int top = last == NONE ? tree.parent(target) : commonDominator(last, source);
      targets[source]++;
      if (top != NONE) {
        targets[top]--;
      }
      lastSources[target] = source;
    }

    private int commonDominator(int earlier, int current) {
      int low = -1;
      int high = depths[current];
      while (low < high) {
        int middle = (low + high + 1) >> 1;
        if (tree.position(path[middle]) <= tree.position(earlier)) {
          low = middle;
        } else {
          high = middle - 1;
        }
      }
      return low < 0 ? NONE : path[low];
    }

    /** Where nothing leaves the head's subtree, any child would do, so it must be a join. */
    boolean isOnlyWayOn(int head, int child) {
      return !toSibling.get(child)
          && leaving[child] - toParent[child] == leaving[head]
          && tree.size(head) - tree.size(child) > 1
          && (leaving[head] > 0 || joins.get(child));
    }
  }
}
