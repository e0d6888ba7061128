package dev.fragmc.internal.logic.steps;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.logic.timed.Recurrence;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Takes a DTMC's values back through a number of steps: in each, a moving state gets its reward
 * plus the mean of its successors' values. Short runs are unrolled into the circuit, long ones done
 * in doubles or by {@link Squaring}.
 */
final class Steps {
  /** The most nodes that unrolling may add before a formula is judged too large to be of use. */
  private static final int MAX_UNROLLED_NODES = 400_000;

  /** Up to this much work, numbers are folded in the circuit, where small ones stay exact. */
  private static final int MAX_FOLDED_WORK = 100_000;

  private static final int MAX_FOLDED_STEPS = 2_000;

  /** Up to this many steps, doubles keep about twelve digits. */
  private static final int SAFE_STEPS = 20_000;

  private static final double ROUNDING_PER_STEP = 0x1p-51;
  private static final double MAX_ROUNDING = 1e-5;
  private static final int MAX_STEPS_TO_SETTLE = 1_000_000;
  private static final String TOO_LONG = "the step bound is too large to unroll";

  private final Context context;
  private final Matrix matrix;
  private final boolean qualitative;

  Steps(Context context, boolean qualitative) {
    this.context = context;
    this.qualitative = qualitative;
    matrix = context.chain().matrix();
  }

  int[] run(int[] start, BitSet allMoving, int @Nullable [] rewards, long count, BitSet needed) {
    BitSet moving = States.both(matrix.reachable(needed, allMoving), allMoving);
    if (count == 0 || moving.isEmpty()) {
      return start.clone();
    }
    if (qualitative) {
      return classify(start, moving, null, count);
    }
    boolean symbolic = !context.hasPoint() && isParametric(start, moving, rewards);
    boolean small = count <= MAX_FOLDED_STEPS && count * moving.cardinality() <= MAX_FOLDED_WORK;
    if (symbolic || small || !context.circuit().mayRound()) {
      return unroll(start, moving, rewards, count, symbolic);
    }
    context.monitor().phase("taking steps");
    if (count > SAFE_STEPS && moving.cardinality() <= Squaring.MAX_STATES && !context.hasPoint()) {
      return square(start, moving, rewards, count);
    }
    double[][] weights = context.lanes(Recurrence.weightsOf(matrix, moving), TOO_LONG);
    Recurrence recurrence =
        new Recurrence(
            matrix,
            moving,
            weights,
            null,
            context.lanes(Recurrence.within(start, matrix.reachable(moving, moving)), TOO_LONG),
            rewards == null ? null : context.lanes(Recurrence.within(rewards, moving), TOO_LONG));
    long step = 0;
    // Such a count can be answered only if the values settle early.
    long most = count * ROUNDING_PER_STEP > MAX_ROUNDING ? MAX_STEPS_TO_SETTLE : count;
    for (; step < most && (step == 0 || !recurrence.isFixed()); step++) {
      recurrence.advance(null, 1);
      if (step % recurrence.stepsPerReport() == 0) {
        context.monitor().progress(step, count);
      }
    }
    int[] values = classify(start, moving, rewards, count);
    if (count > SAFE_STEPS) {
      recordRounding(
          recurrence, step < most && drains(values, moving, weights[0], step) ? 2 * step : count);
    }
    for (int s = moving.nextSetBit(0); s >= 0; s = moving.nextSetBit(s + 1)) {
      if (needed.get(s) && !isDecided(values[s])) {
        values[s] = context.node(recurrence.lanes(), recurrence.indexOf(s));
      }
    }
    return values;
  }

  private int[] square(int[] start, BitSet moving, int @Nullable [] rewards, long count) {
    int[] squared = Squaring.run(context, start, moving, rewards, count);
    int[] values = classify(start, moving, rewards, count);
    int index = 0;
    for (int s = moving.nextSetBit(0); s >= 0; s = moving.nextSetBit(s + 1), index++) {
      values[s] = isDecided(values[s]) ? values[s] : squared[index];
    }
    return values;
  }

  private static boolean isDecided(int node) {
    return node == Circuit.ZERO || node == Circuit.ONE;
  }

  /**
   * Whether half of all paths leave the undecided states within so many steps. If not, values that
   * stand still may only be moving by less than a double can show.
   */
  private boolean drains(int[] classes, BitSet moving, double[] weights, long steps) {
    double[] undecided = new double[classes.length];
    moving.stream().forEach(s -> undecided[s] = isDecided(classes[s]) ? 0 : 1);
    Recurrence staying =
        new Recurrence(
            matrix, moving, new double[][] {weights}, null, new double[][] {undecided}, null);
    for (long step = 0; step < steps; step++) {
      staying.advance(null, 1);
      context.monitor().check();
    }
    return Arrays.stream(staying.lanes()[0]).allMatch(share -> share <= 0.5);
  }

  private void recordRounding(Recurrence recurrence, long steps) {
    if (steps * ROUNDING_PER_STEP > MAX_ROUNDING) {
      throw Failures.limit(
          "rounding would swamp the result over so many steps; take longer steps, or write a CTMC");
    }
    if (steps > SAFE_STEPS) {
      double largest = Arrays.stream(recurrence.lanes()[0]).map(Math::abs).max().orElse(0);
      context.addError(steps * ROUNDING_PER_STEP * largest);
    }
  }

  private boolean isParametric(int[] start, BitSet moving, int @Nullable [] rewards) {
    Circuit circuit = context.circuit();
    for (int s = moving.nextSetBit(0); s >= 0; s = moving.nextSetBit(s + 1)) {
      for (int e = matrix.start(s); e < matrix.end(s); e++) {
        if (!circuit.isConstant(matrix.weight(e))
            || !circuit.isConstant(start[matrix.target(e)])
            || (rewards != null && !circuit.isConstant(rewards[s]))) {
          return true;
        }
      }
    }
    return false;
  }

  private int[] unroll(
      int[] start, BitSet moving, int @Nullable [] rewards, long count, boolean limited) {
    Scalars scalars = new Scalars(context.circuit());
    long maxNodes =
        limited
            ? (long) context.circuit().size()
                + MAX_UNROLLED_NODES
                + (count == 1 ? 2L * matrix.entries() : 0)
            : Long.MAX_VALUE;
    long[] values = Arrays.stream(start).asLongStream().toArray();
    long[] next = values.clone();
    for (long step = 0; step < count; step++) {
      for (int s = moving.nextSetBit(0); s >= 0; s = moving.nextSetBit(s + 1)) {
        next[s] =
            scalars.add(rewards == null ? Scalars.ZERO : rewards[s], mean(scalars, s, values));
      }
      if (Arrays.equals(values, next)) {
        break;
      }
      if (context.circuit().size() > maxNodes || (limited && step > MAX_UNROLLED_NODES)) {
        throw new PointNeeded(TOO_LONG);
      }
      context.monitor().progress(step, count);
      System.arraycopy(next, 0, values, 0, values.length);
    }
    return Arrays.stream(values).mapToInt(scalars::node).toArray();
  }

  private long mean(Scalars scalars, int state, long[] values) {
    long first = values[matrix.target(matrix.start(state))];
    boolean allSame = true;
    for (int e = matrix.start(state); e < matrix.end(state); e++) {
      allSame &= values[matrix.target(e)] == first;
    }
    long sum = allSame ? first : Scalars.ZERO;
    for (int e = matrix.start(state); !allSame && e < matrix.end(state); e++) {
      sum = scalars.add(sum, scalars.multiply(matrix.weight(e), values[matrix.target(e)]));
    }
    return sum;
  }

  /** The result where the graph shows it to be exactly 0 or 1, and "between" elsewhere. */
  private int[] classify(int[] start, BitSet moving, int @Nullable [] rewards, long count) {
    int between = context.between();
    int[] values = Arrays.stream(start).map(node -> isDecided(node) ? node : between).toArray();
    int[] next = values.clone();
    for (long step = 0; step < count; step++) {
      for (int s = moving.nextSetBit(0); s >= 0; s = moving.nextSetBit(s + 1)) {
        next[s] =
            rewards == null || rewards[s] == Circuit.ZERO
                ? values[matrix.target(matrix.start(s))]
                : between;
        for (int e = matrix.start(s); e < matrix.end(s); e++) {
          next[s] = values[matrix.target(e)] == next[s] ? next[s] : between;
        }
      }
      if (Arrays.equals(values, next)) {
        break;
      }
      context.monitor().check();
      System.arraycopy(next, 0, values, 0, values.length);
    }
    for (int s = moving.nextClearBit(0); s < values.length; s = moving.nextClearBit(s + 1)) {
      values[s] = start[s];
    }
    return values;
  }
}
