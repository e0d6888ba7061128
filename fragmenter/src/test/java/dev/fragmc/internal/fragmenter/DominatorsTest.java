package dev.fragmc.internal.fragmenter;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Dominators;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.graph.AsSubgraph;

/** The tree and what is read off it, against their definitions. */
class DominatorsTest {
  private static final Monitor MONITOR = Monitor.silent();

  private static Dominators treeOf(Matrix rows) {
    return new Dominators(rows, rows.transposed(), States.of(0), MONITOR);
  }

  /** The states that cannot be reached once this one is taken away. */
  private static Set<Integer> dominated(Problem problem, int head) {
    BitSet reached =
        problem
            .rows()
            .reachable(States.of(0), States.complement(States.of(head), problem.states()));
    return IntStream.range(0, problem.states())
        .filter(state -> state == head || !reached.get(state))
        .boxed()
        .collect(Collectors.toSet());
  }

  private static Set<Integer> targets(Problem problem, Set<Integer> part) {
    Matrix rows = problem.rows();
    return part.stream()
        .flatMap(
            state -> IntStream.range(rows.start(state), rows.end(state)).mapToObj(rows::target))
        .filter(target -> target < problem.states() && !part.contains(target))
        .collect(Collectors.toSet());
  }

  @Property(seed = "1", tries = 300)
  void aSubtreeHoldsWhatCannotBeReachedWithoutItsHead(@ForAll long seed) {
    Problem problem = FlowGraphs.random(seed);
    Dominators tree = treeOf(problem.rows());
    for (int head = 0; head < problem.states(); head++) {
      assertEquals(
          dominated(problem, head),
          IntStream.range(tree.position(head), tree.position(head) + tree.size(head))
              .mapToObj(tree::at)
              .collect(Collectors.toSet()));
    }
  }

  @Property(seed = "2", tries = 300)
  void targetsAreCountedOnceAndASequelIsTheOnlyWayOn(@ForAll long seed) {
    Problem problem = FlowGraphs.random(seed);
    Subtrees subtrees = new Subtrees(problem.rows(), treeOf(problem.rows()), MONITOR);
    for (int head = 0; head < problem.states(); head++) {
      Set<Integer> part = new HashSet<>(dominated(problem, head));
      assertEquals(targets(problem, part).size(), subtrees.targets(head));
      if (subtrees.sequel(head) != Dominators.NONE) {
        Set<Integer> after = dominated(problem, subtrees.sequel(head));
        part.removeAll(after);
        assertEquals(Set.of(subtrees.sequel(head)), targets(problem, part));
        part.remove(head);
        assertTrue(Collections.disjoint(part, targets(problem, after)));
      }
    }
  }

  @Property(seed = "3", tries = 200)
  void aLoopIsItsHeadsComponentWithinItsSubtree(@ForAll long seed) {
    Problem problem = FlowGraphs.random(seed);
    Loops loops = new Loops(problem.rows().transposed(), treeOf(problem.rows()), MONITOR);
    ChainGraph graph = new ChainGraph(new WorkingChain(problem).rows());
    for (int head = 0; head < problem.states(); head++) {
      Set<Integer> members = Arrays.stream(loops.members(head)).boxed().collect(Collectors.toSet());
      assertEquals(loops.size(head), members.size());
      assertTrue(
          new KosarajuStrongConnectivityInspector<>(
                  new AsSubgraph<>(graph, dominated(problem, head)))
              .stronglyConnectedSets()
              .contains(members));
    }
  }
}
