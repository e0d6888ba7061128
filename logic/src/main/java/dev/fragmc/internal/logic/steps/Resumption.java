package dev.fragmc.internal.logic.steps;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.InputErrors;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.Recurrence;
import dev.fragmc.internal.numerics.SparsePattern;
import dev.fragmc.internal.numerics.StepSeries;
import dev.fragmc.internal.numerics.squaring.MatrixPowers;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes a walk of a sweep over its length, from where the one before it ended. */
final class Resumption {
  /** So few steps take no longer than setting a walk up does. */
  private static final int FEW_STEPS = 64;

  /** A long walk may lose no more than this share to rounding. */
  private static final double MAX_ROUNDING = 1e-9;

  private final Walk walk;
  private final Context context;
  private final BitSet wanted;
  private final int[] weights;
  private final int[] start;
  private final int[] rewards;

  Resumption(Walk walk) {
    this.walk = walk;
    context = walk.context();
    wanted = States.both(walk.moving(), walk.needed());
    weights = walk.matrix().weightsOf(walk.moving());
    start = walk.startsRead();
    int[] given = walk.rewards();
    rewards = given == null ? new int[start.length] : States.within(given, walk.moving());
  }

  /** The result, or null if the walk is better taken on its own. */
  int @Nullable [] run(StepSeries.Store store) {
    double[][] weightLanes = context.lanes(weights, Walk.TOO_LONG);
    double[][] startLanes = context.lanes(start, Walk.TOO_LONG);
    double[][] rewardLanes = context.lanes(rewards, Walk.TOO_LONG);
    SparsePattern pattern = walk.matrix().pattern();
    BitSet earners = States.support(rewards);
    byte[] kinds = firstKinds();
    int watched = wanted.cardinality() == 1 ? wanted.nextSetBit(0) : StepSeries.NO_STATE;
    Object key =
        List.of(
            watched,
            walk.moving(),
            earners,
            ByteBuffer.wrap(kinds.clone()),
            IntArrayList.wrap(pattern.starts(), pattern.rows() + 1),
            IntArrayList.wrap(pattern.targets(), pattern.entries()),
            Stream.of(weightLanes, startLanes, rewardLanes)
                .flatMap(Arrays::stream)
                .map(DoubleArrayList::wrap)
                .toList());
    StepSeries series = store.take(key);
    if (series == null || series.stepsTo(walk.count()) < 0) {
      series =
          new StepSeries(
              new Recurrence(pattern, walk.moving(), weightLanes, null, startLanes, rewardLanes),
              pattern,
              walk.moving(),
              earners,
              kinds,
              watched);
    }
    int[] values = pays(series) ? advance(series) : null;
    store.put(key, series);
    return values;
  }

  private byte[] firstKinds() {
    byte[] kinds = new byte[start.length];
    for (int s = 0; s < kinds.length; s++) {
      kinds[s] =
          start[s] == Circuit.ZERO
              ? StepSeries.ZERO
              : start[s] == Circuit.ONE ? StepSeries.ONE : StepSeries.OTHER;
    }
    return kinds;
  }

  private boolean pays(StepSeries series) {
    long steps = series.stepsTo(walk.count());
    Recurrence recurrence = series.recurrence();
    if (walk.count() > Iteration.SAFE_STEPS
        && (walk.count() * perStep(series) > MAX_ROUNDING
            || (double) steps * (recurrence.size() + recurrence.entries())
                > MatrixPowers.costOfSteps(recurrence.size(), (double) walk.count()))) {
      return false;
    }
    return steps <= FEW_STEPS || Layers.of(walk) == null;
  }

  private double perStep(StepSeries series) {
    return series.recurrence().roundingPerStep()
        + InputErrors.worstShare(context.circuit(), weights);
  }

  /** The error is bounded as in {@link Iteration}: that of a row, times the steps. */
  private int[] advance(StepSeries series) {
    long count = walk.count();
    context.monitor().phase("taking steps");
    series.advanceTo(count, context.monitor());
    InputErrors given = InputErrors.of(context.circuit(), start);
    double share =
        Math.expm1(
            (count + 1) * perStep(series)
                + given.relative()
                + InputErrors.worstShare(context.circuit(), rewards));
    int[] values = walk.start().clone();
    double worst = 0;
    for (int s = wanted.nextSetBit(0); s >= 0; s = wanted.nextSetBit(s + 1)) {
      byte kind = series.kind(s, count);
      if (kind == StepSeries.OTHER) {
        double[][] lanes = series.lanes(s, count);
        double rounding = share * Math.abs(lanes[0][0]);
        worst = Math.max(worst, rounding);
        values[s] =
            context.node(lanes, 0, rounding + given.absolute() + count * Recurrence.LEAST_VALUE);
      } else {
        values[s] = kind == StepSeries.ZERO ? Circuit.ZERO : Circuit.ONE;
      }
    }
    context.addError(count > Iteration.SAFE_STEPS ? worst : 0);
    return values;
  }
}
