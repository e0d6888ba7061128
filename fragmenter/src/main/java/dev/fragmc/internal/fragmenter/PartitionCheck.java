package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.Set;
import org.jgrapht.Graphs;

/**
 * Checks a finished partition against Definition 6, and that restructuring has made no trap. It
 * shares nothing with the code that keeps those true while fragments grow.
 */
public final class PartitionCheck {
  private static final int NONE = -1;

  private final Partition partition;
  private final Problem problem;
  private final ChainGraph graph;
  private final Monitor monitor;
  private final int[] owners;
  private final BitSet outputs = new BitSet();

  private PartitionCheck(Partition partition, Monitor monitor) {
    this.partition = partition;
    this.monitor = monitor;
    problem = partition.problem();
    graph = new ChainGraph(partition.rows());
    owners = new int[partition.rows().size()];
    Arrays.fill(owners, NONE);
  }

  /** The first thing that is wrong with a partition, if anything is. */
  public static Optional<String> fault(Partition partition, Monitor monitor) {
    PartitionCheck check = new PartitionCheck(partition, monitor);
    return check.misplacedState().or(check::strayTransition).or(check::trap);
  }

  private Optional<String> misplacedState() {
    for (int index = 0; index < partition.fragments().size(); index++) {
      Fragment fragment = partition.fragments().get(index);
      for (int[] members : new int[][] {fragment.states(), fragment.auxiliary()}) {
        for (int state : members) {
          if (owners[state] != NONE) {
            return Optional.of("state " + state + " is in two fragments");
          }
          owners[state] = index;
        }
      }
      Arrays.stream(fragment.outputs()).forEach(outputs::set);
      Arrays.stream(fragment.auxiliary()).forEach(outputs::set);
    }
    for (int state = 0; state < problem.states(); state++) {
      if (owners[state] != partition.fragmentOf(state)) {
        return Optional.of("state " + state + " is not in the fragment that is noted for it");
      }
    }
    return partition.fragments().get(0).input() == 0
        ? Optional.empty()
        : Optional.of("the initial state is not the input of the first fragment");
  }

  /** A transition ends at an input or an exit exactly if it starts at an output. */
  private Optional<String> strayTransition() {
    for (int state : graph.vertexSet()) {
      if (state % 4096 == 0) {
        monitor.progress(state, owners.length);
      }
      for (ChainGraph.Edge edge : graph.outgoingEdgesOf(state)) {
        int target = edge.target();
        boolean leaves = isExit(target) || isInput(target);
        if (!leaves && owners[target] != owners[state]) {
          return Optional.of("state " + state + " enters a fragment past its input, at " + target);
        }
        if (leaves != outputs.get(state)) {
          return Optional.of(
              "state "
                  + state
                  + (leaves ? " leaves, but is no output" : " is an output, but stays"));
        }
      }
    }
    return Optional.empty();
  }

  private Optional<String> trap() {
    // Auxiliary states only lengthen paths, so it takes a bypass to make a trap.
    if (partition.fragments().stream().allMatch(fragment -> fragment.bypassed().length == 0)) {
      return Optional.empty();
    }
    for (Set<Integer> component : graph.components()) {
      monitor.check();
      int member = component.iterator().next();
      if (!isExit(member)
          && component.stream()
              .allMatch(state -> component.containsAll(Graphs.successorListOf(graph, state)))) {
        return Optional.of("state " + member + " can reach no exit");
      }
    }
    return Optional.empty();
  }

  private boolean isExit(int state) {
    return state >= problem.states() && state < problem.states() + problem.exits();
  }

  private boolean isInput(int state) {
    return state < problem.states() && partition.fragments().get(owners[state]).input() == state;
  }
}
