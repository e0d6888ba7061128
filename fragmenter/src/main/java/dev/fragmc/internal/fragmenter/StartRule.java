package dev.fragmc.internal.fragmenter;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/** Which of the unplaced states becomes the input of the next fragment. */
public enum StartRule {
  /** The one nearest to the initial state, as in the paper's tool. */
  FIRST,
  /** The one farthest from the initial state. */
  LAST,
  /** The one with the most predecessors, which is the hardest to make an inner state. */
  HUB;

  /** The states in the order in which they are tried. */
  int[] order(WorkingChain chain) {
    int[] order = new int[chain.problem().states()];
    Arrays.setAll(order, i -> this == LAST ? order.length - 1 - i : i);
    if (this == HUB) {
      IntArrays.stableSort(
          order,
          (a, b) -> Integer.compare(chain.predecessors(b).length, chain.predecessors(a).length));
    }
    return order;
  }
}
