package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.algebra.Circuit;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.BitSet;
import java.util.List;

/**
 * Grows one fragment from its input state: the loop body of Algorithm 1, with Expand and Terminate.
 *
 * <p>Unlike the paper's, a candidate never holds more than 2α states, and a state whose
 * predecessors cannot all be brought in is left outside, where the paper lets it spoil the whole
 * candidate. That bounds the work to O(α²d²) for degree d.
 */
final class Candidate {
  /** Restructuring copies rows and predecessor lists, so it leaves hubs alone. */
  private static final int MAX_REWIRED_DEGREE = 256;

  /** Each exit is one more result to solve for; a small fragment may still have this many. */
  private static final int MIN_EXIT_ALLOWANCE = 8;

  private final WorkingChain chain;
  private final BitSet placed;
  private final int input;
  private final int alpha;
  private final long limit;
  private final boolean insistent;
  private final IntArrayList states = new IntArrayList();
  private final IntOpenHashSet members = new IntOpenHashSet();
  private final IntArrayList stack = new IntArrayList();
  private final IntArrayList bypassed = new IntArrayList();

  /** A candidate that keeps clear of the states already {@code placed} in fragments. */
  Candidate(WorkingChain chain, BitSet placed, int input, int alpha, boolean insistent) {
    this.insistent = insistent;
    this.chain = chain;
    this.placed = placed;
    this.input = input;
    this.alpha = alpha;
    limit = 2L * alpha;
  }

  /** The fragment, or the input alone, with all restructuring undone, if it is not valid. */
  Fragment grow() {
    join(input);
    pushSuccessors(input);
    while (!stack.isEmpty() && states.size() < limit) {
      int state = stack.popInt();
      if (members.contains(state)) {
        continue;
      }
      if (states.size() < alpha) {
        expand(state);
      } else {
        terminate(state);
      }
    }
    Fragment fragment = states.size() == 1 ? Fragment.single(input) : close();
    if (fragment.isSingle() || (!insistent && !isValid(fragment))) {
      chain.rollBack();
      return Fragment.single(input);
    }
    chain.commit();
    return fragment;
  }

  /** The fragment of states that were chosen elsewhere, of which the input is the first. */
  Fragment of(int[] chosen) {
    for (int state : chosen) {
      join(state);
    }
    Fragment fragment = chosen.length == 1 ? Fragment.single(input) : close();
    chain.commit();
    return fragment;
  }

  /**
   * Algorithm 2: takes in a state with all that leads to it, so that the input stays the only one.
   */
  private void expand(int state) {
    IntArrayList closure = IntArrayList.of(state);
    IntOpenHashSet seen = IntOpenHashSet.of(state);
    for (int i = 0; i < closure.size(); i++) {
      for (int source : chain.predecessors(closure.getInt(i))) {
        if (!members.contains(source) && seen.add(source)) {
          if (!isFree(source) || states.size() + closure.size() >= limit) {
            return;
          }
          closure.add(source);
        }
      }
    }
    closure.forEach(this::join);
    closure.forEach(this::pushSuccessors);
  }

  /** Algorithm 3: takes in a state without growing past it, if that can be arranged. */
  private void terminate(int state) {
    if (chain.predecessors(state).length > limit + MAX_REWIRED_DEGREE) {
      return;
    }
    IntArrayList outside = new IntArrayList();
    for (int source : chain.predecessors(state)) {
      if (!members.contains(source)) {
        outside.add(source);
      }
    }
    if (outside.isEmpty()) {
      join(state);
    } else if (mayBypass(state, outside)) {
      chain.bypass(state, outside);
      bypassed.add(state);
      join(state);
    }
  }

  private boolean mayBypass(int state, IntArrayList sources) {
    // Moving a reward to the predecessors is sound, but costs operations.
    if ((!insistent && chain.row(state).reward() != Circuit.ZERO)
        || chain.successors(state).length > MAX_REWIRED_DEGREE) {
      return false;
    }
    for (int source : sources.toIntArray()) {
      if (placed.get(source) || chain.successors(source).length > MAX_REWIRED_DEGREE) {
        return false;
      }
    }
    int free = 0;
    for (int target : chain.successors(state)) {
      if (!leaves(target)
          || (chain.isOriginal(target) && chain.predecessors(target).length > MAX_REWIRED_DEGREE)) {
        return false;
      }
      free += sources.contains(target) ? 2 : target != input && isFree(target) ? 1 : 0;
    }
    // Each free successor becomes the input of a later fragment. More than one splinters the rest,
    // and so does one that leads back, as that takes a loop's head away from it.
    return insistent || free <= 1;
  }

  /** Makes every state inner or an output, with auxiliary states for those that are both. */
  private Fragment close() {
    IntArrayList outputs = new IntArrayList();
    IntArrayList auxiliary = new IntArrayList();
    int diverted = 0;
    for (int state : states.toIntArray()) {
      int leaving = 0;
      for (int target : chain.successors(state)) {
        leaving += leaves(target) ? 1 : 0;
      }
      if (leaving == chain.successors(state).length) {
        outputs.add(state);
      } else if (leaving > 0) {
        auxiliary.addAll(chain.divert(state, this::leaves));
        diverted++;
      }
    }
    return new Fragment(
        states.toIntArray(),
        auxiliary.toIntArray(),
        outputs.toIntArray(),
        bypassed.toIntArray(),
        diverted);
  }

  /** Growth keeps Definition 6 true; what remains to check is that there are not too many exits. */
  private boolean isValid(Fragment fragment) {
    IntOpenHashSet exits = new IntOpenHashSet();
    for (int[] outputs : List.of(fragment.outputs(), fragment.auxiliary())) {
      for (int output : outputs) {
        exits.addAll(IntArrayList.wrap(chain.successors(output)));
      }
    }
    return exits.size() <= Math.max(MIN_EXIT_ALLOWANCE, limit);
  }

  private boolean leaves(int target) {
    return target == input || !members.contains(target);
  }

  /** Whether a state may still be inner or an output. Paths start at state 0, so it never may. */
  private boolean isFree(int state) {
    return state != 0 && chain.isOriginal(state) && !placed.get(state);
  }

  private void join(int state) {
    states.add(state);
    members.add(state);
  }

  private void pushSuccessors(int state) {
    for (int target : chain.successors(state)) {
      if (isFree(target) && !members.contains(target)) {
        stack.add(target);
      }
    }
  }
}
