package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Dominators;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The parts of a chain that have one input, each of which lies in its head's subtree of the
 * dominator tree. A head may have three: the states up to where its paths meet again, its loop, and
 * the whole subtree. A part that leads to one state alone is a step of the model, such as an
 * operation with its retries. One that leads to several is taken only if it holds no such step.
 */
final class NestedParts {
  /** Each state that a fragment leads to is one more result to solve for. */
  private static final int MAX_TARGETS = 8;

  private final Matrix rows;
  private final Division division;
  private final int limit;
  private final Monitor monitor;
  private final Dominators tree;
  private final Subtrees subtrees;
  private final Loops loops;
  private final int[] pinnedBefore;
  private final int[] joinsBefore;
  private final int[] stepsBefore;

  /** A loop within one that was turned down must be half its size, so few are looked at in full. */
  private final int[] loopLimits;

  private final int[] marks;
  private final BitSet forks = new BitSet();

  NestedParts(Matrix rows, Division division, int limit, Monitor monitor) {
    this.rows = rows;
    this.division = division;
    this.limit = limit;
    this.monitor = monitor;
    Matrix predecessors = rows.transposed();
    tree = new Dominators(rows, predecessors, States.of(0), monitor);
    subtrees = new Subtrees(rows, tree, monitor);
    loops = new Loops(predecessors, tree, monitor);
    pinnedBefore = new int[tree.states() + 1];
    joinsBefore = new int[tree.states() + 1];
    stepsBefore = new int[tree.states() + 1];
    for (int position = 0; position < tree.states(); position++) {
      int state = tree.at(position);
      if (branches(state)) {
        forks.set(state);
      }
      pinnedBefore[position + 1] = pinnedBefore[position] + (division.isPlaced(state) ? 1 : 0);
      joinsBefore[position + 1] = joinsBefore[position] + (subtrees.isJoin(state) ? 1 : 0);
      stepsBefore[position + 1] = stepsBefore[position] + (headsStep(state) ? 1 : 0);
    }
    loopLimits = new int[tree.states()];
    Arrays.fill(loopLimits, limit);
    marks = new int[tree.states()];
    Arrays.fill(marks, Dominators.NONE);
  }

  /** A part holds the predecessors of all but its head, so it never splits a later head's parts. */
  void takeOutermost() {
    for (int position = 0; position < tree.states(); position++) {
      if (position % 4096 == 0) {
        monitor.progress(position, tree.states());
      }
      int head = tree.at(position);
      if (!division.isPlaced(head) && tree.size(head) > 1) {
        takePartOf(head);
      }
    }
  }

  private void takePartOf(int head) {
    int sequel = subtrees.sequel(head);
    boolean fits = tree.size(head) <= limit && within(pinnedBefore, head) == 0;
    boolean isStep = subtrees.targets(head) <= 1;
    // Paths that meet again only to go round once more have not ended their step.
    boolean retries =
        fits && isStep && loops.size(head) == tree.size(head) && below(stepsBefore, head) == 0;
    if (!retries
        && sequel != Dominators.NONE
        && tree.size(head) - tree.size(sequel) <= limit
        && within(pinnedBefore, head) == within(pinnedBefore, sequel)) {
      take(head, tree.position(head), tree.position(sequel));
      take(head, end(sequel), end(head));
    } else if (retries || (fits && isLastStretch(head))) {
      take(head, tree.position(head), end(head));
    } else if (!takeLoop(head, fits && isStep ? 1 : MAX_TARGETS)
        && fits
        && (forks.get(head) || startsArm(head))
        && (isStep || (subtrees.targets(head) <= MAX_TARGETS && below(stepsBefore, head) == 0))) {
      take(head, tree.position(head), end(head));
    }
  }

  /** The paths from the last join meet again at the exits. */
  private boolean isLastStretch(int head) {
    return subtrees.isJoin(head) && subtrees.targets(head) == 0 && below(joinsBefore, head) == 0;
  }

  private boolean takeLoop(int head, int maxTargets) {
    if (loops.size(head) == 1 || loops.size(head) > loopLimits[head]) {
      return false;
    }
    int[] members = loops.members(head);
    boolean pinned = false;
    boolean holdsStep = false;
    for (int member : members) {
      marks[member] = head;
      loopLimits[member] = members.length / 2;
      pinned |= division.isPlaced(member);
      holdsStep |= member != head && subtrees.sequel(member) != Dominators.NONE;
    }
    if (pinned || markTargets(members) > (holdsStep ? 1 : maxTargets)) {
      return false;
    }
    for (int member : members) {
      division.place(member, head);
    }
    return true;
  }

  /** The number of states that a marked loop leads to. */
  private int markTargets(int[] members) {
    int count = 0;
    for (int member : members) {
      for (int e = rows.start(member); e < rows.end(member); e++) {
        if (rows.target(e) < marks.length && marks[rows.target(e)] != members[0]) {
          marks[rows.target(e)] = members[0];
          count++;
        }
      }
    }
    return count;
  }

  private boolean headsStep(int state) {
    return subtrees.sequel(state) != Dominators.NONE
        || (tree.size(state) > 1
            && subtrees.targets(state) <= 1
            && (forks.get(state) || subtrees.isLoopHead(state)));
  }

  /** Whether a state is one of the ways on from a branch, and only that. */
  private boolean startsArm(int state) {
    return !subtrees.isJoin(state)
        && tree.parent(state) != Dominators.NONE
        && forks.get(tree.parent(state));
  }

  /** Halfway along a path, a state is no part of what follows it. */
  private boolean branches(int state) {
    int successors = 0;
    for (int e = rows.start(state); e < rows.end(state); e++) {
      successors += rows.target(e) < rows.rows() ? 1 : 0;
    }
    return successors > 1;
  }

  private void take(int head, int from, int to) {
    for (int position = from; position < to; position++) {
      division.place(tree.at(position), head);
    }
  }

  private int end(int head) {
    return tree.position(head) + tree.size(head);
  }

  private int within(int[] before, int head) {
    return before[end(head)] - before[tree.position(head)];
  }

  private int below(int[] before, int head) {
    return before[end(head)] - before[tree.position(head) + 1];
  }
}
