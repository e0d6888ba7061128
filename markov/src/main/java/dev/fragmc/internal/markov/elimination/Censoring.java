package dev.fragmc.internal.markov.elimination;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Matrix;
import java.util.Arrays;
import java.util.BitSet;

/** A CTMC watched only outside some hidden states, through which it passes in no time. */
public final class Censoring {
  private final Scalars scalars;
  private final SparseSystem system;
  private final Matrix visible;

  /**
   * Hides some of the {@code moving} states, each of which must have a way out of the hidden ones.
   */
  public Censoring(Circuit circuit, Matrix rates, BitSet moving, BitSet hidden, Monitor monitor) {
    scalars = new Scalars(circuit);
    system = new SparseSystem(scalars, rates.rows(), 0, 0);
    moving.stream()
        .forEach(
            state -> {
              system.row(state).looping = true;
              for (int e = rates.start(state); e < rates.end(state); e++) {
                system.add(
                    state,
                    rates.target(e),
                    rates.target(e) == state ? Scalars.ZERO : rates.weight(e));
              }
            });
    MarkowitzOrder.eliminate(
        system, hidden, new Effort(circuit, hidden.cardinality(), Long.MAX_VALUE, monitor));
    Matrix.Builder rows = new Matrix.Builder(circuit);
    for (int state = 0; state < rates.rows(); state++) {
      Row row = system.row(state);
      for (int at = 0; !hidden.get(state) && at < row.size; at++) {
        rows.add(row.columns[at], scalars.node(row.values[at]));
      }
      rows.endRow();
    }
    visible = rows.build();
  }

  /** The rates between the other states, which keep their numbers. There are no self-loops. */
  public Matrix visible() {
    return visible;
  }

  /** The values with those of the hidden states filled in from where they lead. */
  public int[] complete(int[] values) {
    long[] all = Arrays.stream(values).mapToLong(scalars::payoff).toArray();
    system.complete(all);
    return Arrays.stream(all).mapToInt(scalars::node).toArray();
  }
}
