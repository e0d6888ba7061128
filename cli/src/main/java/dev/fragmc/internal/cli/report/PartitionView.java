package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.abstraction.AbstractModel;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.checker.BuiltModel;
import dev.fragmc.internal.checker.Partitioning;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.fragmenter.Fragment;
import dev.fragmc.internal.fragmenter.GraphMl;
import dev.fragmc.internal.fragmenter.Partition;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.pictures.Diagram;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Shows a partition as a table or a diagram, with the names that the equations use. */
public final class PartitionView {
  private static final int MAX_LINE = 30;
  private static final String LOOP = "\u21ba";
  private static final int MAX_VARIABLES_SHOWN = 4;

  private final Partitioning partitioning;
  private final Partition partition;
  private final Problem problem;
  private final IntFunction<List<String>> describer;
  private final AbstractModel model;
  private final boolean continuous;

  /**
   * Under a nested path formula, several states stand for one of the model. This counts the earlier
   * ones.
   */
  private final int[] copies;

  private final List<String> names = new ArrayList<>();

  public PartitionView(Partitioning partitioning, BuiltModel built) {
    this.partitioning = partitioning;
    partition = partitioning.partition();
    problem = partition.problem();
    describer = built.describer(problem.origins());
    model = new AbstractModel(partition);
    continuous = built.size().continuous();
    copies = new int[problem.states()];
    Int2IntOpenHashMap seen = new Int2IntOpenHashMap();
    Arrays.setAll(copies, state -> seen.addTo(problem.origins()[state], 1));
    int id = 0;
    for (Fragment fragment : partition.fragments()) {
      names.add(fragment.isSingle() ? stateName(fragment.input()) : "f" + ++id);
    }
    names.addAll(List.of("goal", "miss"));
  }

  public int states() {
    return problem.states();
  }

  public String table() {
    Table table =
        new Table("fragment", "states", "outputs", "auxiliary", "name", "leads to", "input state");
    int singles = 0;
    for (int i = 0; i < partition.fragments().size(); i++) {
      Fragment fragment = partition.fragments().get(i);
      singles += fragment.isSingle() ? 1 : 0;
      table.add(
          names.get(i),
          fragment.states().length,
          fragment.outputs().length,
          fragment.auxiliary().length,
          partitioning.names().get(i),
          Words.some(successors(fragment).stream().map(names::get).toList()),
          Words.abridged(
              String.join(", ", describer.apply(problem.origins()[fragment.input()])), 80));
    }
    return "  "
        + setting()
        + ": "
        + Words.count(problem.states(), "state")
        + " in "
        + Words.count(partition.fragments().size() - singles, "fragment")
        + " and "
        + Words.count(singles, "single state")
        + ", after "
        + Words.count(
            partition.fragments().stream().mapToLong(Fragment::restructurings).sum(),
            "restructuring")
        + "\n"
        + (partitioning.pays()
            ? ""
            : "  these do not pay, so check solves the model whole unless --partitioner asks for"
                + " them\n")
        + table.text("    ");
  }

  private String setting() {
    return CheckReport.setting(partitioning.cut().method().spelling(), partitioning.cut().alpha());
  }

  public String graphMl(Monitor monitor) {
    return GraphMl.text(
        partition,
        new GraphMl.Labels() {
          @Override
          public String state(int state) {
            return state < problem.states() ? stateName(state) : names.get(model.abstracted(state));
          }

          @Override
          public String variables(int state) {
            return String.join(", ", describer.apply(problem.origins()[state]));
          }

          @Override
          public String fragment(int index) {
            return names.get(index);
          }

          @Override
          public String name(int index) {
            return partitioning.names().get(index);
          }
        },
        monitor);
  }

  /** A fragment's id, and its name if it has one. */
  private List<String> title(int index) {
    String name = partitioning.names().get(index);
    return name.isEmpty() ? List.of(names.get(index)) : List.of(names.get(index), name);
  }

  public Diagram diagram(String title) {
    List<String> notes =
        continuous
            ? List.of("A state is left along each edge in proportion to its rate.")
            : IntStream.range(0, problem.states()).anyMatch(partition::isLooping)
                ? List.of(LOOP + " marks a state with a self-loop.")
                : List.of();
    return new Diagram(title + ", " + setting(), notes, List.of(chainPanel(), abstractPanel()));
  }

  private Diagram.Panel chainPanel() {
    List<Diagram.Node> nodes = new ArrayList<>();
    List<Diagram.Edge> edges = new ArrayList<>();
    for (int i = 0; i < partition.fragments().size(); i++) {
      Fragment fragment = partition.fragments().get(i);
      String box = fragment.isSingle() ? "" : String.join(": ", title(i));
      for (int state : fragment.states()) {
        Diagram.Look look =
            fragment.isSingle()
                ? Diagram.Look.SINGLE
                : state == fragment.input()
                    ? Diagram.Look.INPUT
                    : IntArrayList.wrap(fragment.outputs()).contains(state)
                        ? Diagram.Look.OUTPUT
                        : Diagram.Look.INNER;
        nodes.add(new Diagram.Node(state, lines(state), look, box));
        addEdges(state, i, edges);
      }
      for (int state : fragment.auxiliary()) {
        nodes.add(new Diagram.Node(state, List.of(), Diagram.Look.AUXILIARY, box));
        addEdges(state, i, edges);
      }
    }
    addExits(problem.states(), nodes);
    return new Diagram.Panel("The restructured chain", nodes, edges);
  }

  private void addEdges(int state, int fragment, List<Diagram.Edge> edges) {
    int[] targets = partition.successors(state);
    for (int i = 0; i < targets.length; i++) {
      String weight =
          partition.weights(state)[i] == Circuit.ONE && !partition.isLooping(state)
              ? ""
              : EquationWriter.inOneLine(
                  problem.circuit(), partition.weights(state)[i], Integer.MAX_VALUE);
      boolean within =
          targets[i] < problem.states() && partition.fragmentOf(targets[i]) == fragment;
      edges.add(
          new Diagram.Edge(
              state,
              targets[i],
              weight,
              within && targets[i] < state,
              problem.exits() > 1 && targets[i] == problem.states() + 1));
    }
  }

  private Diagram.Panel abstractPanel() {
    List<Diagram.Node> nodes = new ArrayList<>();
    List<Diagram.Edge> edges = new ArrayList<>();
    int count = partition.fragments().size();
    for (int i = 0; i < count; i++) {
      Fragment fragment = partition.fragments().get(i);
      nodes.add(
          new Diagram.Node(
              i, title(i), fragment.isSingle() ? Diagram.Look.SINGLE : Diagram.Look.FRAGMENT, ""));
      List<Integer> targets = successors(fragment);
      for (int target : targets) {
        edges.add(
            new Diagram.Edge(
                i,
                target,
                fragment.isSingle() || targets.size() == 1 || target == count + 1
                    ? ""
                    : names.get(i) + "_to_" + names.get(target),
                target < i,
                target == count + 1));
      }
    }
    addExits(count, nodes);
    return new Diagram.Panel("The abstract model", nodes, edges);
  }

  private void addExits(int first, List<Diagram.Node> nodes) {
    for (int exit = 0; exit < problem.exits(); exit++) {
      nodes.add(
          new Diagram.Node(
              first + exit,
              List.of(names.get(partition.fragments().size() + exit)),
              Diagram.Look.EXIT,
              ""));
    }
  }

  private List<Integer> successors(Fragment fragment) {
    SortedSet<Integer> successors = new TreeSet<>();
    for (int state : fragment.states()) {
      for (int target : partition.successors(state)) {
        successors.add(model.abstracted(partition.pastAuxiliary(target)));
      }
    }
    successors.remove(partition.fragmentOf(fragment.input()));
    return List.copyOf(successors);
  }

  /** A state's name, over its variables where there are few. */
  private List<String> lines(int state) {
    List<String> values = describer.apply(problem.origins()[state]);
    List<String> lines =
        new ArrayList<>(
            List.of(
                stateName(state)
                    + (state == 0 ? " (start)" : "")
                    + (partition.isLooping(state) && !continuous ? " " + LOOP : "")));
    for (int from = 0; values.size() <= MAX_VARIABLES_SHOWN && from < values.size(); from += 2) {
      List<String> two = values.subList(from, Math.min(values.size(), from + 2));
      String joined = String.join(" ", two);
      lines.addAll(joined.length() <= MAX_LINE ? List.of(joined) : two);
    }
    return lines;
  }

  private String stateName(int state) {
    return "s" + problem.origins()[state] + (copies[state] == 0 ? "" : "." + (copies[state] + 1));
  }
}
