package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The states in which an until is still open, numbered from 0, and then two absorbing ones that
 * earn nothing: one for the other goal states, and one for those from which the until must fail.
 */
final class UntilChain {
  private final Chain chain;
  private final int[] origins;
  private final BitSet goal = new BitSet();
  private final int[] rewards;

  /** All {@code open} states satisfy the left side, and can reach the goal. */
  UntilChain(Context context, BitSet open, BitSet allGoals, int[] allRewards) {
    origins = open.stream().toArray();
    int[] numbers = new int[context.states()];
    Arrays.setAll(numbers, s -> origins.length + (allGoals.get(s) ? 0 : 1));
    rewards = new int[size()];
    for (int i = 0; i < origins.length; i++) {
      numbers[origins[i]] = i;
      rewards[i] = allRewards[origins[i]];
      goal.set(i, allGoals.get(origins[i]));
    }
    goal.set(origins.length);
    Matrix.Builder rows = new Matrix.Builder(context.circuit());
    for (int i = 0; i < size(); i++) {
      if (i < origins.length) {
        rows.addRow(context.chain().matrix(), origins[i], numbers);
      }
      rows.endRow();
    }
    chain = new Chain(rows.build(), true);
  }

  Chain chain() {
    return chain;
  }

  int size() {
    return origins.length + 2;
  }

  /** The model's state for one that is {@link #open}. */
  int origin(int state) {
    return origins[state];
  }

  int[] rewards() {
    return rewards;
  }

  BitSet open() {
    return States.all(origins.length);
  }

  BitSet goal() {
    return goal;
  }

  /** The states that still move once time and reward are within their bounds. */
  BitSet underway() {
    return States.minus(open(), goal);
  }

  BitSet absorbing() {
    return States.of(origins.length, origins.length + 1);
  }

  BitSet lost() {
    return States.of(origins.length + 1);
  }

  /** Those of the states from which no path leaves them. */
  BitSet trappedIn(BitSet states) {
    return States.minus(states, chain.canReach(States.complement(states, size()), states));
  }
}
