package dev.fragmc.internal.markov;

import dev.fragmc.internal.algebra.Circuit;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A reachability problem: transient states, the exits that end every path, and optional rewards. It
 * asks, from state 0, for the probabilities of the first {@code wantedExits} exits and then, if
 * there are rewards, for the expected reward. Every state can reach an exit. Only the numeric
 * engine takes a problem with no exit at all, whose states all reach each other, and whose result
 * is the long-run average reward.
 *
 * <p>A target from {@code states()} up is an exit. No row holds a self-loop, whose weight
 * subtraction-free elimination never needs: a state in {@code looping} is left in proportion to its
 * weights, and its reward is divided by their sum. That serves for rates too. Other rows sum to 1.
 *
 * @param origins the state of the model that each state stands for
 */
public record Problem(
    Circuit circuit,
    Matrix rows,
    BitSet looping,
    int exits,
    int wantedExits,
    int @Nullable [] rewards,
    int[] origins) {

  public int states() {
    return rows.rows();
  }

  /** How many values the problem asks for. */
  public int results() {
    return wantedExits + (rewards == null ? 0 : 1);
  }

  public int reward(int state) {
    return rewards == null ? Circuit.ZERO : rewards[state];
  }

  /** Whether no weight or reward depends on a parameter. */
  public boolean isConstant() {
    boolean constant = true;
    for (int state = 0; constant && !circuit.parameters().isEmpty() && state < states(); state++) {
      constant = hasConstantRow(state) && circuit.isConstant(reward(state));
    }
    return constant;
  }

  /** Whether no weight of a state depends on a parameter. */
  public boolean hasConstantRow(int state) {
    for (int e = rows.start(state); e < rows.end(state); e++) {
      if (!circuit.isConstant(rows.weight(e))) {
        return false;
      }
    }
    return true;
  }

  /** The same problem in a copy of its circuit, which can then grow on its own. */
  public Problem inCopy() {
    return new Problem(circuit.copy(), rows, looping, exits, wantedExits, rewards, origins);
  }

  /** The same states with other weights and rewards, which are nodes of {@code other}. */
  public Problem relabelled(
      Circuit other, int[] weights, BitSet loops, int @Nullable [] otherRewards) {
    return new Problem(
        other, rows.withWeights(weights), loops, exits, wantedExits, otherRewards, origins);
  }

  /** The same problem, whose origins are replaced by what they stand for in turn. */
  public Problem standingFor(int[] further) {
    return new Problem(
        circuit,
        rows,
        looping,
        exits,
        wantedExits,
        rewards,
        Arrays.stream(origins).map(origin -> further[origin]).toArray());
  }

  /** Every weight, followed by every reward. */
  public int[] labels() {
    int[] labels = Arrays.copyOf(rows.weights(), rows.entries() + (rewards == null ? 0 : states()));
    if (rewards != null) {
      System.arraycopy(rewards, 0, labels, rows.entries(), states());
    }
    return labels;
  }

  /** Builds a problem state by state. The number of states must be known, as exits follow them. */
  public static final class Builder {
    private final Circuit circuit;
    private final Matrix.Builder rows;
    private final BitSet looping = new BitSet();
    private final IntArrayList rewards = new IntArrayList();
    private final IntArrayList origins = new IntArrayList();

    public Builder(Circuit circuit) {
      this(circuit, 16);
    }

    /** A builder with room for so many transitions before it must grow. */
    public Builder(Circuit circuit, int capacity) {
      this.circuit = circuit;
      rows = new Matrix.Builder(circuit, capacity);
    }

    /** Adds a transition from the current state. */
    public void add(int target, int weight) {
      if (target == origins.size()) {
        looping.set(target);
      } else {
        rows.add(target, weight);
      }
    }

    /** Adds the transitions of a matrix's row, with new numbers for their targets. */
    void addRow(Matrix matrix, int row, int[] numbers) {
      for (int e = matrix.start(row); e < matrix.end(row); e++) {
        add(numbers[matrix.target(e)], matrix.weight(e));
      }
    }

    /** Ends the current state; {@code loops} says that its weights need not sum to 1. */
    public void endState(int origin, int reward, boolean loops) {
      if (loops || looping.get(origins.size())) {
        looping.set(origins.size());
        rows.endRow();
      } else {
        rows.endDistribution();
      }
      rewards.add(reward);
      origins.add(origin);
    }

    public Problem build(int exits, int wantedExits, boolean withRewards) {
      return new Problem(
          circuit,
          rows.build(),
          looping,
          exits,
          wantedExits,
          withRewards ? rewards.toIntArray() : null,
          origins.toIntArray());
    }
  }
}
