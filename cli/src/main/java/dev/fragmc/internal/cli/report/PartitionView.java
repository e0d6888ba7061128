package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.abstraction.AbstractModel;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.checker.BuiltModel;
import dev.fragmc.internal.checker.Partitioning;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.fragmenter.Fragment;
import dev.fragmc.internal.fragmenter.Partition;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.pictures.Diagram;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** Shows a partition as a table or a diagram, with the names that the equations use. */
public final class PartitionView {
  private static final int MAX_EDGE_LABEL = 16;
  private static final int MAX_VARIABLES_SHOWN = 4;

  private final Partitioning partitioning;
  private final Partition partition;
  private final Problem problem;
  private final IntFunction<List<String>> describer;
  private final AbstractModel model;
  private final List<String> names = new ArrayList<>();

  public PartitionView(Partitioning partitioning, BuiltModel built) {
    this.partitioning = partitioning;
    partition = partitioning.partition();
    problem = partition.problem();
    describer = built.describer(problem.origins());
    model = new AbstractModel(partition);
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
        new Table("fragment", "states", "outputs", "auxiliary", "leads to", "input state");
    int singles = 0;
    for (int i = 0; i < partition.fragments().size(); i++) {
      Fragment fragment = partition.fragments().get(i);
      singles += fragment.isSingle() ? 1 : 0;
      table.add(
          names.get(i),
          fragment.states().length,
          fragment.outputs().length,
          fragment.auxiliary().length,
          Words.some(successors(fragment).stream().map(names::get).toList()),
          Words.abridged(
              String.join(", ", describer.apply(problem.origins()[fragment.input()])), 80));
    }
    return "  alpha "
        + partitioning.alpha()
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
        + table.text("    ");
  }

  public Diagram diagram(String title) {
    return new Diagram(
        title + ", alpha " + partitioning.alpha(), List.of(chainPanel(), abstractPanel()));
  }

  private Diagram.Panel chainPanel() {
    List<Diagram.Node> nodes = new ArrayList<>();
    List<Diagram.Edge> edges = new ArrayList<>();
    for (int i = 0; i < partition.fragments().size(); i++) {
      Fragment fragment = partition.fragments().get(i);
      for (int state : fragment.states()) {
        Diagram.Look look =
            fragment.isSingle()
                ? Diagram.Look.SINGLE
                : state == fragment.input()
                    ? Diagram.Look.INPUT
                    : IntArrayList.wrap(fragment.outputs()).contains(state)
                        ? Diagram.Look.OUTPUT
                        : Diagram.Look.INNER;
        nodes.add(
            new Diagram.Node(state, lines(state), look, fragment.isSingle() ? "" : names.get(i)));
        addEdges(state, i, edges);
      }
      for (int state : fragment.auxiliary()) {
        nodes.add(new Diagram.Node(state, List.of(), Diagram.Look.AUXILIARY, names.get(i)));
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
          partition.weights(state)[i] == Circuit.ONE
              ? ""
              : EquationWriter.describe(problem.circuit(), partition.weights(state)[i]);
      boolean within =
          targets[i] < problem.states() && partition.fragmentOf(targets[i]) == fragment;
      edges.add(
          new Diagram.Edge(
              state,
              targets[i],
              Words.abridged(weight, MAX_EDGE_LABEL),
              within && targets[i] < state,
              targets[i] == problem.states() + 1));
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
              i,
              List.of(names.get(i)),
              fragment.isSingle() ? Diagram.Look.SINGLE : Diagram.Look.FRAGMENT,
              ""));
      List<Integer> targets = successors(fragment);
      for (int target : targets) {
        edges.add(
            new Diagram.Edge(
                i,
                target,
                fragment.isSingle() || targets.size() == 1 || target == count + 1
                    ? ""
                    : names.get(i) + "_to_" + names.get(target),
                false,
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
    return Arrays.stream(model.inner(fragment).exits())
        .mapToObj(model::abstracted)
        .sorted()
        .toList();
  }

  /** A state's name, over its variables where there are few. */
  private List<String> lines(int state) {
    List<String> values = describer.apply(problem.origins()[state]);
    List<String> lines =
        new ArrayList<>(
            List.of(
                stateName(state)
                    + (state == 0 ? " (start)" : "")
                    + (partition.isLooping(state) ? " \u21ba" : "")));
    for (int from = 0; values.size() <= MAX_VARIABLES_SHOWN && from < values.size(); from += 2) {
      lines.add(
          Words.abridged(
              String.join(" ", values.subList(from, Math.min(values.size(), from + 2))), 30));
    }
    return lines;
  }

  private String stateName(int state) {
    return "s" + problem.origins()[state];
  }
}
