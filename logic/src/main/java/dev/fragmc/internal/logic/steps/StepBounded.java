package dev.fragmc.internal.logic.steps;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.paths.Interval;
import dev.fragmc.internal.logic.paths.TimedMeasures;
import dev.fragmc.internal.logic.paths.Unbounded;
import dev.fragmc.internal.logic.paths.Until;
import dev.fragmc.internal.markov.States;
import java.util.BitSet;
import java.util.List;

/** The step-bounded measures of a DTMC, as runs of {@link Steps}. */
public final class StepBounded implements TimedMeasures {
  private static final long UNLIMITED = -1;

  private final Context context;
  private final boolean qualitative;
  private final Steps steps;
  private final BitSet everywhere;

  /** The first and last step of an interval; the last is negative if there is none. */
  public record Range(long first, long last) {}

  public StepBounded(Context context, boolean qualitative) {
    this.context = context;
    this.qualitative = qualitative;
    steps = new Steps(context, qualitative);
    everywhere = States.all(context.states());
  }

  @Override
  public int[] next(BitSet goal, List<Interval> bounds, BitSet needed) {
    if (!bounds.isEmpty()) {
      throw Failures.unsupported(
          "X takes a bound only in a CTMC; for the state after k steps write F=k");
    }
    return steps.run(States.indicator(goal, context.states()), needed, null, 1, needed);
  }

  /** It takes one bound, in steps; {@link RewardLevels} takes any others. */
  @Override
  public int[] until(Until until, List<Interval> bounds, BitSet needed) {

    Range range = range(context, bounds.get(0), false);
    BitSet before = steps.read(until.stay(), Math.max(0, range.first() - 1), needed);
    BitSet later = range.first() == 0 ? needed : steps.read(until.stay(), range.first(), needed);
    int[] values;
    if (range.last() == UNLIMITED) {
      values = new Unbounded(context, qualitative).until(until, later);
    } else {
      BitSet moving =
          States.minus(context.chain().canReach(until.goal(), until.stay()), until.goal());
      values =
          steps.run(
              until.immediately(context.states()),
              moving,
              null,
              range.last() - range.first(),
              later);
    }
    if (range.first() == 0) {
      return values;
    }
    // The state at the first step of the interval need not satisfy `stay`; all earlier ones must.
    values = steps.run(values, until.stay(), null, 1, before);
    States.fill(values, States.minus(everywhere, until.stay()), until.onFailure());
    return steps.run(values, until.stay(), null, range.first() - 1, needed);
  }

  @Override
  public int[] rewardAt(int[] rewards, Interval time, BitSet needed) {
    return steps.run(rewards, everywhere, null, range(context, time, false).last(), needed);
  }

  @Override
  public int[] rewardDuring(int[] rewards, Interval time, BitSet needed) {
    Range range = range(context, time, true);
    BitSet earning = context.chain().canReach(States.support(rewards), everywhere);
    int[] values =
        steps.run(
            new int[context.states()],
            earning,
            rewards,
            range.last() - range.first(),
            steps.read(earning, range.first(), needed));
    return steps.run(values, earning, null, range.first(), needed);
  }

  /** With {@code closed}, an open end counts as a closed one. */
  public static Range range(Context context, Interval interval, boolean closed) {
    long first = whole(context, interval.low()) + (interval.lowOpen() && !closed ? 1 : 0);
    if (!interval.hasEnd()) {
      return new Range(first, UNLIMITED);
    }
    long last = whole(context, interval.high()) - (interval.highOpen() && !closed ? 1 : 0);
    if (last < first) {
      throw Failures.undefined("the step bound is an empty interval");
    }
    return new Range(first, last);
  }

  private static long whole(Context context, int node) {
    Constant number = context.number(node, "the number of steps is a parameter");
    Constant nearest = Constant.of(Rational.of(number.value().add(Rational.of(1, 2)).floor()));
    Rational value = context.order(number, nearest) == 0 ? nearest.value() : number.value();
    if (!value.isWhole() || value.signum() < 0 || value.bits() > 62) {
      throw Failures.undefined(
          "a step bound must be a whole number of at least 0, not "
              + Words.abridged(value.toString(), 30));
    }
    return value.numerator().longValueExact();
  }
}
