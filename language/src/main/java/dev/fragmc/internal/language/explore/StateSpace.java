package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.markov.Chain;
import java.util.BitSet;

/**
 * The reachable states of a model, the initial ones first, and the chain over them.
 *
 * @param complete false if exploration stopped at states that decide every property
 */
public record StateSpace(
    CompiledModel model,
    StateStore states,
    Chain chain,
    int initialCount,
    BitSet deadlocks,
    boolean complete) {
  /** The packed form of a state. */
  public long[] state(int index) {
    return states.read(index, new long[model.layout().words()]);
  }
}
