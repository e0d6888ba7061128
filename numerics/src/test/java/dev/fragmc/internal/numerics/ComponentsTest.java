package dev.fragmc.internal.numerics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.junit.jupiter.api.Test;

class ComponentsTest {

  @Property(seed = "1")
  void agreesWithKosaraju(@ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int states) {
    Random random = new Random(seed);
    int[] starts = new int[states + 1];
    IntArrayList targets = new IntArrayList();
    Graph<Integer, DefaultEdge> graph = new DefaultDirectedGraph<>(DefaultEdge.class);
    IntStream.range(0, states).forEach(graph::addVertex);
    for (int state = 0; state < states; state++) {
      for (int target : random.ints(random.nextInt(4), 0, states).toArray()) {
        targets.add(target);
        graph.addEdge(state, target);
      }
      starts[state + 1] = targets.size();
    }
    Components components = new Components(new SparsePattern(states, starts, targets.toIntArray()));
    Set<Set<Integer>> found = new HashSet<>();
    for (int index = 0; index < components.count(); index++) {
      found.add(
          new IntOpenHashSet(components.members(index))
              .intStream()
              .boxed()
              .collect(Collectors.toSet()));
    }
    assertEquals(
        new HashSet<>(new KosarajuStrongConnectivityInspector<>(graph).stronglyConnectedSets()),
        found);
    graph
        .edgeSet()
        .forEach(
            edge ->
                assertTrue(
                    components.of(graph.getEdgeSource(edge))
                        >= components.of(graph.getEdgeTarget(edge))));
  }

  @Test
  void aRingOfAMillionStatesNeedsNoStack() {
    int[] starts = IntStream.rangeClosed(0, 1_000_000).toArray();
    int[] targets = Arrays.stream(starts).map(state -> (state + 1) % 1_000_000).toArray();
    assertEquals(1, new Components(new SparsePattern(1_000_000, starts, targets)).count());
  }
}
