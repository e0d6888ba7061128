package dev.fragmc.internal.fragmenter;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.Problems;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.markov.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jgrapht.Graph;
import org.jgrapht.graph.SimpleDirectedGraph;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartitionCheckTest {
  private static int[] digits(String text) {
    return text.chars().map(digit -> digit - '0').toArray();
  }

  /** A fragment is written as its states, a slash, and its outputs, which count as bypassed. */
  @ParameterizedTest
  @CsvSource({
    "1:p 2:1-p;2:1;goal:1, 012/2, valid",
    "1:p 2:1-p;2:1;goal:1, 0/0 1/1 2/2, valid",
    "1:p 2:1-p;2:1;goal:1, 0/0 12/2, state 0 enters a fragment past its input",
    "1:p 2:1-p;2:1;goal:1, 01/1 2/2, 'state 0 leaves, but is no output'",
    "1:p 2:1-p;2:1;goal:1, 012/12, 'state 1 is an output, but stays'",
    "1:p 2:1-p;2:1;goal:1, 012/2 2/2, state 2 is in two fragments",
    "1:p 2:1-p;2:1;goal:1, 0/0 1/1, state 2 is not in the fragment",
    "1:1;0:p goal:1-p, 10/0, the initial state is not the input",
    "1:p goal:1-p;2:1;1:1, 0/0 12/2, can reach no exit"
  })
  void findsEachKindOfFault(String rows, String written, String expected) {
    Problem problem = Problems.of(rows.split(";", -1));
    List<Fragment> fragments = new ArrayList<>();
    int[] owners = new int[problem.states()];
    for (String fragment : written.split(" ", -1)) {
      String[] parts = fragment.split("/", -1);
      Arrays.stream(digits(parts[0])).forEach(state -> owners[state] = fragments.size());
      fragments.add(
          new Fragment(digits(parts[0]), new int[0], digits(parts[1]), digits(parts[1]), 0));
    }
    Partition partition =
        new Partition(problem, fragments, owners, new WorkingChain(problem).rows());
    String found = PartitionCheck.fault(partition, Monitor.silent()).orElse("valid");
    assertTrue(found.contains(expected), found);
  }

  @Property(seed = "1", tries = 100)
  void theViewBehavesAsACopyWould(@ForAll long seed) {
    Problems.until(RandomChain.of(seed, 12, false))
        .map(problem -> new WorkingChain(problem).rows())
        .ifPresent(PartitionCheckTest::compareWithCopy);
  }

  private static void compareWithCopy(List<Row> rows) {
    Graph<Integer, ChainGraph.Edge> copy = new SimpleDirectedGraph<>(null, null, false);
    for (int state = 0; state < rows.size(); state++) {
      copy.addVertex(state);
      for (int target : rows.get(state).targets()) {
        copy.addVertex(target);
        copy.addEdge(state, target, new ChainGraph.Edge(state, target));
      }
    }
    ChainGraph view = new ChainGraph(rows);
    assertEquals(copy.vertexSet(), view.vertexSet());
    assertEquals(copy.edgeSet(), view.edgeSet());
    for (int state : copy.vertexSet()) {
      assertEquals(copy.outgoingEdgesOf(state), view.outgoingEdgesOf(state));
      assertEquals(copy.incomingEdgesOf(state), view.incomingEdgesOf(state));
      assertEquals(copy.edgesOf(state), Set.copyOf(view.edgesOf(state)));
      for (int other = -1; other <= rows.size(); other++) {
        assertEquals(copy.getAllEdges(state, other), view.getAllEdges(state, other));
      }
    }
  }
}
