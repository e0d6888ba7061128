package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.markov.Problem;
import java.util.List;

/**
 * A problem's states divided into fragments, and its chain as restructured for them. The problem's
 * exits are the states that the property keeps apart. Do not change the arrays.
 *
 * @param fragments every fragment, one-state fragments too; the first holds the initial state
 * @param owners for each of the problem's own states, the index of its fragment
 * @param rows the restructured chain: the problem's states, its exits, then the auxiliary states
 */
public record Partition(Problem problem, List<Fragment> fragments, int[] owners, List<Row> rows) {
  /** The index of the fragment that holds one of the problem's own states. */
  public int fragmentOf(int state) {
    return owners[state];
  }

  /** Where a state, an auxiliary one too, leads in the restructured chain. */
  public int[] successors(int state) {
    return rows.get(state).targets();
  }

  /** The weights that go with {@link #successors}. */
  public int[] weights(int state) {
    return rows.get(state).weights();
  }

  public int reward(int state) {
    return rows.get(state).reward();
  }

  public boolean isLooping(int state) {
    return rows.get(state).looping();
  }

  /** The state itself or, for an auxiliary state, the one that it leads to. */
  public int pastAuxiliary(int state) {
    return state >= problem.states() + problem.exits() ? successors(state)[0] : state;
  }
}
