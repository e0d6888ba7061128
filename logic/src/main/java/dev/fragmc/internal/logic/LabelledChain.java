package dev.fragmc.internal.logic;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.markov.Chain;
import java.util.BitSet;
import java.util.List;

/** A chain with its initial states and the columns that queries refer to. */
public record LabelledChain(Circuit circuit, Chain chain, BitSet initial, List<Column> columns) {
  public int states() {
    return chain.states();
  }

  /** The same model in a copy of its circuit, which can then grow on its own. */
  public LabelledChain inCopy() {
    return new LabelledChain(circuit.copy(), chain, initial, columns);
  }
}
