package dev.fragmc.internal.logic.paths;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.Components;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The long-run probability of every state, from the initial one. */
public final class SteadyState {
  private final Context context;
  private final Circuit circuit;
  private final Chain chain;
  private final Components components;

  private SteadyState(Context context) {
    this.context = context;
    circuit = context.circuit();
    chain = context.chain();
    components = chain.matrix().components();
  }

  public static int[] distribution(Context context) {
    return new SteadyState(context).distribution();
  }

  private int[] distribution() {
    BitSet bottom = components.bottom(chain.matrix().pattern());
    int[] shares = shares(bottom);
    int[] values = new int[chain.states()];
    for (int index = bottom.nextSetBit(0); index >= 0; index = bottom.nextSetBit(index + 1)) {
      context.monitor().check();
      if (components.size(index) == 1) {
        values[components.root(index)] = shares[index];
      } else if (shares[index] != Circuit.ZERO) {
        spread(components.root(index), shares[index], values);
      }
    }
    return context.measured(values, States.all(values.length));
  }

  /** The probability of ending in each bottom component. */
  private int[] shares(BitSet bottom) {
    int[] shares = new int[components.count()];
    if (bottom.cardinality() == 1) {
      return States.fill(shares, bottom, Circuit.ONE);
    }
    BitSet initial = context.model().initial();
    if (initial.cardinality() > 1) {
      throw Failures.undefined(
          "the steady state depends on where the chain starts, and it has "
              + Words.count(initial.cardinality(), "initial state"));
    }
    BitSet transients = new BitSet();
    IntStream.range(0, chain.states())
        .filter(state -> !bottom.get(components.of(state)))
        .forEach(transients::set);
    Problem problem = chain.problem(circuit, initial, transients, null, new int[chain.states()]);
    int[] times = context.sojourns(problem, () -> problem);
    Matrix matrix = chain.matrix();
    for (int i = 0; i < times.length; i++) {
      int state = problem.origins()[i];
      for (int e = matrix.start(state); e < matrix.end(state); e++) {
        int index = components.of(matrix.target(e));
        if (bottom.get(index)) {
          shares[index] = circuit.add(shares[index], circuit.multiply(times[i], matrix.weight(e)));
        }
      }
    }
    return shares;
  }

  /** Within a component, a state has its share of the time between two visits to any one state. */
  private void spread(int first, int share, int[] values) {
    int[] none = new int[chain.states()];
    Problem recurrent = chain.recurrent(circuit, first, none);
    int[] times = context.sojourns(recurrent, () -> chain.excursion(circuit, first, none));

    for (int i = 0; i < times.length; i++) {
      if (i % 1024 == 0) {
        context.monitor().check();
      }
      values[recurrent.origins()[i]] = circuit.multiply(share, times[i]);
    }
  }
}
