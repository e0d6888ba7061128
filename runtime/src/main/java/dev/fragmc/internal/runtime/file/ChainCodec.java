package dev.fragmc.internal.runtime.file;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.Outcomes;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Point;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The "evaluation" field: the valid region and the chain, over one list of nodes. A node is a
 * parameter's name, a number (after ~ if rounded), or an operator with two earlier nodes, as "* 3
 * 7".
 */
final class ChainCodec {
  /** What the field holds. */
  record Decoded(List<Requirement> requirements, @Nullable LabelledChain chain) {}

  private ChainCodec() {}

  static String encode(Constant constant) {
    return (constant.exact() ? "" : "~") + constant.value();
  }

  /** A constant whose error is given apart from its text; NaN stands for one that is not stated. */
  static Constant decodeConstant(String text, double error) {
    if (!text.startsWith("~")) {
      return Constant.of(Rational.parse(text));
    }
    Fields.require(!(error < 0), "an error bound is negative");
    Rational value = Rational.parse(text.substring(1));
    return error == 0
        ? Constant.adjusted(value)
        : Constant.rounded(value, Double.isNaN(error) ? Constant.UNSTATED_ERROR : error);
  }

  /** A constant's error, if it is one that is written after ~. */
  static @Nullable Object encodeError(Constant constant) {
    return constant.exact() ? null : Json.number(Math.min(Double.MAX_VALUE, constant.error()));
  }

  static Map<String, Object> encode(Document document) {
    LabelledChain model = document.chain();
    BitSet roots = new BitSet();
    document.requirements().forEach(requirement -> roots.set(requirement.node()));
    for (int[] nodes : model == null ? List.<int[]>of() : nodeLists(model)) {
      for (int node : nodes) {
        roots.set(Math.max(node, 0));
      }
    }
    Program program = new Program(document.circuit(), roots.stream().toArray());
    int[] stepOf = new int[roots.length()];
    List<String> nodes = new ArrayList<>(program.size());
    Map<String, Object> errors = new LinkedHashMap<>();
    for (int step = 0; step < program.size(); step++) {
      stepOf[program.origin(step)] = step;
      if (program.isConstant(step) && !program.constant(step).exact()) {
        errors.put(String.valueOf(step), requireNonNull(encodeError(program.constant(step))));
      }

      nodes.add(
          program.isConstant(step)
              ? encode(program.constant(step))
              : program.isParameter(step)
                  ? program.parameters().get(program.left(step))
                  : program.op(step).symbol()
                      + " "
                      + program.left(step)
                      + " "
                      + program.right(step));
    }
    List<Object> requirements = new ArrayList<>();
    for (Requirement requirement : document.requirements()) {
      requirements.add(
          Json.object(
              "kind",
              Fields.spelling(requirement.kind()),
              "node",
              stepOf[requirement.node()],
              "origin",
              requirement.origin(),
              "line",
              requirement.line().get()));
    }
    return Json.object(
        "nodes",
        nodes,
        "errors",
        errors.isEmpty() ? null : errors,
        "requirements",
        requirements,
        "chain",
        model == null ? null : encode(model, stepOf));
  }

  private static List<int[]> nodeLists(LabelledChain model) {
    List<int[]> lists = new ArrayList<>(List.of(model.chain().matrix().weights()));
    for (Column column : model.columns()) {
      if (column.outcomes() != null) {
        lists.addAll(column.outcomes().nodeLists());
      }
      lists.add(
          column instanceof Column.Table table
              ? table.nodes()
              : column instanceof Column.Uniform uniform ? new int[] {uniform.node()} : new int[0]);
    }
    return lists;
  }

  private static Map<String, Object> encode(LabelledChain model, int[] stepOf) {
    Matrix matrix = model.chain().matrix();
    int[] lengths = new int[matrix.rows()];
    Arrays.setAll(lengths, row -> matrix.end(row) - matrix.start(row));
    int[] targets = new int[matrix.entries()];
    Arrays.setAll(targets, matrix::target);
    List<Object> columns = new ArrayList<>();
    for (Column column : model.columns()) {
      columns.add(
          column instanceof Column.Table table
              ? Json.object(
                  "nodes",
                  renumbered(table.nodes(), stepOf),
                  "fault",
                  table.fault().isEmpty() ? null : table.fault(),
                  "outcomes",
                  encode(table.outcomes(), stepOf))
              : column instanceof Column.Subset subset
                  ? Json.object("states", IntArrayList.wrap(subset.members().stream().toArray()))
                  : Json.object("node", stepOf[column.at(0)]));
    }
    return Json.object(
        "row_lengths",
        IntArrayList.wrap(lengths),
        "targets",
        IntArrayList.wrap(targets),
        "weights",
        renumbered(matrix.weights(), stepOf),
        "initial",
        IntArrayList.wrap(model.initial().stream().toArray()),
        "columns",
        columns);
  }

  private static @Nullable Object encode(@Nullable Outcomes outcomes, int[] stepOf) {
    return outcomes == null
        ? null
        : Json.object(
            "own", renumbered(outcomes.own(), stepOf),
            "starts", IntArrayList.wrap(outcomes.starts()),
            "targets", IntArrayList.wrap(outcomes.targets()),
            "weights", renumbered(outcomes.weights(), stepOf),
            "rewards", renumbered(outcomes.rewards(), stepOf));
  }

  private static Outcomes decodeOutcomes(Fields json, int states, IntUnaryOperator node) {
    Outcomes read =
        new Outcomes(
            json.wholes("own"),
            json.wholes("starts"),
            json.wholes("targets"),
            json.wholes("weights"),
            json.wholes("rewards"));
    int[] starts = read.starts();
    Fields.require(
        read.own().length == states
            && starts.length == states + 1
            && starts[0] == 0
            && IntStream.range(0, states).allMatch(state -> starts[state] <= starts[state + 1])
            && Stream.of(read.targets(), read.weights(), read.rewards())
                .allMatch(list -> list.length == starts[states]),
        "the lists of a column's outcomes do not fit each other");
    states(read.targets(), states);
    return read.withNodes(indices -> Arrays.stream(indices).map(node).toArray());
  }

  private static IntArrayList renumbered(int[] nodes, int[] stepOf) {
    int[] steps = new int[nodes.length];
    for (int i = 0; i < steps.length; i++) {
      steps[i] = Column.isNode(nodes[i]) ? stepOf[nodes[i]] : nodes[i];
    }
    return IntArrayList.wrap(steps);
  }

  static Decoded decode(Fields json, Circuit circuit, boolean continuous) {
    Map<String, Integer> parameters = Point.indices(circuit.parameters());
    IntArrayList nodes = new IntArrayList();
    IntUnaryOperator node =
        index -> {
          Fields.require(index >= 0 && index < nodes.size(), "a node is used before it is defined");
          return nodes.getInt(index);
        };
    Fields errors = json.has("errors") ? json.object("errors") : new Fields(Map.of());
    for (String text : json.texts("nodes")) {
      String[] words = text.split(" ", -1);
      if (words.length == 3 && words[0].length() == 1 && "+-*/".contains(words[0])) {
        Op op = Op.ofSymbol(text.charAt(0));
        int left = node.applyAsInt(Integer.parseInt(words[1]));
        int right = node.applyAsInt(Integer.parseInt(words[2]));
        int first = circuit.size();
        nodes.add(op == Op.DIVIDE ? circuit.quotient(left, right) : circuit.apply(op, left, right));
        // Nodes that the file keeps apart may belong to different properties.
        circuit.setAside(first);
      } else {
        nodes.add(
            parameters.containsKey(text)
                ? circuit.parameter(parameters.get(text))
                : circuit.constant(
                    decodeConstant(text, errors.number(String.valueOf(nodes.size()), Double.NaN))));
      }
    }
    List<Requirement> requirements = new ArrayList<>();
    for (Fields requirement : json.objects("requirements")) {
      String line = requirement.text("line", "");
      requirements.add(
          new Requirement(
              requirement.choice("kind", Requirement.Kind.class),
              node.applyAsInt(requirement.whole("node")),
              requirement.text("origin"),
              () -> line));
    }
    return new Decoded(
        requirements,
        json.has("chain") ? decodeChain(json.object("chain"), circuit, node, continuous) : null);
  }

  private static LabelledChain decodeChain(
      Fields json, Circuit circuit, IntUnaryOperator node, boolean continuous) {
    int[] lengths = json.wholes("row_lengths");
    int[] targets = json.wholes("targets");
    int[] weights = json.wholes("weights");
    Fields.require(
        Arrays.stream(lengths).allMatch(length -> length > 0)
            && Arrays.stream(lengths).asLongStream().sum() == targets.length
            && targets.length == weights.length,
        "the chain's lists do not fit each other");
    states(targets, lengths.length);
    Matrix.Builder matrix = new Matrix.Builder(circuit);
    int entry = 0;
    for (int length : lengths) {
      for (int end = entry + length; entry < end; entry++) {
        Fields.require(
            !circuit.isZero(node.applyAsInt(weights[entry])), "a transition has weight 0");
        matrix.add(targets[entry], node.applyAsInt(weights[entry]));
      }
      matrix.endRow();
    }
    List<Column> columns = new ArrayList<>();
    for (Fields column : json.objects("columns")) {
      if (column.has("nodes")) {
        Fields.require(
            column.wholes("nodes").length == lengths.length,
            "a column does not have a node for each state");
        columns.add(
            new Column.Table(
                Arrays.stream(column.wholes("nodes"))
                    .map(
                        index ->
                            index == Infinities.POSITIVE
                                    || index == Infinities.NEGATIVE
                                    || index == Column.UNDEFINED
                                ? index
                                : node.applyAsInt(index))
                    .toArray(),
                column.text("fault", ""),
                column.has("outcomes")
                    ? decodeOutcomes(column.object("outcomes"), lengths.length, node)
                    : null));
      } else {
        columns.add(
            column.has("states")
                ? new Column.Subset(states(column.wholes("states"), lengths.length))
                : new Column.Uniform(node.applyAsInt(column.whole("node"))));
      }
    }
    BitSet initial = states(json.wholes("initial"), lengths.length);
    Fields.require(!initial.isEmpty(), "the chain has no initial state");
    return new LabelledChain(circuit, new Chain(matrix.build(), continuous), initial, columns);
  }

  private static BitSet states(int[] members, int count) {
    Fields.require(
        Arrays.stream(members).allMatch(state -> state >= 0 && state < count),
        "a state is not in the chain");
    return States.of(members);
  }
}
