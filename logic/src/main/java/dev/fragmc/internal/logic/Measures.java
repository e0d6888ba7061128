package dev.fragmc.internal.logic;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.paths.Interval;
import dev.fragmc.internal.logic.paths.LongRun;
import dev.fragmc.internal.logic.paths.TimedMeasures;
import dev.fragmc.internal.logic.paths.Unbounded;
import dev.fragmc.internal.logic.paths.Until;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.logic.steps.StepBounded;
import dev.fragmc.internal.logic.timed.TimeBounded;
import dev.fragmc.internal.markov.States;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Evaluates a measure's operands, and hands it to the analysis for its kind. */
final class Measures {
  private final Context context;
  private final Evaluator evaluator;
  private final boolean qualitative;

  /** With {@code qualitative}, a probability is only told apart as 0, 1 or in between. */
  Measures(Context context, Evaluator evaluator, boolean qualitative) {
    this.context = context;
    this.evaluator = evaluator;
    this.qualitative = qualitative;
  }

  int[] values(Query.Measure measure, BitSet needed) {
    BitSet everywhere = States.all(context.states());
    boolean fromStart = needed.equals(context.model().initial());
    BitSet ahead = fromStart ? everywhere : context.chain().matrix().reachable(needed, everywhere);
    Query first = measure.operands().get(0);
    Query last = measure.operands().get(measure.operands().size() - 1);
    Unbounded unbounded = new Unbounded(context, qualitative);
    TimedMeasures timed =
        context.chain().isContinuous()
            ? new TimeBounded(context, qualitative)
            : new StepBounded(context, qualitative);
    List<Interval> bounds = new ArrayList<>();
    for (Query.Bound bound : measure.bounds()) {
      bounds.add(interval(bound, ahead));
    }
    return switch (measure.kind()) {
      case NEXT -> timed.next(evaluator.satisfying(first, ahead), bounds, needed);
      case UNTIL, NOT_UNTIL -> {
        Until until =
            new Until(
                evaluator.satisfying(first, ahead),
                evaluator.satisfying(last, ahead),
                measure.kind() == Query.Kind.NOT_UNTIL);
        yield bounds.isEmpty()
            ? unbounded.until(until, needed)
            : timed.until(until, bounds, needed);
      }
      case SOME_PATH_FAILS ->
          unbounded.somePathFails(
              evaluator.satisfying(first, ahead), evaluator.satisfying(last, ahead));
      case STEADY, REWARD_RATE ->
          new LongRun(context, qualitative).average(finite(first, ahead), needed);
      case REWARD_TOTAL -> new LongRun(context, false).total(finite(first, ahead), needed);
      case REWARD_UNTIL ->
          unbounded.reward(finite(first, ahead), evaluator.satisfying(last, ahead), needed);
      case REWARD_AT -> timed.rewardAt(finite(first, ahead), bounds.get(0), needed);
      case REWARD_DURING -> timed.rewardDuring(finite(first, ahead), bounds.get(0), needed);
    };
  }

  private int[] finite(Query rewards, BitSet states) {
    int[] nodes = evaluator.values(rewards, states);
    for (int node : nodes) {
      if (Infinities.isInfinite(node)) {
        throw Failures.undefined("a reward is infinite");
      }
    }
    return nodes;
  }

  private Interval interval(Query.Bound bound, BitSet ahead) {
    return new Interval(
        bound.rewards() == null ? null : finite(bound.rewards(), ahead),
        bound.low() == null ? Circuit.ZERO : evaluator.scalar(bound.low()),
        bound.lowOpen(),
        bound.high() == null ? Infinities.POSITIVE : evaluator.scalar(bound.high()),
        bound.highOpen());
  }
}
