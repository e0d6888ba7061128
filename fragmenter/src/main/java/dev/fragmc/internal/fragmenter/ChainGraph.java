package dev.fragmc.internal.fragmenter;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntSets;
import it.unimi.dsi.fastutil.objects.ObjectArraySet;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jgrapht.GraphType;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.graph.AbstractGraph;
import org.jgrapht.graph.DefaultGraphType;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a chain as a read-only graph for JGraphT. Vertices and edges are made as they are
 * asked for. All that it ever stores is an index of predecessors, once a search goes backwards.
 */
final class ChainGraph extends AbstractGraph<Integer, ChainGraph.Edge> {
  /** A transition. A row has each target once, and never its own state. */
  record Edge(int source, int target) {}

  /** The sources of the edges into {@code state} lie from {@code starts[state]} to the next. */
  private record Predecessors(int[] starts, int[] sources) {}

  private final List<Row> rows;
  private @Nullable Predecessors predecessors;

  ChainGraph(List<Row> rows) {
    this.rows = rows;
  }

  /** The strongly connected components. Unlike Gabow's search, this one does not recurse. */
  List<Set<Integer>> components() {
    return new KosarajuStrongConnectivityInspector<>(this).stronglyConnectedSets();
  }

  @Override
  public Set<Integer> vertexSet() {
    return IntSets.fromTo(0, rows.size());
  }

  @Override
  public boolean containsVertex(@Nullable Integer state) {
    return state != null && state >= 0 && state < rows.size();
  }

  @Override
  public Set<Edge> edgeSet() {
    return view(
        rows.stream().mapToInt(row -> row.targets().length).sum(),
        () -> IntStream.range(0, rows.size()).boxed().flatMap(this::leaving));
  }

  @Override
  public boolean containsEdge(@Nullable Edge edge) {
    return edge != null && getEdge(edge.source(), edge.target()) != null;
  }

  @Override
  public @Nullable Edge getEdge(Integer source, Integer target) {
    return containsVertex(source)
            && IntArrayList.wrap(rows.get(source).targets()).contains((int) target)
        ? new Edge(source, target)
        : null;
  }

  @Override
  public @Nullable Set<Edge> getAllEdges(Integer source, Integer target) {
    Edge edge = getEdge(source, target);
    return edge != null
        ? Set.of(edge)
        : containsVertex(source) && containsVertex(target) ? Set.of() : null;
  }

  @Override
  public Set<Edge> outgoingEdgesOf(Integer state) {
    assertVertexExist(state);
    int[] targets = rows.get(state).targets();
    Edge[] edges = new Edge[targets.length];
    for (int i = 0; i < edges.length; i++) {
      edges[i] = new Edge(state, targets[i]);
    }
    return new ObjectArraySet<>(edges);
  }

  @Override
  public Set<Edge> incomingEdgesOf(Integer state) {
    return view(inDegreeOf(state), () -> entering(state));
  }

  @Override
  public Set<Edge> edgesOf(Integer state) {
    return view(degreeOf(state), () -> Stream.concat(entering(state), leaving(state)));
  }

  @Override
  public int outDegreeOf(Integer state) {
    assertVertexExist(state);
    return rows.get(state).targets().length;
  }

  @Override
  public int inDegreeOf(Integer state) {
    assertVertexExist(state);
    return predecessors().starts()[state + 1] - predecessors().starts()[state];
  }

  @Override
  public int degreeOf(Integer state) {
    return inDegreeOf(state) + outDegreeOf(state);
  }

  @Override
  public Integer getEdgeSource(Edge edge) {
    return edge.source();
  }

  @Override
  public Integer getEdgeTarget(Edge edge) {
    return edge.target();
  }

  @Override
  public double getEdgeWeight(Edge edge) {
    return DEFAULT_EDGE_WEIGHT;
  }

  @Override
  public GraphType getType() {
    return DefaultGraphType.directedSimple().asUnmodifiable();
  }

  private Stream<Edge> leaving(int state) {
    return Arrays.stream(rows.get(state).targets()).mapToObj(target -> new Edge(state, target));
  }

  private Stream<Edge> entering(int state) {
    Predecessors index = predecessors();
    return Arrays.stream(index.sources(), index.starts()[state], index.starts()[state + 1])
        .mapToObj(source -> new Edge(source, state));
  }

  private Predecessors predecessors() {
    if (predecessors == null) {
      int[] starts = new int[rows.size() + 1];
      for (Row row : rows) {
        for (int target : row.targets()) {
          starts[target]++;
        }
      }
      Arrays.parallelPrefix(starts, Integer::sum);
      int[] sources = new int[starts[rows.size()]];
      for (int state = 0; state < rows.size(); state++) {
        for (int target : rows.get(state).targets()) {
          sources[--starts[target]] = state;
        }
      }
      predecessors = new Predecessors(starts, sources);
    }
    return predecessors;
  }

  private static Set<Edge> view(int size, Supplier<Stream<Edge>> edges) {
    return new AbstractSet<>() {
      @Override
      public Iterator<Edge> iterator() {
        return edges.get().iterator();
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  @Override
  public @Nullable Supplier<Integer> getVertexSupplier() {
    return null;
  }

  @Override
  public @Nullable Supplier<Edge> getEdgeSupplier() {
    return null;
  }

  @Override
  public Integer addVertex() {
    throw readOnly();
  }

  @Override
  public boolean addVertex(Integer state) {
    throw readOnly();
  }

  @Override
  public Edge addEdge(Integer source, Integer target) {
    throw readOnly();
  }

  @Override
  public boolean addEdge(Integer source, Integer target, Edge edge) {
    throw readOnly();
  }

  @Override
  public boolean removeVertex(Integer state) {
    throw readOnly();
  }

  @Override
  public Edge removeEdge(Integer source, Integer target) {
    throw readOnly();
  }

  @Override
  public boolean removeEdge(Edge edge) {
    throw readOnly();
  }

  @Override
  public void setEdgeWeight(Edge edge, double weight) {
    throw readOnly();
  }

  private static UnsupportedOperationException readOnly() {
    return new UnsupportedOperationException("the view of a chain is read-only");
  }
}
