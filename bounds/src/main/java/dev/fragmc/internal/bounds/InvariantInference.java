package dev.fragmc.internal.bounds;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.explore.StateLayout;
import dev.fragmc.internal.language.explore.Successors;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.TypedModel;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Simulates the model, and keeps the bounds x ~ c and relations x ~ y that held all along. */
public final class InvariantInference {
  /** With more integer variables than this, relations between pairs are not followed. */
  private static final int MAX_RELATED = 200;

  private final Explorable model;
  private final StateLayout layout;
  private final long[] least;
  private final long[] greatest;
  private final long[] values;
  private final List<Pair> pairs = new ArrayList<>();

  /** Two variables, with the least and greatest sign of their difference. */
  private static final class Pair {
    final int left;
    final int right;
    int low = 1;
    int high = -1;

    Pair(int left, int right) {
      this.left = left;
      this.right = right;
    }
  }

  private InvariantInference(Explorable model) {
    this.model = model;
    layout = model.model().layout();
    values = new long[layout.variables().size()];
    least = layout.variables().stream().mapToLong(TypedModel.Variable::high).toArray();
    greatest = layout.variables().stream().mapToLong(TypedModel.Variable::low).toArray();
    int[] integers =
        IntStream.range(0, values.length)
            .filter(v -> layout.variables().get(v).type() == Type.INT)
            .toArray();
    for (int a = 0; integers.length <= MAX_RELATED && a < integers.length; a++) {
      for (int b = a + 1; b < integers.length; b++) {
        pairs.add(new Pair(integers[a], integers[b]));
      }
    }
  }

  /** The invariant of seeded traces, or of as many as fit before the monitor's limit. */
  public static Invariant infer(
      Explorable model, long traces, long length, long seed, Monitor monitor) {
    InvariantInference inference = new InvariantInference(model);
    inference.observe(model.initial());
    SplittableRandom random = new SplittableRandom(seed);
    long trace = 0;
    try {
      monitor.phase("simulating");
      for (; trace < traces; trace++) {
        monitor.progress(trace, traces);
        inference.simulate(length, random, monitor);
      }
    } catch (FragmcException e) {
      if (e.kind() != FragmcException.Kind.LIMIT) {
        throw e;
      }
      monitor.warn(
          "there was time for only "
              + Words.grouped(trace)
              + " of "
              + Words.count(traces, "trace"));
    }
    return inference.invariant();
  }

  private void simulate(long length, SplittableRandom random, Monitor monitor) {
    Scalars scalars = new Scalars(model.numbers());
    long[] state = model.initial();
    for (long step = 0; step < length && !model.decides(state); step++) {
      Successors next = model.successors(state);
      int chosen = -1;
      double total = 0;
      for (int i = 0; i < next.size(); i++) {
        double weight = scalars.approximate(model.number(next.weight(i)));
        if (weight > 0) {
          total += weight;
          chosen = random.nextDouble() * total < weight ? i : chosen;
        }
      }
      if (chosen < 0) {
        return;
      }
      System.arraycopy(next.states(), next.start(chosen), state, 0, state.length);
      observe(state);
      if (step % 4096 == 0) {
        monitor.check();
      }
    }
  }

  private void observe(long[] state) {
    for (int v = 0; v < values.length; v++) {
      values[v] = layout.value(state, v);
      least[v] = Math.min(least[v], values[v]);
      greatest[v] = Math.max(greatest[v], values[v]);
    }
    pairs.removeIf(
        pair -> {
          int sign = Long.signum(values[pair.left] - values[pair.right]);
          pair.low = Math.min(pair.low, sign);
          pair.high = Math.max(pair.high, sign);
          return pair.high - pair.low == 2;
        });
  }

  private Invariant invariant() {
    StringJoiner text = new StringJoiner(" & ").setEmptyValue("true");
    for (int v = 0; v < values.length; v++) {
      TypedModel.Variable variable = layout.variables().get(v);
      if (least[v] == greatest[v] && variable.low() < variable.high()) {
        text.add(
            variable.name()
                + "="
                + (variable.type() == Type.BOOL
                    ? Boolean.toString(least[v] != 0)
                    : Long.toString(least[v])));
        continue;
      }
      if (least[v] > variable.low()) {
        text.add(variable.name() + ">=" + least[v]);
      }
      if (greatest[v] < variable.high()) {
        text.add(variable.name() + "<=" + greatest[v]);
      }
    }
    // A relation that the bounds imply says nothing new.
    pairs.removeIf(
        pair ->
            Long.signum(least[pair.left] - greatest[pair.right]) >= pair.low
                && Long.signum(greatest[pair.left] - least[pair.right]) <= pair.high);
    pairs.forEach(
        pair ->
            text.add(
                layout.variables().get(pair.left).name()
                    + (pair.low < 0 ? "<" : pair.high > 0 ? ">" : "")
                    + (pair.low * pair.high == 0 ? "=" : "")
                    + layout.variables().get(pair.right).name()));
    return new Invariant(text.toString(), state -> holds(state) ? 1 : 0);
  }

  private boolean holds(long[] state) {
    return IntStream.range(0, least.length)
            .allMatch(
                v -> layout.value(state, v) >= least[v] && layout.value(state, v) <= greatest[v])
        && pairs.stream()
            .allMatch(
                pair -> {
                  int sign =
                      Long.signum(layout.value(state, pair.left) - layout.value(state, pair.right));
                  return sign >= pair.low && sign <= pair.high;
                });
  }
}
