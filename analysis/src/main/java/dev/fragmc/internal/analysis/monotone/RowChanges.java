package dev.fragmc.internal.analysis.monotone;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntMaps;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How the equations of a core's states change with a variable, as nodes of a circuit.
 *
 * <p>A state's part in a derivative is its visits times {@code r' + sum of w'(j) (x(j) - x(i))}.
 * Its equation may first be divided by any positive v, which gives other terms with the same sum.
 */
final class RowChanges {
  private static final long NANOS_PER_NODE = 150;

  /** In a row that is no longer, each weight is tried as v. */
  private static final int SHORT_ROW = 4;

  /**
   * The terms for one v, times its square. They are indices of {@link #nodes()}.
   *
   * @param own the term that no value is a factor of
   * @param scale the derivative of v, which is a factor of an average less the state's reward
   * @param weights the factor of the rise along each of the state's entries
   * @param balanced whether those sum to 0, so that the rises may start at any state
   */
  record Terms(int own, int scale, int[] weights, boolean balanced) {}

  /** The ways to write a state's part in the derivative by one variable. */
  record Change(int variable, List<Terms> ways) {}

  private final Circuit circuit;
  private final Core core;
  private final int[] labels;
  private final BitSet variables;
  private final Meter meter;
  private final IntArrayList nodes;

  /** For each node so far, its derivatives that are not 0. */
  private final List<Int2IntMap> slopes = new ArrayList<>();

  private final Map<IntArrayList, List<Change>> byRow = new HashMap<>();

  RowChanges(Circuit circuit, Core core, int[] labels, BitSet variables, Meter meter) {
    this.circuit = circuit;
    this.core = core;
    this.labels = labels;
    this.variables = variables;
    this.meter = meter;
    nodes = new IntArrayList(labels);
  }

  /** The labels, and then all terms so far. */
  int[] nodes() {
    return nodes.toIntArray();
  }

  /** The changes in each state for a result, or nothing if the work runs out. */
  Optional<List<List<Change>>> of(int result) {
    if (!differentiateLabels()) {
      return Optional.empty();
    }
    List<List<Change>> changes = new ArrayList<>();
    SparsePattern pattern = core.pattern();
    for (int state = 0; state < core.states(); state++) {
      IntArrayList row =
          IntArrayList.of(
              result < core.wantedExits()
                  ? Circuit.ZERO
                  : labels[requireNonNull(core.rewards())[state]]);
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        row.add(labels[core.weights()[e]]);
      }
      List<Change> known = byRow.get(row);
      if (known == null) {
        int[] used =
            row.intStream()
                .flatMap(node -> slopes.get(node).keySet().intStream())
                .distinct()
                .toArray();
        if (!meter.affords(NANOS_PER_NODE * row.size() * (1 + 6L * used.length))) {
          return Optional.empty();
        }
        known =
            Arrays.stream(used).mapToObj(variable -> change(row.toIntArray(), variable)).toList();
        byRow.put(row, known);
      }
      changes.add(known);
    }
    return Optional.of(changes);
  }

  private boolean differentiateLabels() {
    int last = Arrays.stream(labels).reduce(Circuit.ONE, Math::max);
    for (int node = slopes.size(); node <= last; node++) {
      Int2IntMap own = Int2IntMaps.EMPTY_MAP;
      if (circuit.isParameter(node) && variables.get(circuit.left(node))) {
        own = Int2IntMaps.singleton(circuit.left(node), Circuit.ONE);
      } else if (circuit.isOperation(node)) {
        IntSet used = new IntOpenHashSet(slopes.get(circuit.left(node)).keySet());
        used.addAll(slopes.get(circuit.right(node)).keySet());
        if (!meter.affords(NANOS_PER_NODE * (1 + 2L * used.size()))) {
          return false;
        }
        own = new Int2IntOpenHashMap(used.size());
        for (int variable : used.toIntArray()) {
          own.put(variable, derivative(node, variable));
        }
      }
      slopes.add(own);
    }
    return true;
  }

  private int slope(int node, int variable) {
    return slopes.get(node).getOrDefault(variable, Circuit.ZERO);
  }

  private int derivative(int node, int variable) {
    int left = circuit.left(node);
    int right = circuit.right(node);
    int ofLeft = slope(left, variable);
    int ofRight = slope(right, variable);
    return switch (circuit.op(node)) {
      case ADD, SUBTRACT -> circuit.apply(circuit.op(node), ofLeft, ofRight);
      case MULTIPLY ->
          circuit.add(circuit.multiply(ofLeft, right), circuit.multiply(left, ofRight));
      case DIVIDE ->
          circuit.divide(circuit.divide(cross(left, ofLeft, right, ofRight), right), right);
    };
  }

  /** The derivative of a/v, times the square of v. */
  private int cross(int a, int ofA, int v, int ofV) {
    return circuit.subtract(circuit.multiply(ofA, v), circuit.multiply(a, ofV));
  }

  /** A row is a reward and then the weights. */
  private Change change(int[] row, int variable) {
    int[] changes = Arrays.stream(row).map(node -> slope(node, variable)).toArray();
    List<Terms> ways = new ArrayList<>(List.of(terms(row, changes, Circuit.ONE, Circuit.ZERO)));
    if (!ways.get(0).balanced()) {
      int total = Arrays.stream(row).skip(1).reduce(Circuit.ZERO, circuit::add);
      ways.add(
          terms(
              row,
              changes,
              total,
              Arrays.stream(changes).skip(1).reduce(Circuit.ZERO, circuit::add)));
    }
    for (int k = 1; row.length <= 1 + SHORT_ROW && k < row.length; k++) {
      if (changes[k] != Circuit.ZERO) {
        ways.add(terms(row, changes, row[k], changes[k]));
      }
    }
    return new Change(variable, ways);
  }

  private Terms terms(int[] row, int[] changes, int v, int ofV) {
    int[] weights = new int[row.length - 1];
    Arrays.setAll(weights, k -> cross(row[k + 1], changes[k + 1], v, ofV));
    boolean balanced = Arrays.stream(weights).reduce(Circuit.ZERO, circuit::add) == Circuit.ZERO;
    int own = cross(row[0], changes[0], v, core.isAverage() ? Circuit.ZERO : ofV);
    return new Terms(
        kept(own), kept(ofV), Arrays.stream(weights).map(this::kept).toArray(), balanced);
  }

  private int kept(int node) {
    nodes.add(node);
    return nodes.size() - 1;
  }
}
