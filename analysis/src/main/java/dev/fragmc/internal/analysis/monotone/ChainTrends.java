package dev.fragmc.internal.analysis.monotone;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.box.Intervals;
import dev.fragmc.internal.analysis.enclosure.Trend;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.runtime.CoredForm;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Trends from the graphs of a form's cores. A result has a trend in a variable if every state's
 * part in the derivative has that sign. The chain rule then joins the stages and the formula.
 */
final class ChainTrends {
  /** What an order and a pass over the states cost, before any search. */
  private static final long NANOS_PER_ENTRY = 250;

  /** In a row that is no longer, the rises are tried from each target. */
  private static final int SHORT_ROW = 12;

  private final CoredForm form;
  private final Program walls;
  private final Meter meter;

  /** The variables are the parameters and then the unknowns. */
  private final BitSet variables;

  private final Enclosure[] ranges;

  /** For each unknown that was worked on, its trends in earlier variables, if not level. */
  private final Map<Integer, Map<Integer, Trend>> partials = new HashMap<>();

  /** Only the {@code asked} parameters are worked on. */
  ChainTrends(CoredForm form, Program walls, Box box, BitSet asked, Meter meter) {
    this.form = form;
    this.walls = walls;
    this.meter = meter;
    ranges = new Enclosure[form.names().size()];
    Arrays.setAll(ranges, i -> i < form.parameters() ? box.enclosure(i) : Enclosure.ALL);
    variables = (BitSet) asked.clone();
    variables.set(form.parameters(), ranges.length);
  }

  /** A trend for each variable, which means nothing for a parameter that was not asked for. */
  Trend[] find() {
    for (int stage = 0; stage < form.stages().size(); stage++) {
      examine(stage);
    }
    Circuit circuit = new Circuit(form.names(), false);
    Enclosure[] slopes =
        new Walled(circuit, form.formula().copyTo(circuit), walls.copyTo(circuit))
            .atValid(i -> ranges[i])
            .slopes();
    Trend[] trends = Arrays.stream(slopes).map(Trend::of).toArray(Trend[]::new);
    for (int stage = form.stages().size() - 1; stage >= 0; stage--) {
      BitSet used = form.labels(stage).usedParameters();
      for (int unknown : form.stages().get(stage).unknowns()) {
        Map<Integer, Trend> own = partials.get(unknown);
        for (int i : used.stream().toArray()) {
          Trend partial = own == null ? Trend.UNKNOWN : own.getOrDefault(i, Trend.LEVEL);
          trends[i] = trends[i].and(trends[unknown].times(partial));
        }
      }
    }
    return trends;
  }

  private void examine(int stage) {
    Core core = form.stages().get(stage).core();
    long size = (long) core.results() * (core.pattern().entries() + core.states());
    if (!meter.affords(
        NANOS_PER_ENTRY * (size + form.labels(stage).size() + walls.size() + ranges.length))) {
      return;
    }
    Circuit circuit = new Circuit(form.names(), false);
    int[] labels = form.labels(stage).copyTo(circuit);
    RowChanges rows = new RowChanges(circuit, core, labels, variables, meter);
    List<Optional<List<List<RowChanges.Change>>>> changes =
        IntStream.range(0, core.results()).mapToObj(rows::of).toList();
    IntStream weights = Arrays.stream(core.weights()).distinct().map(label -> labels[label]);
    int[] neverNegative = IntStream.concat(weights, Arrays.stream(walls.copyTo(circuit))).toArray();
    int[] nodes = rows.nodes();
    Intervals intervals = new Walled(circuit, nodes, neverNegative).atValid(i -> ranges[i]);
    Enclosure[] values =
        IntStream.range(0, nodes.length).mapToObj(intervals::output).toArray(Enclosure[]::new);
    for (int result = 0; result < core.results(); result++) {
      int unknown = form.stages().get(stage).unknowns()[result];
      StateOrder order = new StateOrder(core, result, form.labels(stage), values, meter);
      ranges[unknown] = order.result();
      changes
          .get(result)
          .ifPresent(found -> partials.put(unknown, new Parts(core, order, values).sum(found)));
    }
  }

  /** The signs of the states' parts in the derivatives of one result. */
  private final class Parts {
    private final Core core;
    private final StateOrder order;
    private final Enclosure[] values;

    /** The rises that the current state has asked for. */
    private final Map<List<Integer>, Enclosure> rises = new HashMap<>();

    Parts(Core core, StateOrder order, Enclosure[] values) {
      this.core = core;
      this.order = order;
      this.values = values;
    }

    Map<Integer, Trend> sum(List<List<RowChanges.Change>> changes) {
      Map<Integer, Trend> trends = new HashMap<>();
      for (int state = 0; state < core.states(); state++) {
        rises.clear();
        for (RowChanges.Change change : changes.get(state)) {
          if (trends.get(change.variable()) != Trend.UNKNOWN) {
            trends.merge(change.variable(), sign(state, change), Trend::and);
          }
        }
      }
      return trends;
    }

    private Trend sign(int state, RowChanges.Change change) {
      for (RowChanges.Terms terms : change.ways()) {
        int count = terms.weights().length;
        int origins = terms.balanced() && count <= SHORT_ROW ? count : 0;
        for (int k = 0; k <= origins && meter.affords(40L * count); k++) {
          if (k < origins && Trend.of(values[terms.weights()[k]]) == Trend.LEVEL) {
            continue;
          }
          Trend sign = sign(state, terms, k < origins ? target(state, k) : state);
          if (sign != Trend.UNKNOWN) {
            return sign;
          }
        }
      }
      return Trend.UNKNOWN;
    }

    /** Signs are summed beside enclosures, which would round a 0 outwards. */
    private Trend sign(int state, RowChanges.Terms terms, int origin) {
      Enclosure sum = values[terms.own()];
      Trend sign = Trend.of(sum);
      for (int k = core.isAverage() ? -1 : 0; k < terms.weights().length; k++) {
        Enclosure factor = values[k < 0 ? terms.scale() : terms.weights()[k]];
        if (Trend.of(factor) != Trend.LEVEL) {
          Enclosure rise = k < 0 ? order.shortfall(state) : rise(origin, target(state, k));
          sum = sum.apply(Op.ADD, factor.apply(Op.MULTIPLY, rise));
          sign = sign.and(Trend.of(factor).times(Trend.of(rise)));
        }
        if (sign == Trend.UNKNOWN && sum.equals(Enclosure.ALL)) {
          break;
        }
      }
      return sign != Trend.UNKNOWN ? sign : Trend.of(sum);
    }

    private int target(int state, int entry) {
      return core.pattern().target(core.pattern().start(state) + entry);
    }

    private Enclosure rise(int from, int to) {
      return rises.computeIfAbsent(List.of(from, to), pair -> order.rise(from, to));
    }
  }
}
