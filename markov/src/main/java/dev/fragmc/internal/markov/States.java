package dev.fragmc.internal.markov;

import dev.fragmc.internal.algebra.Circuit;
import java.util.BitSet;

/** Set operations on states that leave their arguments alone. */
public final class States {
  private States() {}

  public static BitSet all(int count) {
    BitSet states = new BitSet(count);
    states.set(0, count);
    return states;
  }

  public static BitSet of(int... members) {
    BitSet states = new BitSet();
    for (int member : members) {
      states.set(member);
    }
    return states;
  }

  public static BitSet both(BitSet a, BitSet b) {
    BitSet states = (BitSet) a.clone();
    states.and(b);
    return states;
  }

  public static BitSet either(BitSet a, BitSet b) {
    BitSet states = (BitSet) a.clone();
    states.or(b);
    return states;
  }

  public static BitSet minus(BitSet a, BitSet b) {
    BitSet states = (BitSet) a.clone();
    states.andNot(b);
    return states;
  }

  public static BitSet complement(BitSet a, int count) {
    return minus(all(count), a);
  }

  /** The states whose node is not {@link Circuit#ZERO}. */
  public static BitSet support(int[] nodes) {
    BitSet states = new BitSet(nodes.length);
    for (int s = 0; s < nodes.length; s++) {
      if (nodes[s] != Circuit.ZERO) {
        states.set(s);
      }
    }
    return states;
  }

  /** One node per state: {@link Circuit#ONE} for members, {@link Circuit#ZERO} for the rest. */
  public static int[] indicator(BitSet states, int count) {
    return fill(new int[count], states, Circuit.ONE);
  }

  /** Puts a node at every member's place in {@code nodes}, and returns that array. */
  public static int[] fill(int[] nodes, BitSet states, int node) {
    for (int s = states.nextSetBit(0); s >= 0; s = states.nextSetBit(s + 1)) {
      nodes[s] = node;
    }
    return nodes;
  }

  /** A copy of one node per state, with zero outside the given states. */
  public static int[] within(int[] nodes, BitSet states) {
    return fill(nodes.clone(), complement(states, nodes.length), Circuit.ZERO);
  }
}
