package dev.fragmc.internal.language.listed;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.reconstruction.Expander;
import dev.fragmc.internal.language.explore.NodeBuilder;
import dev.fragmc.internal.language.explore.Rows;
import dev.fragmc.internal.language.explore.StateGenerator;
import dev.fragmc.internal.language.explore.StateLayout;
import dev.fragmc.internal.language.explore.Successors;
import dev.fragmc.internal.language.typed.NoValue;
import dev.fragmc.internal.language.typed.Observable;
import dev.fragmc.internal.language.typed.TypedModel;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/** Hands out the rows of a listed chain. Rows with the same values are checked once. */
final class ListedGenerator implements StateGenerator {
  private static final int MISSING = -1;

  /** How far an exit rate may be from the sum of its rates, if all are printed with six digits. */
  private static final Rational RATE_TOLERANCE = Rational.of(1, 50_000);

  private final ListedModel model;
  private final Transitions transitions;
  private final StateLayout layout;
  private final Rows rows;
  private final Circuit circuit;
  private final int[] nodes;
  private final Map<IntArrayList, int[]> checked = new HashMap<>();
  private final long[] packed;

  ListedGenerator(ListedModel model, StateLayout layout, Rows rows) {
    this.model = model;
    this.layout = layout;
    this.rows = rows;
    transitions = model.chain().transitions();
    circuit = rows.circuit();
    nodes = new int[model.values().length];
    Arrays.fill(nodes, MISSING);
    packed = new long[layout.words()];
  }

  @Override
  public void initialStates(Consumer<long[]> sink) {
    java.util.Objects.requireNonNull(model.chain().labels().get(ListedChain.INITIAL))
        .intStream()
        .sorted()
        .distinct()
        .forEach(state -> sink.accept(pack(state)));
  }

  /** There is nothing to work out that other threads could help with. */
  @Override
  public Expander newExpander() {
    return (state, out, mayCreate) -> {
      if (mayCreate) {
        expand(state, out);
      }
      return mayCreate;
    };
  }

  private void expand(long[] state, Successors out) {
    int start = transitions.start(number(state));
    int[] weights = weights(state);
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] != Circuit.ZERO) {
        out.add(pack(transitions.target(start + i)), weights[i]);
      }
    }
  }

  @Override
  public ToIntFunction<long[]> rewards(Observable.Earnings earnings) {
    ListedRewards listed = model.listed(earnings.structure());
    boolean moves = earnings.withTransitions() && earnings.structure().hasTransitionRewards();
    return state -> {
      int own = node(listed.inState.get(number(state)));
      int sum = moves ? circuit.add(own, meanOfTransitions(listed, state)) : own;
      return circuit.isZero(sum) ? Circuit.ZERO : sum;
    };
  }

  @Override
  public StepRewards stepRewards(TypedModel.Rewards structure) {
    ListedRewards listed = model.listed(structure);
    return (state, out, rewards) -> {
      int[] weights = weights(state);
      int start = transitions.start(number(state));
      int leaving = node(listed.onLeaving.get(number(state)));
      expand(state, out);
      for (int i = 0; i < weights.length; i++) {
        if (weights[i] != Circuit.ZERO) {
          rewards.add(circuit.add(leaving, node(listed.onTransition.get(start + i))));
        }
      }
    };
  }

  private int meanOfTransitions(ListedRewards listed, long[] state) {
    Supplier<FragmcException> ambiguity = listed.ambiguous.get(number(state));
    if (ambiguity != null) {
      throw ambiguity.get();
    }
    int[] weights = weights(state);
    int start = transitions.start(number(state));
    int mean = node(listed.onLeaving.get(number(state)));
    if (model.continuous() && mean != Circuit.ZERO) {
      mean = circuit.multiply(mean, sum(weights));
    }
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] != Circuit.ZERO) {
        mean =
            circuit.add(
                mean, circuit.multiply(weights[i], node(listed.onTransition.get(start + i))));
      }
    }
    return mean;
  }

  private int[] weights(long[] state) {
    int number = number(state);
    int start = transitions.start(number);
    int count = transitions.end(number) - start;
    IntArrayList values = new IntArrayList(count + 1);
    for (int i = 0; i < count; i++) {
      values.add(transitions.value(start + i));
    }
    values.add(model.chain().exitRates().get(number));
    int[] weights = count == 0 ? new int[0] : checked.get(values);
    if (weights == null) {
      weights = new int[count];
      for (int i = 0; i < count; i++) {
        weights[i] = weight(values.getInt(i), start + i, state);
      }
      weights = rows.checked(weights, i -> transitions.place(start + i), state);
      if (values.topInt() != ValuePool.NONE) {
        requireExitRate(weight(values.topInt(), start, state), sum(weights), state);
      }
      checked.put(values, weights);
    }
    return weights;
  }

  private int weight(int value, int entry, long[] state) {
    int node;
    try {
      node = node(value);
    } catch (NoValue e) {
      throw e.error(layout.describe(state));
    }
    if (circuit.isConstant(node) && circuit.constantAt(node).value().signum() < 0) {
      throw transitions
          .place(entry)
          .error(
              (model.continuous() ? "the rate is " : "the probability is ")
                  + circuit.constantAt(node)
                  + " in state "
                  + layout.describe(state)
                  + ", but cannot be negative");
    }
    return node;
  }

  /** A file whose rows hold probabilities in place of rates would otherwise be misread. */
  private void requireExitRate(int stated, int sum, long[] state) {
    boolean agrees = circuit.sameValue(stated, sum);
    if (!agrees && circuit.isConstant(stated) && circuit.isConstant(sum)) {
      Rational total = circuit.constantAt(sum).value();
      agrees =
          circuit
                  .constantAt(stated)
                  .value()
                  .subtract(total)
                  .abs()
                  .compareTo(total.multiply(RATE_TOLERANCE))
              <= 0;
    }
    if (!agrees) {
      throw transitions
          .place(transitions.start(number(state)))
          .error(
              "the rates sum to "
                  + EquationWriter.describe(circuit, sum)
                  + " in state "
                  + layout.describe(state)
                  + ", whose exit rate is given as "
                  + EquationWriter.describe(circuit, stated));
    }
  }

  private int sum(int[] weights) {
    int sum = Circuit.ZERO;
    for (int weight : weights) {
      sum = circuit.add(sum, weight);
    }
    return sum;
  }

  private int node(int value) {
    if (nodes[value] == MISSING) {
      nodes[value] = new NodeBuilder(circuit, layout, packed).node(model.values()[value]);
    }
    return nodes[value];
  }

  private int number(long[] state) {
    return (int) layout.value(state, 0);
  }

  /** The state with a number, in an array that the next call overwrites. */
  private long[] pack(int number) {
    layout.field(0).write(packed, 0, number);
    List<Valuations.Variable> variables = model.chain().valuations().variables();
    for (int v = 0; v < variables.size(); v++) {
      layout.field(v + 1).write(packed, 0, variables.get(v).values().getInt(number));
    }
    return packed;
  }
}
