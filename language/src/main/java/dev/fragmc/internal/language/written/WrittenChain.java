package dev.fragmc.internal.language.written;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.markov.Chain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * A chain as a file is to hold it.
 *
 * @param heading what the chain is, in a line
 * @param labels the states of each label, other than "init" and "deadlock"
 * @param notes a comment on each state, or nothing
 */
public record WrittenChain(
    String heading,
    Circuit circuit,
    Chain chain,
    BitSet initial,
    BitSet deadlocks,
    Map<String, BitSet> labels,
    List<Rewards> rewards,
    IntFunction<String> notes) {
  /**
   * For each state, the node of what it earns, and of what a transition from it earns on average.
   */
  public record Rewards(String name, int[] inState, int[] onLeaving) {}

  /** The nodes of all weights and rewards. */
  BitSet values() {
    BitSet nodes = new BitSet();
    for (int e = 0; e < chain.matrix().entries(); e++) {
      nodes.set(chain.matrix().weight(e));
    }
    for (Rewards structure : rewards) {
      Arrays.stream(structure.inState()).forEach(nodes::set);
      Arrays.stream(structure.onLeaving()).forEach(nodes::set);
    }
    return nodes;
  }

  /** Storm tells reward structures apart by name alone, so of several none stays without one. */
  List<String> rewardNames(Renaming renaming) {
    List<String> names = new ArrayList<>();
    for (Rewards structure : rewards) {
      names.add(structure.name());
    }
    for (int i = 0; i < names.size() && names.size() > 1; i++) {
      if (names.get(i).isEmpty()) {
        names.set(i, Renaming.unused("reward_" + (i + 1), new HashSet<>(names)));
      }
    }
    return names.equals(List.of("")) ? names : renaming.of("reward structure", names);
  }
}
