package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fragmenter.Fragment;
import dev.fragmc.internal.fragmenter.Partition;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.elimination.Elimination;
import dev.fragmc.internal.solvers.Shape;
import dev.fragmc.internal.solvers.Shapes;
import it.unimi.dsi.fastutil.ints.Int2IntLinkedOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The problems that a partition gives: one for each fragment, and the abstract model over them. */
public final class AbstractModel {
  /** A fragment's problem, and the state or exit of the partitioned problem behind each exit. */
  public record Inner(Problem problem, int[] exits) {}

  private final Partition partition;
  private final Problem whole;

  public AbstractModel(Partition partition) {
    this.partition = partition;
    whole = partition.problem();
  }

  /** The abstract state or exit that stands for a fragment's input or for an exit. */
  public int abstracted(int target) {
    return target < whole.states()
        ? partition.fragmentOf(target)
        : partition.fragments().size() + target - whole.states();
  }

  /**
   * The problem of leaving a fragment from its input. It runs through the output states to where
   * they lead, so their rewards count, and outputs with the same successor share one result.
   */
  public Inner inner(Fragment fragment) {
    int[] states = fragment.states();
    Int2IntLinkedOpenHashMap local = new Int2IntLinkedOpenHashMap();
    boolean rewarded = false;
    for (int state : states) {
      local.put(state, local.size());
      rewarded |= partition.reward(state) != Circuit.ZERO;
    }
    Problem.Builder problem = new Problem.Builder(whole.circuit());
    for (int state : states) {
      int[] targets = partition.successors(state);
      int[] weights = partition.weights(state);
      for (int i = 0; i < targets.length; i++) {
        int target = partition.pastAuxiliary(targets[i]);
        local.putIfAbsent(target, local.size());
        problem.add(local.get(target), weights[i]);
      }
      problem.endState(whole.origins()[state], partition.reward(state), partition.isLooping(state));
    }
    int[] exits = Arrays.copyOfRange(local.keySet().toIntArray(), states.length, local.size());
    return new Inner(
        problem.build(exits.length, exits.length == 1 && rewarded ? 0 : exits.length, rewarded),
        exits);
  }

  /** The abstract model, with every fragment solved by elimination. */
  public Problem eliminated(Monitor monitor) {
    List<Inner> inners = new ArrayList<>();
    List<int[]> results = new ArrayList<>();
    for (Fragment fragment : partition.fragments()) {
      if (!fragment.isSingle()) {
        monitor.check();
        Inner inner = inner(fragment);
        inners.add(inner);
        // In a circuit of its own, as elimination copies the one that it is given.
        Shape shape = Shapes.plain(inner.problem(), "fragment");
        results.add(
            Elimination.solve(shape.problem(), monitor)
                .instantiate(whole.circuit(), shape.arguments()));
      }
    }
    return outer(inners, results);
  }

  /**
   * The abstract model. Each exit of a fragment has a formula of its own, never 1 minus the others.
   *
   * @param inners the problems of the fragments with several states, in order
   * @param results the results of each of those
   */
  Problem outer(List<Inner> inners, List<int[]> results) {
    Problem.Builder problem = new Problem.Builder(whole.circuit());
    int next = 0;
    for (Fragment fragment : partition.fragments()) {
      int input = fragment.input();
      if (fragment.isSingle()) {
        int[] targets = partition.successors(input);
        int[] weights = partition.weights(input);
        for (int i = 0; i < targets.length; i++) {
          problem.add(abstracted(targets[i]), weights[i]);
        }
        problem.endState(
            whole.origins()[input], partition.reward(input), partition.isLooping(input));
      } else {
        Inner inner = inners.get(next);
        int[] solved = results.get(next++);
        for (int exit = 0; exit < inner.exits().length; exit++) {
          problem.add(
              abstracted(inner.exits()[exit]),
              exit < inner.problem().wantedExits() ? solved[exit] : Circuit.ONE);
        }
        problem.endState(
            whole.origins()[input],
            inner.problem().rewards() == null ? Circuit.ZERO : solved[solved.length - 1],
            false);
      }
    }
    return problem.build(whole.exits(), whole.wantedExits(), whole.rewards() != null);
  }
}
