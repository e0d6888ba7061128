package dev.fragmc.internal.logic.model;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.markov.States;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Something that the model says about every state: a truth value or a circuit node. */
public sealed interface Column {
  /** Stands in a {@link Table} where its expression has no value, which matters only if read. */
  int UNDEFINED = -3;

  /** Whether an entry is a node of the circuit, and not an infinity or {@link #UNDEFINED}. */
  static boolean isNode(int entry) {
    return entry >= 0;
  }

  /** The node in one state. */
  int at(int state);

  default @Nullable Outcomes outcomes() {
    return null;
  }

  /** The same node everywhere. */
  record Uniform(int node) implements Column {
    @Override
    public int at(int state) {
      return node;
    }
  }

  /** True in the members. */
  record Subset(BitSet members) implements Column {
    @Override
    public int at(int state) {
      return members.get(state) ? Circuit.ONE : Circuit.ZERO;
    }
  }

  /**
   * A node for each state; {@code fault} says why some are {@link #UNDEFINED}, or is empty. Mean
   * rewards have their {@code outcomes} if a property needs those, and they differ.
   */
  record Table(int[] nodes, String fault, @Nullable Outcomes outcomes) implements Column {
    public Table(int[] nodes, String fault) {
      this(nodes, fault, null);
    }

    public Table(int[] nodes) {
      this(nodes, "");
    }

    @Override
    public int at(int state) {
      return nodes[state];
    }
  }

  /** The column of a chain whose states are the given ones of this column's chain. */
  default Column select(int[] states) {
    if (this instanceof Uniform) {
      return this;
    }
    int[] nodes = new int[states.length];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = at(states[i]);
    }
    return this instanceof Table table
        ? new Table(
            nodes, table.fault(), table.outcomes() == null ? null : table.outcomes().select(states))
        : new Subset(States.support(nodes));
  }
}
