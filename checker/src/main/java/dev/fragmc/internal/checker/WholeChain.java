package dev.fragmc.internal.checker;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.explore.Columns;
import dev.fragmc.internal.language.explore.CompiledModel;
import dev.fragmc.internal.language.explore.EarlyStop;
import dev.fragmc.internal.language.explore.Explorer;
import dev.fragmc.internal.language.explore.StateLayout;
import dev.fragmc.internal.language.explore.StateSpace;
import dev.fragmc.internal.language.typed.GivenValues;
import dev.fragmc.internal.language.typed.Inventory;
import dev.fragmc.internal.language.typed.Observable;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.language.written.WrittenChain;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.LumpedModel;
import dev.fragmc.internal.markov.States;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Builds all of a model's chain, with every label and reward structure, in order to write it. */
public final class WholeChain {
  private final Inventory inventory;
  private final Monitor monitor;
  private final Circuit circuit;
  private final StateSpace space;
  private final List<Column> columns = new ArrayList<>();

  private WholeChain(Inventory inventory, BuildOptions options, Monitor monitor) {
    this.inventory = inventory;
    this.monitor = monitor;
    circuit = new Circuit(inventory.model().parameters(), Rounding.NONE);
    space =
        Explorer.explore(
            new CompiledModel(inventory.model(), circuit, !options.exact(), monitor),
            new EarlyStop(Term.Value.FALSE, 0),
            options.maxStates(),
            options.threads(),
            monitor);
  }

  /**
   * The input's properties serve only for their definitions. Call it through {@code
   * Workers.onDeepStack}.
   */
  public static WrittenChain of(Input input, BuildOptions options, Monitor monitor) {
    monitor.phase("reading the model");
    Inventory inventory =
        Inventory.read(
            input.model(),
            input.properties(),
            new GivenValues(input.constants(), input.promoted(), null),
            monitor);
    return new WholeChain(inventory, options, monitor).written(options.lumps());
  }

  private WrittenChain written(boolean lumps) {
    monitor.phase("labelling states");
    // As a column, "init" keeps lumping from merging an initial state with any other.
    observe(Observable.Builtin.INITIAL);
    observe(inventory.deadlocks());
    Map<String, BitSet> labels = labels();
    columns.add(combinations(labels.values()));
    inventory.model().rewards().forEach(this::observeRewards);
    LabelledChain chain =
        new LabelledChain(circuit, space.chain(), States.all(space.initialCount()), columns);
    if (lumps) {
      monitor.phase("lumping");
      LumpedModel lumped = LumpedModel.of(chain, monitor);
      chain = lumped.model();
      labels.replaceAll(
          (label, members) -> {
            BitSet blocks = new BitSet();
            members.stream().map(lumped.blockOf()).forEach(blocks::set);
            return blocks;
          });
    }
    int states = chain.states();
    Iterator<Column> next = chain.columns().iterator();
    BitSet initial = members(next.next(), states);
    BitSet deadlocks = members(next.next(), states);
    // The combinations of labels served only for lumping.
    next.next();
    List<WrittenChain.Rewards> rewards = new ArrayList<>();
    for (TypedModel.Rewards structure : inventory.model().rewards()) {
      rewards.add(
          new WrittenChain.Rewards(
              structure.name(), nodes(next.next(), states), nodes(next.next(), states)));
    }
    return new WrittenChain(
        lumps
            ? "Written by fragmc: "
                + Words.count(space.chain().states(), "state")
                + ", lumped to "
                + Words.grouped(states)
            : "Written by fragmc",
        circuit,
        chain.chain(),
        initial,
        deadlocks,
        labels,
        rewards,
        lumps ? state -> "" : this::variables);
  }

  /** A label that lists its states costs only as much as it has states. */
  private Map<String, BitSet> labels() {
    int states = space.chain().states();
    Int2IntOpenHashMap byNumber = new Int2IntOpenHashMap();
    byNumber.defaultReturnValue(-1);
    Map<String, BitSet> labels = new LinkedHashMap<>();
    inventory
        .labels()
        .forEach(
            (label, term) -> {
              monitor.check();
              if (term instanceof Term.Among listed) {
                for (int state = byNumber.size(); state < states; state++) {
                  byNumber.put(
                      (int) space.model().layout().value(space.state(state), listed.variable()),
                      state);
                }
                BitSet members = new BitSet();
                Arrays.stream(listed.members())
                    .map(byNumber::get)
                    .filter(state -> state >= 0)
                    .forEach(members::set);
                labels.put(label, members);
              } else {
                labels.put(label, members(column(new Observable.Expression(term)), states));
              }
            });
    return labels;
  }

  /** One column for all labels, in which states agree if they have the same ones. */
  private Column combinations(Collection<BitSet> labels) {
    int[] kinds = new int[space.chain().states()];
    int last = 0;
    for (BitSet members : labels) {
      monitor.check();
      Int2IntOpenHashMap split = new Int2IntOpenHashMap();
      for (int state = members.nextSetBit(0); state >= 0; state = members.nextSetBit(state + 1)) {
        if (!split.containsKey(kinds[state])) {
          split.put(kinds[state], ++last);
        }
        kinds[state] = split.get(kinds[state]);
      }
    }
    Arrays.setAll(kinds, state -> circuit.constant(Rational.of(kinds[state])));
    return new Column.Table(kinds);
  }

  private Column observe(Observable observable) {
    columns.add(column(observable));
    return columns.get(columns.size() - 1);
  }

  private Column column(Observable observable) {
    Column column = new Columns(space, monitor).of(observable);
    if (column instanceof Column.Table table && !table.fault().isEmpty()) {
      throw Failures.input(table.fault());
    }
    return column;
  }

  private void observeRewards(TypedModel.Rewards structure) {
    Column own = observe(new Observable.Earnings(structure, false));
    int[] onLeaving = new int[space.chain().states()];
    if (structure.hasTransitionRewards()) {
      Column all = column(new Observable.StepEarnings(structure));
      for (int state = 0; state < onLeaving.length; state++) {
        monitor.check();
        int mean = circuit.subtract(all.at(state), own.at(state));
        onLeaving[state] =
            circuit.isZero(mean)
                ? Circuit.ZERO
                : space.chain().isContinuous()
                    ? circuit.divide(mean, space.chain().matrix().rowSum(circuit, state))
                    : mean;
      }
      if (all instanceof Column.Table table && table.outcomes() != null) {
        monitor.warn(
            "in the rewards \""
                + structure.name()
                + "\", the transitions from a state earn differently, and are written with their"
                + " mean; that keeps expected rewards, but not those under a condition, nor bounds"
                + " on rewards");
      }
    }
    columns.add(new Column.Table(onLeaving));
  }

  private static int[] nodes(Column column, int states) {
    return IntStream.range(0, states).map(column::at).toArray();
  }

  private static BitSet members(Column column, int states) {
    return column instanceof Column.Subset subset
        ? subset.members()
        : States.support(nodes(column, states));
  }

  /** In the form of Storm's comments, which fragmc reads too. */
  private String variables(int state) {
    StateLayout layout = space.model().layout();
    long[] packed = space.state(state);
    StringJoiner text = new StringJoiner(" & ", "[", "]");
    for (int v = 0; v < layout.variables().size(); v++) {
      text.add(layout.describe(packed, v));
    }
    return text.toString();
  }
}
