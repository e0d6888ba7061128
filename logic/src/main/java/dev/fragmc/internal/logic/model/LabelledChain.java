package dev.fragmc.internal.logic.model;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.Chain;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** A chain with its initial states and the columns that queries refer to. */
public record LabelledChain(Circuit circuit, Chain chain, BitSet initial, List<Column> columns) {
  public int states() {
    return chain.states();
  }

  /** The number that a query is, if it is the same one in every state and at every point. */
  public Optional<Constant> constantOf(Query query) {
    return query instanceof Query.Atom atom
            && columns.get(atom.column()) instanceof Column.Uniform uniform
            && circuit.isConstant(uniform.node())
        ? Optional.of(circuit.constantAt(uniform.node()))
        : Optional.empty();
  }

  /** The same model in a copy of its circuit, which can then grow on its own. */
  public LabelledChain inCopy() {
    return inCopy(circuit.rounding());
  }

  /** The same, where later constants are rounded in another way. */
  public LabelledChain inCopy(Rounding rounding) {
    return new LabelledChain(circuit.copy(rounding), chain, initial, columns);
  }
}
