package dev.fragmc.internal.language.commands;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.NodeBuilder;
import dev.fragmc.internal.language.explore.Rows;
import dev.fragmc.internal.language.explore.StateLayout;
import dev.fragmc.internal.language.explore.StateMemo;
import dev.fragmc.internal.language.syntax.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The probabilities or rates of commands as circuit nodes, each checked once. Any thread may look
 * one up, but only the exploring thread may create one, in the order of the states; so the circuit
 * does not depend on the number of threads.
 */
final class Weights {
  /** A node that does not exist yet, and that the caller may not create. */
  static final int MISSING = -1;

  private final CommandModel model;
  private final Rows rows;
  private final StateLayout layout;
  private final Circuit circuit;
  private final List<StateMemo<int[]>> distributions = new ArrayList<>();
  private final Products products = new Products();
  private final Map<Integer, Integer> shares = new ConcurrentHashMap<>();

  Weights(CommandModel model, StateLayout layout, Rows rows, Monitor monitor) {
    this.model = model;
    this.layout = layout;
    this.rows = rows;
    circuit = rows.circuit();
    for (CommandModel.Rule rule : model.rules()) {
      monitor.check();
      BitSet variables = rule.rate() == null ? new BitSet() : rule.rate().variables();
      for (CommandModel.Branch branch : rule.branches()) {
        variables.or(branch.weight().variables());
      }
      distributions.add(new StateMemo<>(layout, variables));
    }
  }

  Circuit circuit() {
    return circuit;
  }

  /** The weight of each branch of a command, or null if missing. */
  int @Nullable [] distribution(int rule, long[] state, boolean mayCreate) {
    int[] known = distributions.get(rule).get(state);
    return known != null || !mayCreate
        ? known
        : distributions.get(rule).put(state, create(model.rules().get(rule), state));
  }

  int product(int a, int b, boolean mayCreate) {
    if (a == Circuit.ONE || b == Circuit.ONE) {
      return a + b - Circuit.ONE;
    }
    // A model that fills the table has products that seldom recur.
    int product = mayCreate && products.isFull() ? MISSING : products.get(a, b);
    if (product == MISSING && mayCreate) {
      product = circuit.multiplyLazily(a, b);
      products.add(a, b, product);
    }
    return product;
  }

  /** One over the number of choices. */
  int share(int choices, boolean mayCreate) {
    return mayCreate
        ? shares.computeIfAbsent(choices, absent -> circuit.constant(Rational.of(1, choices)))
        : shares.getOrDefault(choices, MISSING);
  }

  private int[] create(CommandModel.Rule rule, long[] state) {
    NodeBuilder builder = new NodeBuilder(circuit, layout, state);
    int[] nodes = new int[rule.branches().size()];
    int rate =
        rule.rate() == null
            ? Circuit.ONE
            : rows.checked(new int[] {builder.node(rule.rate())}, only -> rule.place(), state)[0];
    if (rate == Circuit.ZERO) {
      Arrays.fill(nodes, Circuit.ZERO);
      return nodes;
    }
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = builder.node(rule.branches().get(i).weight());
    }
    IntFunction<Place> places = branch -> rule.branches().get(branch).place();
    if (rule.rate() == null) {
      return rows.checked(nodes, places, state);
    }
    int[] shared = rows.probabilities(nodes, places, state);
    Arrays.setAll(shared, branch -> circuit.multiply(rate, shared[branch]));
    return shared;
  }
}
