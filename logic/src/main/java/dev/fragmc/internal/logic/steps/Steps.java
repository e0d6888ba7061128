package dev.fragmc.internal.logic.steps;

import dev.fragmc.internal.algebra.Accuracy;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.PointSet;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.StepSeries;
import dev.fragmc.internal.numerics.squaring.MatrixPowers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses how to take a {@link Walk}. Short ones are unrolled into the circuit, long ones done in
 * doubles, and very long ones in a small chain by squaring its matrix.
 */
final class Steps {
  /** Up to these, numbers are folded in the circuit, where small ones stay exact. */
  private static final int MAX_FOLDED_STEPS = 2_000;

  private static final int MAX_FOLDED_VISITS = 100_000;
  private static final int MAX_FOLDED_TRANSITIONS = 500_000;

  /** Past this many, rounding would reach the fifth digit. */
  private static final long MAX_STEPS = 22_000_000_000L;

  private static final int MAX_STEPS_TO_SETTLE = 1_000_000;

  /** Up to so many states, squaring is cheap even in decimals, and so gives every digit. */
  private static final int FEW_STATES = 40;

  /** Where squaring is possible, iteration may lose no more than this share to rounding. */
  private static final double MAX_ROUNDING = 1e-9;

  /** In a sweep, only the first few walks are folded, as each starts anew. */
  private static final int MAX_FOLDED_IN_SWEEP = 64;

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

  /** The values after so many steps, which are right in the needed states. */
  int[] run(int[] start, BitSet allMoving, int @Nullable [] rewards, long count, BitSet needed) {
    BitSet moving = States.both(matrix.reachable(needed, allMoving), allMoving);
    if (count == 0 || moving.isEmpty()) {
      return start.clone();
    }
    Walk walk = new Walk(context, start, moving, rewards, count, needed);
    if (qualitative) {
      return Certainties.of(walk);
    }
    PointSet points = context.points();
    if (points != null && isParametric(start, moving, rewards)) {
      return enclosed(points, walk, States.both(needed, moving));
    }
    if (!context.hasPoint() && isParametric(start, moving, rewards)) {
      return Unrolling.run(walk, true);
    }
    int[] resumed = resumed(walk);
    return resumed != null ? resumed : numerically(walk.withinReach());
  }

  private int @Nullable [] resumed(Walk walk) {
    StepSeries.Store store = context.stepSeries();
    if (store == null || circuit.rounding() != Rounding.DOUBLE) {
      return null;
    }
    boolean folded =
        walk.count() <= MAX_FOLDED_IN_SWEEP
            && walk.count() * walk.entries() * MAX_FOLDED_IN_SWEEP <= MAX_FOLDED_TRANSITIONS;
    return folded ? null : new Resumption(walk).run(store);
  }

  /** States that include all whose first values a {@link #run} of so many steps would read. */
  BitSet read(BitSet allMoving, long count, BitSet needed) {
    if (count == 0) {
      return needed;
    }
    BitSet reached = matrix.reachable(needed, allMoving);
    BitSet moving = States.both(reached, allMoving);
    Layers layers =
        (double) count * moving.cardinality() <= MAX_FOLDED_VISITS
            ? null
            : Layers.of(new Walk(context, new int[0], moving, null, count + 1, needed));
    if (layers == null) {
      return reached;
    }
    BitSet ends = count < layers.depth() ? States.of(layers.at((int) count)) : new BitSet();
    return States.either(States.minus(reached, moving), ends);
  }

  private int[] enclosed(PointSet points, Walk walk, BitSet wanted) {
    int[] values = walk.start().clone();
    int[] rewards = walk.rewards();
    int[] earned =
        rewards == null
            ? new int[values.length]
            : points.afterSteps(
                matrix,
                walk.moving(),
                States.within(rewards, walk.moving()),
                walk.count(),
                true,
                wanted);
    int[] ends =
        States.support(values).isEmpty()
            ? walk.start()
            : points.afterSteps(matrix, walk.moving(), walk.start(), walk.count(), false, wanted);
    wanted.stream().forEach(state -> values[state] = circuit.add(earned[state], ends[state]));
    return values;
  }

  private int[] numerically(Walk walk) {
    long count = walk.count();
    int states = walk.moving().cardinality();
    long entries = walk.entries();
    boolean small =
        count <= MAX_FOLDED_STEPS
            && count * states <= MAX_FOLDED_VISITS
            && count * entries <= MAX_FOLDED_TRANSITIONS;
    if (!circuit.mayRound() || (small && walk.givenErrors().absolute() == 0)) {
      return Unrolling.run(walk, false);
    }
    // The cost of squaring, as a number of steps.
    double squaring =
        count <= Iteration.SAFE_STEPS
            ? Double.POSITIVE_INFINITY
            : states <= FEW_STATES
                ? 0
                : MatrixPowers.costOfSteps(states, (double) count) / (states + entries);
    if (circuit.rounding() != Rounding.DOUBLE && squaring > count) {
      return Unrolling.run(walk, false);
    }
    context.monitor().phase("taking steps");
    int[] values =
        circuit.rounding() == Rounding.DOUBLE && squaring > 0 ? iterate(walk, squaring) : null;
    return values != null ? values : square(walk);
  }

  /** The result, or null if squaring, which costs as much as so many steps, is the better way. */
  private int @Nullable [] iterate(Walk walk, double squaring) {
    Iteration iteration = new Iteration(walk);
    Layers layers = Layers.of(walk);
    if (layers != null) {
      return iteration.along(layers);
    }
    long count = walk.count();
    if (Double.isFinite(squaring)) {
      double accurate = iteration.stepsWithin(MAX_ROUNDING);
      return iteration.within(
          count <= Math.min(squaring, accurate)
              ? count
              : (long) Math.min(DenseChain.TRIAL_SHARE * squaring, accurate));
    }
    int[] values = iteration.within(count > MAX_STEPS ? MAX_STEPS_TO_SETTLE : count);
    if (values == null) {
      throw Failures.limit(
          "rounding would swamp the result over so many steps; take longer steps, or write a CTMC");
    }
    return values;
  }

  private int[] square(Walk walk) {
    int[] states = walk.moving().stream().toArray();
    int[] values = Certainties.of(walk);
    BitSet open = Certainties.open(walk, values);
    int[] places = IntStream.range(0, states.length).filter(i -> open.get(states[i])).toArray();
    boolean few = states.length <= FEW_STATES && !context.hasPoint();
    // A larger chain gets a second try, with finer weights, before the far slower decimals.
    if (context.hasPoint()
        || circuit.rounding() == Rounding.DOUBLE
        || (circuit.rounding() == Rounding.FINE && !few)) {
      DenseChain.Values found = DenseChain.afterSteps(walk);
      double[] errors = found.errors();
      if (!few
          || Arrays.stream(places)
              .allMatch(i -> errors[i] < Accuracy.TARGET * found.lanes()[0][i])) {
        for (int i : places) {
          values[states[i]] = context.node(found.lanes(), i, errors[i]);
          context.addError(few ? 0 : errors[i]);
        }
        return values;
      }
    }
    int[] squared =
        new DecimalSquaring(context).run(walk.start(), walk.moving(), walk.rewards(), walk.count());
    Arrays.stream(places).forEach(i -> values[states[i]] = squared[i]);
    return values;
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
}
