package dev.fragmc.internal.numerics;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Strongly connected components, numbered so that no transition leads to a higher one. Tarjan
 * (1972) with an explicit stack; O(states + transitions). Targets that have no row are ignored.
 */
public final class Components {
  private final int[] component;
  private final int[] members;
  private final IntArrayList starts = IntArrayList.of(0);

  public Components(SparsePattern matrix) {
    int count = matrix.rows();
    component = new int[count];
    members = new int[count];
    // 0 for an unseen state, then its lowest link, and MAX_VALUE once it has a component.
    int[] low = new int[count];
    IntArrayList open = new IntArrayList();
    IntArrayList path = new IntArrayList();
    IntArrayList cursors = new IntArrayList();
    int placed = 0;
    int visited = 0;
    for (int root = 0; root < count; root++) {
      int entering = low[root] == 0 ? root : -1;
      while (entering >= 0 || !path.isEmpty()) {
        if (entering >= 0) {
          // Until the state is placed, its component entry holds its visiting number.
          low[entering] = ++visited;
          component[entering] = visited;
          open.add(entering);
          path.add(entering);
          cursors.add(matrix.start(entering));
          entering = -1;
        }
        int state = path.topInt();
        int entry = cursors.topInt();
        for (; entry < matrix.end(state) && entering < 0; entry++) {
          int target = matrix.target(entry);
          if (target < count && low[target] == 0) {
            entering = target;
            cursors.set(cursors.size() - 1, entry);
          } else if (target < count) {
            low[state] = Math.min(low[state], low[target]);
          }
        }
        if (entering < 0) {
          path.popInt();
          cursors.popInt();
          placed = low[state] == component[state] ? close(state, open, low, placed) : placed;
        }
      }
    }
  }

  private Components(int states) {
    component = new int[states];
    members = new int[states];
    for (int state = 0; state < states; state++) {
      members[state] = state;
    }
    starts.add(states);
  }

  /** For states that are known to reach each other. */
  public static Components one(int states) {
    return new Components(states);
  }

  private int close(int root, IntArrayList open, int[] low, int placedBefore) {
    int placed = placedBefore;
    int member;
    do {
      member = open.popInt();
      low[member] = Integer.MAX_VALUE;
      component[member] = starts.size() - 1;
      members[placed++] = member;
    } while (member != root);
    starts.add(placed);
    return placed;
  }

  public int count() {
    return starts.size() - 1;
  }

  public int of(int state) {
    return component[state];
  }

  public int size(int index) {
    return starts.getInt(index + 1) - starts.getInt(index);
  }

  /** The member through which the search entered the component. */
  public int root(int index) {
    return members[starts.getInt(index + 1) - 1];
  }

  public int[] members(int index) {
    return Arrays.copyOfRange(members, starts.getInt(index), starts.getInt(index + 1));
  }

  /** The indices of the components that no transition leaves. */
  public BitSet bottom(SparsePattern matrix) {
    BitSet bottom = new BitSet();
    bottom.set(0, count());
    for (int state = 0; state < matrix.rows(); state++) {
      for (int e = matrix.start(state); e < matrix.end(state); e++) {
        if (matrix.target(e) >= matrix.rows() || component[matrix.target(e)] != component[state]) {
          bottom.clear(component[state]);
        }
      }
    }
    return bottom;
  }

  /** The members in ascending order. */
  public int[] sortedMembers(int index) {
    if (size(index) < component.length / 16) {
      int[] sorted = members(index);
      Arrays.sort(sorted);
      return sorted;
    }
    int[] sorted = new int[size(index)];
    for (int state = 0, at = 0; at < sorted.length; state++) {
      if (component[state] == index) {
        sorted[at++] = state;
      }
    }
    return sorted;
  }
}
