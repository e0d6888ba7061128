package dev.fragmc.internal.logic.model;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The ways to leave each state whose reward depends on the way taken. Two of them may have the same
 * target. Every reward structure lists those of a state in the same order.
 *
 * @param own the reward of each state that has outcomes, apart from theirs
 * @param starts where each state's outcomes start; a state whose ways all earn the same has none
 */
public record Outcomes(int[] own, int[] starts, int[] targets, int[] weights, int[] rewards) {
  public boolean differIn(int state) {
    return starts[state] < starts[state + 1];
  }

  public List<int[]> nodeLists() {
    return List.of(own, weights, rewards);
  }

  /** The same with other nodes; a weight may then be zero. */
  public Outcomes withNodes(UnaryOperator<int[]> replacement) {
    return new Outcomes(
        replacement.apply(own),
        starts,
        targets,
        replacement.apply(weights),
        replacement.apply(rewards));
  }

  /** Those among some states in ascending order, which only weights of zero leave. */
  Outcomes select(int[] states) {
    int[] firsts = new int[states.length + 1];
    IntArrayList kept = new IntArrayList();
    for (int i = 0; i < states.length; i++) {
      for (int at = starts[states[i]]; at < starts[states[i] + 1]; at++) {
        if (Arrays.binarySearch(states, targets[at]) >= 0) {
          kept.add(at);
        }
      }
      firsts[i + 1] = kept.size();
    }
    return new Outcomes(
        Arrays.stream(states).map(state -> own[state]).toArray(),
        firsts,
        kept.intStream().map(at -> Arrays.binarySearch(states, targets[at])).toArray(),
        kept.intStream().map(at -> weights[at]).toArray(),
        kept.intStream().map(at -> rewards[at]).toArray());
  }
}
