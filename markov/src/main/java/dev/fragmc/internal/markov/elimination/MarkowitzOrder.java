package dev.fragmc.internal.markov.elimination;

import dev.fragmc.internal.algebra.Scalars;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Always eliminates the state that predicts the least fill (Markowitz 1957). */
final class MarkowitzOrder {
  /** A block counts as dense once its cheapest step fills so much, and one entry in so many. */
  private static final int DENSE_FILL = 400;

  private static final int DENSE_SHARE = 50;
  private static final int MAX_DENSE_STATES = 10_000;

  /** Steps cheaper than this dispose of chains and trees, where no dissection is needed. */
  private static final int GRID_FILL = 9;

  private static final int FILL_BITS = 24;
  private static final int MAX_FILL = (1 << FILL_BITS) - 1;

  private final SparseSystem system;
  private final BitSet pending;
  private final CostQueue queue;
  private byte @Nullable [] stages;

  private MarkowitzOrder(SparseSystem system, BitSet states) {
    this.system = system;
    pending = (BitSet) states.clone();
    queue = new CostQueue(system.states());
  }

  /** Eliminates the given states. */
  static void eliminate(SparseSystem system, BitSet states, Effort effort) {
    new MarkowitzOrder(system, states).run(effort);
  }

  private void run(Effort effort) {
    for (int s = pending.nextSetBit(0); s >= 0; s = pending.nextSetBit(s + 1)) {
      update(s);
    }
    int left = pending.cardinality();
    int denseFrom = system.keepsInflows() ? 0 : MAX_DENSE_STATES;
    for (int state = queue.poll(); state != CostQueue.NONE; state = queue.poll()) {
      Row row = system.row(state);
      long fill = (long) system.inDegree(state) * row.size;
      if (stages == null && fill >= GRID_FILL && system.keepsInflows()) {
        stages = Dissection.stages(system, pending);
        pending.stream().forEach(this::update);
        continue;
      }
      if (left <= denseFrom && isDense(fill, left) && hasRoundedEntry(row)) {
        if (DenseKernel.eliminate(system, pending, effort)) {
          return;
        }
        denseFrom = left / 2;
      }
      left--;
      effort.spend(1, fill);
      pending.clear(state);
      system.eliminate(state);
      IntArrayList sources = system.predecessors(state);
      for (int i = 0; i < sources.size(); i++) {
        update(sources.getInt(i));
      }
      for (int at = 0; at < row.size; at++) {
        update(row.columns[at]);
      }
    }
  }

  /** Whether so many states, the cheapest of which fills so much, are worth a dense matrix. */
  static boolean isDense(long fill, int left) {
    return left <= MAX_DENSE_STATES
        && fill >= DENSE_FILL
        && DENSE_SHARE * fill >= (long) left * left;
  }

  /** While constants are still exact they stay so, dense or not. */
  private static boolean hasRoundedEntry(Row row) {
    for (int at = 0; at < row.size; at++) {
      if (Scalars.isRounded(row.values[at])) {
        return true;
      }
    }
    return false;
  }

  private void update(int state) {
    if (!pending.get(state)) {
      return;
    }
    int out = system.row(state).size;
    long fill = out == 1 ? 0 : Math.min(MAX_FILL, (long) system.inDegree(state) * out);
    int stage = stages == null ? 0 : stages[state];
    queue.put(state, stage << FILL_BITS | (int) fill);
  }
}
