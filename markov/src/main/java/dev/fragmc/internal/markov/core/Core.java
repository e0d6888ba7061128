package dev.fragmc.internal.markov.core;

import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.numerics.Components;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Problem} as a sparse linear system. Its distinct weights and rewards are its labels.
 * With x the value of each state, a state i has the equation {@code reward(i) + sum of weight(i,j)
 * (x(j) - x(i)) = 0}, in which the exit that is asked for has the value 1, and any other 0. With no
 * exit the right-hand side is instead the long-run average, the same in all states.
 *
 * @param pattern a target from its number of rows up is an exit
 * @param weights the label of each entry
 * @param rewards the label of each state
 * @param labels the node of each label
 */
public record Core(
    SparsePattern pattern,
    int exits,
    int wantedExits,
    int[] weights,
    int @Nullable [] rewards,
    int[] labels) {
  public static Core of(Problem problem) {
    int[] numbers = new int[problem.circuit().size()];
    IntArrayList labels = new IntArrayList();
    int[] weights = numbered(problem.rows().weights(), numbers, labels);
    int[] rewards =
        problem.rewards() == null ? null : numbered(problem.rewards().clone(), numbers, labels);
    return new Core(
        problem.rows().pattern(),
        problem.exits(),
        problem.wantedExits(),
        weights,
        rewards,
        labels.toIntArray());
  }

  private static int[] numbered(int[] nodes, int[] numbers, IntArrayList labels) {
    for (int i = 0; i < nodes.length; i++) {
      if (numbers[nodes[i]] == 0) {
        labels.add(nodes[i]);
        numbers[nodes[i]] = labels.size();
      }
      nodes[i] = numbers[nodes[i]] - 1;
    }
    return nodes;
  }

  /** The same system with other nodes for its labels. */
  public Core withLabels(int[] nodes) {
    return new Core(pattern, exits, wantedExits, weights, rewards, nodes);
  }

  public int states() {
    return pattern.rows();
  }

  /** The probabilities of the wanted exits, and then the reward if there are any. */
  public int results() {
    return wantedExits + (rewards == null ? 0 : 1);
  }

  public boolean isAverage() {
    return exits == 0;
  }

  /** Whether the entries that are kept still give the equations just one solution. */
  public boolean isSolvable(IntPredicate keptLabel) {
    SparsePattern kept = pattern.select(entry -> keptLabel.test(weights[entry]));
    Components components = new Components(kept);
    BitSet bottom = components.bottom(kept);
    return isAverage()
        ? bottom.cardinality() == 1 && components.size(bottom.nextSetBit(0)) > 1
        : bottom.isEmpty();
  }
}
