package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Dominators;
import dev.fragmc.internal.markov.Matrix;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The loop of each state: its strongly connected component within its own subtree of the dominator
 * tree. Paths enter a loop only at that head, and two loops are nested or disjoint. Found from the
 * inside out, with each finished loop standing for its states (Tarjan 1974); O(m log n).
 */
final class Loops {
  private final int[] sizes;
  private final int[] firstMembers;
  private final int[] nextMembers;

  Loops(Matrix predecessors, Dominators tree, Monitor monitor) {
    sizes = new int[tree.states()];
    firstMembers = new int[tree.states()];
    nextMembers = new int[tree.states()];
    Arrays.fill(sizes, 1);
    Arrays.fill(firstMembers, Dominators.NONE);
    int[] outermost = new int[tree.states()];
    Arrays.setAll(outermost, state -> state);
    IntArrayList open = new IntArrayList();
    for (int position = tree.states() - 1; position >= 0; position--) {
      if (position % 4096 == 0) {
        monitor.check();
      }
      int head = tree.at(position);
      open.add(head);
      while (!open.isEmpty()) {
        int state = open.popInt();
        for (int e = predecessors.start(state); e < predecessors.end(state); e++) {
          int source = predecessors.target(e);
          int member = tree.dominates(head, source) ? find(outermost, source) : head;
          if (member != head) {
            outermost[member] = head;
            sizes[head] += sizes[member];
            nextMembers[member] = firstMembers[head];
            firstMembers[head] = member;
            open.add(member);
          }
        }
      }
    }
  }

  private static int find(int[] outermost, int state) {
    int on = state;
    while (outermost[on] != on) {
      outermost[on] = outermost[outermost[on]];
      on = outermost[on];
    }
    return on;
  }

  /** The number of states in a head's loop, which is 1 if it has none. */
  int size(int head) {
    return sizes[head];
  }

  /** Those states, the head first. */
  int[] members(int head) {
    int[] members = new int[sizes[head]];
    members[0] = head;
    for (int done = 0, found = 1; done < found; done++) {
      for (int member = firstMembers[members[done]];
          member != Dominators.NONE;
          member = nextMembers[member]) {
        members[found++] = member;
      }
    }
    return members;
  }
}
