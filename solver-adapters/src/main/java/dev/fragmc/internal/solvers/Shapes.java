package dev.fragmc.internal.solvers;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import it.unimi.dsi.fastutil.ints.Int2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Makes the {@link Shape} of a problem. */
public final class Shapes {
  /** A weight with more operations than this is not written out, but given a parameter. */
  private static final int MAX_WRITTEN_OPERATIONS = 200;

  private Shapes() {}

  /** Gives each distinct weight and reward a parameter, except that a constant stays a constant. */
  public static Shape plain(Problem problem, String name) {
    Circuit source = problem.circuit();
    int[] labels = problem.labels();
    Int2IntLinkedOpenHashMap symbols = new Int2IntLinkedOpenHashMap();
    for (int label : labels) {
      if (!source.isConstant(label)) {
        symbols.putIfAbsent(label, symbols.size());
      }
    }
    Circuit circuit = circuitFor(symbols.size(), source.rounding());
    Int2IntOpenHashMap constants = new Int2IntOpenHashMap();
    for (int i = 0; i < labels.length; i++) {
      if (source.isConstant(labels[i]) && !constants.containsKey(labels[i])) {
        constants.put(labels[i], circuit.constant(source.constantAt(labels[i])));
      }
      labels[i] =
          source.isConstant(labels[i])
              ? constants.get(labels[i])
              : circuit.parameter(symbols.get(labels[i]));
    }
    return new Shape(
        withLabels(problem, circuit, labels, problem.looping()),
        symbols.keySet().toIntArray(),
        name);
  }

  /**
   * A shape with no self-loops whose rows sum to 1 identically, as polynomial solvers need. It
   * keeps the model's own parameters, renamed, where they are fewer than its distinct weights.
   */
  public static Shape stochastic(Problem given, String name) {
    Problem problem = withoutLoops(given);
    Shape symbolic = symbolic(problem, name);
    Circuit source = problem.circuit();
    for (int state = 0; state < problem.states(); state++) {
      if (!source.sameValue(problem.rows().rowSum(source, state), Circuit.ONE)
          || isNegative(source, problem.reward(state))) {
        return symbolic;
      }
    }
    Program labels = new Program(source, problem.labels());
    int[] used = labels.usedParameters().stream().toArray();
    if (used.length >= symbolic.arguments().length
        || !labels.isExact()
        || EquationWriter.inline(labels, MAX_WRITTEN_OPERATIONS).isEmpty()) {
      return symbolic;
    }
    Circuit circuit = circuitFor(used.length, Rounding.NONE);
    int[] renamed = new int[source.parameters().size()];
    for (int i = 0; i < used.length; i++) {
      renamed[used[i]] = circuit.parameter(i);
    }
    return new Shape(
        withLabels(problem, circuit, labels.instantiate(circuit, renamed), new BitSet()),
        Arrays.stream(used).map(source::parameter).toArray(),
        name);
  }

  private static Problem withoutLoops(Problem problem) {
    Circuit circuit = problem.circuit();
    Matrix rows = problem.rows();
    int[] labels = problem.labels();
    problem.looping().stream()
        .forEach(
            state -> {
              int sum = rows.rowSum(circuit, state);
              for (int e = rows.start(state); e < rows.end(state); e++) {
                labels[e] = circuit.divide(labels[e], sum);
              }
              if (problem.rewards() != null) {
                labels[rows.entries() + state] = circuit.divide(problem.reward(state), sum);
              }
            });
    return withLabels(problem, circuit, labels, new BitSet());
  }

  /**
   * In a row, one weight becomes 1 minus the others. A row with rounded weights is divided by its
   * sum instead, since that difference could be all rounding error.
   */
  private static Shape symbolic(Problem problem, String name) {
    Circuit source = problem.circuit();
    Matrix rows = problem.rows();
    int[] labels = problem.labels();
    BitSet dependent = new BitSet();
    BitSet rounded = new BitSet();
    for (int state = 0; state < problem.states(); state++) {
      int chosen = determinedEntry(problem, state);
      for (int e = rows.start(state); e < rows.end(state); e++) {
        rounded.set(state, rounded.get(state) || !source.isExact(labels[e]));
      }
      if (chosen >= 0 && !rounded.get(state)) {
        dependent.set(chosen);
      }
    }
    Int2IntLinkedOpenHashMap symbols = new Int2IntLinkedOpenHashMap();
    for (int i = 0; i < labels.length; i++) {
      // The external tools refuse a negative constant reward, but not a parameter.
      boolean literal =
          source.isConstant(labels[i])
              && source.isExact(labels[i])
              && !isNegative(source, labels[i]);
      if (!literal && !dependent.get(i)) {
        symbols.putIfAbsent(labels[i], symbols.size());
      }
    }
    Circuit circuit = circuitFor(symbols.size(), Rounding.NONE);
    for (int i = 0; i < labels.length; i++) {
      labels[i] =
          dependent.get(i)
              ? Circuit.ZERO
              : symbols.containsKey(labels[i])
                  ? circuit.parameter(symbols.get(labels[i]))
                  : circuit.constant(source.constantAt(labels[i]));
    }
    for (int state = 0; state < problem.states(); state++) {
      int sum = Circuit.ZERO;
      for (int e = rows.start(state); e < rows.end(state); e++) {
        sum = circuit.add(sum, labels[e]);
      }
      for (int e = rows.start(state); e < rows.end(state); e++) {
        labels[e] =
            rounded.get(state)
                ? circuit.divide(labels[e], sum)
                : dependent.get(e) ? circuit.subtract(Circuit.ONE, sum) : labels[e];
      }
    }
    return new Shape(
        withLabels(problem, circuit, labels, new BitSet()), symbols.keySet().toIntArray(), name);
  }

  private static boolean isNegative(Circuit circuit, int node) {
    return circuit.isConstant(node) && circuit.constantAt(node).value().signum() < 0;
  }

  private static Circuit circuitFor(int parameters, Rounding rounding) {
    List<String> names = new ArrayList<>();
    for (int i = 0; i < parameters; i++) {
      names.add("v" + i);
    }
    return new Circuit(names, rounding);
  }

  private static Problem withLabels(
      Problem problem, Circuit circuit, int[] labels, BitSet looping) {
    int entries = problem.rows().entries();
    return problem.relabelled(
        circuit,
        labels,
        looping,
        problem.rewards() == null ? null : Arrays.copyOfRange(labels, entries, labels.length));
  }

  /**
   * A problem's parameters as reports and selectors count them, for any backend: its distinct
   * parametric weights and rewards, less the one weight of each row that the others determine.
   */
  public static int freeParameters(Problem problem) {
    Matrix rows = problem.rows();
    BitSet free = new BitSet();
    for (int state = 0;
        !problem.circuit().parameters().isEmpty() && state < problem.states();
        state++) {
      int determined = determinedEntry(problem, state);
      for (int e = rows.start(state); e < rows.end(state); e++) {
        if (!problem.circuit().isConstant(rows.weight(e))
            && (e != determined || problem.looping().get(state))) {
          free.set(rows.weight(e));
        }
      }
      if (!problem.circuit().isConstant(problem.reward(state))) {
        free.set(problem.reward(state));
      }
    }
    return free.cardinality();
  }

  /** The parametric entry that was built last, so 1-p rather than p; -1 in a constant row. */
  private static int determinedEntry(Problem problem, int state) {
    Matrix rows = problem.rows();
    int chosen = -1;
    for (int e = rows.start(state); e < rows.end(state); e++) {
      chosen =
          !problem.circuit().isConstant(rows.weight(e))
                  && (chosen < 0 || rows.weight(e) >= rows.weight(chosen))
              ? e
              : chosen;
    }
    return chosen;
  }
}
