package dev.fragmc.internal.markov;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.HashSet;
import java.util.List;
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
  private final Matrix.Builder builder = new Matrix.Builder(new Circuit(List.of(), true));

  @Property(seed = "1")
  void agreesWithKosaraju(@ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int states) {
    Random random = new Random(seed);
    Matrix.Builder rows = new Matrix.Builder(new Circuit(List.of(), true));
    Graph<Integer, DefaultEdge> graph = new DefaultDirectedGraph<>(DefaultEdge.class);
    IntStream.range(0, states).forEach(graph::addVertex);
    for (int state = 0; state < states; state++) {
      for (int target : random.ints(random.nextInt(4), 0, states).toArray()) {
        rows.add(target, Circuit.ONE);
        graph.addEdge(state, target);
      }
      rows.endRow();
    }
    Components components = new Components(rows.build());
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
    for (int state = 0; state < 1_000_000; state++) {
      builder.add((state + 1) % 1_000_000, Circuit.ONE);
      builder.endRow();
    }
    assertEquals(1, new Components(builder.build()).count());
  }
}
