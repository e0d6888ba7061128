package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jgrapht.nio.Attribute;
import org.jgrapht.nio.AttributeType;
import org.jgrapht.nio.DefaultAttribute;
import org.jgrapht.nio.graphml.GraphMLExporter;
import org.jgrapht.nio.graphml.GraphMLExporter.AttributeCategory;

/** Writes the restructured chain of a partition as GraphML, for graph editors and libraries. */
public final class GraphMl {
  /** What the model calls the things in a partition. */
  public interface Labels {
    /** For one of the problem's own states, or an exit. */
    String state(int state);

    /** The values of the variables in one of the problem's own states. */
    String variables(int state);

    /** The id, such as f2, of the fragment with this index. */
    String fragment(int index);

    /** What the states of that fragment share. */
    String name(int index);
  }

  private final Partition partition;
  private final Problem problem;
  private final Labels labels;
  private final Monitor monitor;
  private final ChainGraph graph;
  private final int[] owners;
  private final int[] components;
  private final BitSet outputs = new BitSet();
  private final Map<Integer, String> weights = new HashMap<>();

  private GraphMl(Partition partition, Labels labels, Monitor monitor) {
    this.partition = partition;
    this.labels = labels;
    this.monitor = monitor;
    problem = partition.problem();
    graph = new ChainGraph(partition.rows());
    owners = Arrays.copyOf(partition.owners(), partition.rows().size());
    for (int index = 0; index < partition.fragments().size(); index++) {
      Fragment fragment = partition.fragments().get(index);
      for (int state : fragment.auxiliary()) {
        owners[state] = index;
      }
      Arrays.stream(fragment.outputs()).forEach(outputs::set);
    }
    components = new int[owners.length];
    int count = 0;
    for (Set<Integer> component : graph.components()) {
      for (int state : component) {
        components[state] = count;
      }
      count++;
    }
  }

  public static String text(Partition partition, Labels labels, Monitor monitor) {
    return new GraphMl(partition, labels, monitor).write();
  }

  private String write() {
    GraphMLExporter<Integer, ChainGraph.Edge> exporter = new GraphMLExporter<>(this::idOf);
    for (String key : List.of("role", "fragment", "name", "variables", "reward")) {
      exporter.registerAttribute(key, AttributeCategory.NODE, AttributeType.STRING);
    }
    exporter.registerAttribute("looping", AttributeCategory.NODE, AttributeType.BOOLEAN);
    exporter.registerAttribute("component", AttributeCategory.NODE, AttributeType.INT);
    exporter.registerAttribute("formula", AttributeCategory.EDGE, AttributeType.STRING);
    exporter.setVertexAttributeProvider(this::attributesOf);
    exporter.setEdgeAttributeProvider(edge -> Map.of("formula", text(weightOf(edge))));
    StringWriter out = new StringWriter();
    exporter.exportGraph(graph, out);
    return out.toString();
  }

  private boolean isAuxiliary(int state) {
    return state >= problem.states() + problem.exits();
  }

  private String idOf(int state) {
    return isAuxiliary(state)
        ? "aux" + (state - problem.states() - problem.exits() + 1)
        : labels.state(state);
  }

  private Map<String, Attribute> attributesOf(int state) {
    monitor.check();
    Map<String, Attribute> attributes = new HashMap<>();
    attributes.put("component", DefaultAttribute.createAttribute(components[state]));
    if (state >= problem.states() && !isAuxiliary(state)) {
      attributes.put("role", text("exit"));
      return attributes;
    }
    attributes.put("role", text(roleOf(state)));
    attributes.put("fragment", text(labels.fragment(owners[state])));
    attributes.put("name", text(labels.name(owners[state])));
    if (state < problem.states()) {
      attributes.put("variables", text(labels.variables(state)));
      attributes.put("reward", text(formula(partition.reward(state))));
      attributes.put("looping", DefaultAttribute.createAttribute(partition.isLooping(state)));
    }
    return attributes;
  }

  private String roleOf(int state) {
    Fragment fragment = partition.fragments().get(owners[state]);
    if (isAuxiliary(state)) {
      return "auxiliary";
    }
    if (fragment.input() == state) {
      return fragment.isSingle() ? "single" : "input";
    }
    return outputs.get(state) ? "output" : "inner";
  }

  private String weightOf(ChainGraph.Edge edge) {
    monitor.check();
    Row row = partition.rows().get(edge.source());
    return formula(row.weights()[IntArrayList.wrap(row.targets()).indexOf(edge.target())]);
  }

  /** A formula that is too long to write out in one piece is cut short, and says so. */
  private String formula(int node) {
    return weights.computeIfAbsent(
        node,
        key ->
            EquationWriter.inline(new Program(problem.circuit(), node), 1_000)
                .map(texts -> texts.get(0))
                .orElseGet(() -> EquationWriter.describe(problem.circuit(), node)));
  }

  private static Attribute text(String value) {
    return DefaultAttribute.createAttribute(value);
  }
}
