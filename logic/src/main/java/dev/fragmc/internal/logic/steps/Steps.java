package dev.fragmc.internal.logic.steps;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.InputErrors;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.Recurrence;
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

  /** Past this many, rounding would reach the fifth digit. */
  private static final long MAX_STEPS = 22_000_000_000L;

  private static final int MAX_STEPS_TO_SETTLE = 1_000_000;
  private static final String TOO_LONG = "the step bound is too large to unroll";

  private final Context context;
  private final Circuit circuit;
  private final Matrix matrix;
  private final boolean qualitative;

  Steps(Context context, boolean qualitative) {
    this.context = context;
    circuit = context.circuit();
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
    InputErrors given =
        InputErrors.of(circuit, States.within(start, matrix.reachable(moving, moving)));
    boolean squares =
        count > SAFE_STEPS && moving.cardinality() <= Squaring.MAX_STATES && !context.hasPoint();
    if (symbolic
        || (small && given.absolute() == 0)
        || (circuit.rounding() != Rounding.DOUBLE && !(squares && circuit.mayRound()))) {
      return unroll(start, moving, rewards, count, symbolic);
    }
    context.monitor().phase("taking steps");
    return squares
        ? square(start, moving, rewards, count)
        : iterate(start, moving, rewards, count, needed, given);
  }

  private int[] iterate(
      int[] start,
      BitSet moving,
      int @Nullable [] rewards,
      long count,
      BitSet needed,
      InputErrors given) {
    int[] weightNodes = matrix.weightsOf(moving);
    int[] rewardNodes = rewards == null ? new int[0] : States.within(rewards, moving);
    double[][] weights = context.lanes(weightNodes, TOO_LONG);
    Recurrence recurrence =
        new Recurrence(
            matrix.pattern(),
            moving,
            weights,
            null,
            context.lanes(States.within(start, matrix.reachable(moving, moving)), TOO_LONG),
            rewards == null ? null : context.lanes(rewardNodes, TOO_LONG));
    double perStep = recurrence.roundingPerStep() + InputErrors.worstShare(circuit, weightNodes);
    long step = 0;
    // Such a count can be answered only if the values settle early.
    long most = count > MAX_STEPS ? MAX_STEPS_TO_SETTLE : count;
    for (; step < most && (step == 0 || !recurrence.isFixed()); step++) {
      recurrence.advance(null, 1);
      if (step % recurrence.stepsPerReport() == 0) {
        context.monitor().progress(step, count);
      }
    }
    int[] values = classify(start, moving, rewards, count);
    // Where the values stand still and paths drain away, old errors drain away with them.
    boolean settled = count > SAFE_STEPS && step < most && drains(values, moving, weights[0], step);
    if (count > MAX_STEPS && !settled) {
      throw Failures.limit(
          "rounding would swamp the result over so many steps; take longer steps, or write a CTMC");
    }
    long erring = settled ? Math.min(count, 2 * step) : count;
    double share =
        Math.expm1(
            (erring + 1) * perStep
                + given.relative()
                + InputErrors.worstShare(circuit, rewardNodes));
    double[] results = recurrence.lanes()[0];
    double largest = Arrays.stream(results).map(Math::abs).max().orElse(0);
    context.addError(erring > SAFE_STEPS ? share * largest : 0);
    for (int s = moving.nextSetBit(0); s >= 0; s = moving.nextSetBit(s + 1)) {
      if (needed.get(s) && !isDecided(values[s])) {
        int index = recurrence.indexOf(s);
        double size = Math.abs(results[index]);
        double rounding =
            settled
                ? Math.min(share * largest, size * Math.expm1(share + count * perStep))
                : share * size;
        values[s] =
            context.node(
                recurrence.lanes(),
                index,
                rounding + given.absolute() + erring * Recurrence.LEAST_VALUE);
      }
    }
    return values;
  }

  private int[] square(int[] start, BitSet moving, int @Nullable [] rewards, long count) {
    int[] squared = new Squaring(context).run(start, moving, rewards, count);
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
            matrix.pattern(),
            moving,
            new double[][] {weights},
            null,
            new double[][] {undecided},
            null);
    for (long step = 0; step < steps; step++) {
      staying.advance(null, 1);
      context.monitor().check();
    }
    return Arrays.stream(staying.lanes()[0]).allMatch(share -> share <= 0.5);
  }

  private boolean isParametric(int[] start, BitSet moving, int @Nullable [] rewards) {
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
    Scalars scalars = new Scalars(circuit);
    long maxNodes =
        limited
            ? (long) circuit.size() + MAX_UNROLLED_NODES + (count == 1 ? 2L * matrix.entries() : 0)
            : Long.MAX_VALUE;
    long[] values = Arrays.stream(start).mapToLong(scalars::payoff).toArray();
    long[] next = values.clone();
    for (long step = 0; step < count; step++) {
      for (int s = moving.nextSetBit(0); s >= 0; s = moving.nextSetBit(s + 1)) {
        next[s] =
            scalars.add(
                rewards == null ? Scalars.ZERO : scalars.payoff(rewards[s]),
                mean(scalars, s, values));
      }
      if (Arrays.equals(values, next)) {
        break;
      }
      if (circuit.size() > maxNodes || (limited && step > MAX_UNROLLED_NODES)) {
        throw new PointNeeded(TOO_LONG);
      }
      context.monitor().progress(step, count);
      System.arraycopy(next, 0, values, 0, values.length);
    }
    int[] nodes = start.clone();
    moving.stream().forEach(s -> nodes[s] = scalars.node(values[s]));
    return nodes;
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
