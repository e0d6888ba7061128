package dev.fragmc.internal.markov;

import dev.fragmc.internal.algebra.Circuit;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A Markov chain whose weights are probabilities or, in continuous time, rates. */
public final class Chain {
  private final Matrix matrix;
  private final boolean continuous;
  private @Nullable Matrix predecessors;

  public Chain(Matrix matrix, boolean continuous) {
    this.matrix = matrix;
    this.continuous = continuous;
  }

  public Matrix matrix() {
    return matrix;
  }

  public boolean isContinuous() {
    return continuous;
  }

  public int states() {
    return matrix.rows();
  }

  public synchronized Matrix predecessors() {
    if (predecessors == null) {
      predecessors = matrix.transposed();
    }
    return predecessors;
  }

  /** The states with a path to {@code goal} that stays in {@code through} until then. */
  public BitSet canReach(BitSet goal, BitSet through) {
    return predecessors().spread(goal, through);
  }

  /** The states in which {@code stay U goal} has probability 0. */
  public BitSet never(BitSet stay, BitSet goal) {
    return States.complement(canReach(goal, stay), states());
  }

  /** The states in which {@code stay U goal} has probability 1, given {@link #never}. */
  public BitSet surely(BitSet never, BitSet goal) {
    return States.complement(canReach(never, States.complement(goal, states())), states());
  }

  /**
   * The problem on the states of {@code open} that paths from {@code starts} reach, the starts
   * first. Every other state is an exit: exit 0 if it is in {@code goal} or there is no goal, else
   * exit 1. Callers see to it that every open state can reach an exit.
   */
  public Problem problem(
      Circuit circuit,
      BitSet starts,
      BitSet open,
      @Nullable BitSet goal,
      int @Nullable [] rewards) {
    return extract(circuit, new IntArrayList(starts.stream().toArray()), open, goal, rewards);
  }

  /** The problem with no exit on the bottom component of a state: the long-run average reward. */
  public Problem recurrent(Circuit circuit, int state, int[] rewards) {
    Problem all = extract(circuit, IntArrayList.of(state), States.all(states()), null, rewards);
    return new Problem(circuit, all.rows(), all.looping(), 0, 0, all.rewards(), all.origins());
  }

  /** The expected reward from a recurrent state until the first return to it. */
  public Problem excursion(Circuit circuit, int state, int[] rewards) {
    BitSet open = States.all(states());
    open.clear(state);
    return extract(circuit, IntArrayList.of(state), open, null, rewards);
  }

  private Problem extract(
      Circuit circuit,
      IntArrayList order,
      BitSet open,
      @Nullable BitSet goal,
      int @Nullable [] rewards) {
    // One more than each state's number in the problem, so that 0 means "not reached".
    int[] numbers = new int[states()];
    for (int i = 0; i < order.size(); i++) {
      numbers[order.getInt(i)] = i + 1;
    }
    for (int i = 0; i < order.size(); i++) {
      numberSuccessors(order.getInt(i), open, numbers, order);
    }
    // From here on, the numbers are the targets in the problem.
    for (int state = 0; state < numbers.length; state++) {
      numbers[state] =
          open.get(state)
              ? numbers[state] - 1
              : order.size() + (goal == null || goal.get(state) ? 0 : 1);
    }
    int[] states = order.toIntArray();
    Problem.Builder problem = new Problem.Builder(circuit, matrix.entriesOf(states));
    for (int state : states) {
      problem.addRow(matrix, state, numbers);
      problem.endState(state, rewards == null ? Circuit.ZERO : rewards[state], continuous);
    }
    return goal == null ? problem.build(1, 0, true) : problem.build(2, 1, false);
  }

  private void numberSuccessors(int state, BitSet open, int[] numbers, IntArrayList order) {
    for (int e = matrix.start(state); e < matrix.end(state); e++) {
      int target = matrix.target(e);
      if (numbers[target] == 0 && open.get(target)) {
        order.add(target);
        numbers[target] = order.size();
      }
    }
  }
}
