package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.paths.Until;
import dev.fragmc.internal.markov.States;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * An until with upper bounds on both time and reward. The methods give no derivatives, so those are
 * central differences along each lane, good to about seven digits.
 */
final class RewardBoundedUntil {
  /** The largest relative change of any input in a difference. */
  private static final double NUDGE = 1e-4;

  /**
   * One instance in numbers. The generator starts from 1 in the goal and 0 elsewhere.
   *
   * @param rewards the reward of each moving state, in their order
   */
  record Task(
      Generator generator,
      double[] rewards,
      double time,
      double budget,
      Numerics numerics,
      Monitor monitor) {
    double[][] vectors(double count) {
      requireRoom(count);
      return new double[(int) count][rewards.length];
    }

    /** Fails if so many vectors would not fit the memory. */
    void requireRoom(double count) {
      if (count * (rewards.length + 4) * Double.BYTES > Runtime.getRuntime().maxMemory() / 3.0
          || count > 1e9) {
        throw Failures.limit(
            "this --csrl method needs "
                + Numbers.text(count, 2)
                + " vectors of "
                + Words.count(rewards.length, "state")
                + "; try another, a lower --resolution, or more --memory");
      }
    }
  }

  private final Context context;
  private final Until until;
  private final BitSet moving;
  private final Generator generator;
  private final double[][] rewards;
  private final double[][] bounds;

  RewardBoundedUntil(
      Context context, Until until, BitSet moving, int[] allRewards, int time, int budget) {
    this.context = context;
    this.until = until;
    this.moving = moving;
    context.numerics();
    generator =
        Generator.of(
            context,
            context.chain().matrix(),
            moving,
            States.indicator(until.goal(), context.states()));
    rewards =
        context.lanes(moving.stream().map(state -> allRewards[state]).toArray(), Generator.PURPOSE);
    bounds = context.lanes(new int[] {time, budget}, Generator.PURPOSE);
  }

  int[] values(BitSet wanted) {
    context.monitor().phase("bounding time and reward");
    double[][] lanes = new double[rewards.length][];
    lanes[0] = solve(0, 0);
    for (int lane = 1; lane < lanes.length; lane++) {
      double change =
          Math.max(
              relativeChange(generator.rates(), lane),
              Math.max(relativeChange(rewards, lane), relativeChange(bounds, lane)));
      double[] above = change == 0 ? lanes[0] : solve(lane, NUDGE / change);
      double[] below = change == 0 ? lanes[0] : solve(lane, -NUDGE / change);
      lanes[lane] =
          IntStream.range(0, above.length)
              .mapToDouble(i -> (above[i] - below[i]) * change / (2 * NUDGE))
              .toArray();
    }
    if (context.numerics().method() == Numerics.Method.OCCUPATION) {
      context.addError(context.numerics().epsilon());
    } else {
      context.loseBound();
    }
    int[] values = until.immediately(context.states());
    for (int i = 0, s = moving.nextSetBit(0); s >= 0; i++, s = moving.nextSetBit(s + 1)) {
      values[s] =
          !wanted.get(s)
              ? values[s]
              : until.negated()
                  ? context.circuit().subtract(Circuit.ONE, context.node(lanes, i))
                  : context.node(lanes, i);
    }
    return values;
  }

  private double[] solve(int lane, double distance) {
    double[] ends = moved(bounds, lane, distance);
    Generator nudged =
        new Generator(
            generator.matrix(),
            moving,
            new double[][] {moved(generator.rates(), lane, distance)},
            new double[][] {generator.start()[0]});
    Task task =
        new Task(
            nudged,
            moved(rewards, lane, distance),
            ends[0],
            ends[1],
            context.numerics(),
            context.monitor());
    return switch (context.numerics().method()) {
      case OCCUPATION -> OccupationTimes.solve(task);
      case ERLANG -> ErlangApproximation.solve(task);
      case DISCRETISATION -> Discretisation.solve(task);
    };
  }

  private static double[] moved(double[][] lanes, int lane, double distance) {
    return IntStream.range(0, lanes[0].length)
        .mapToDouble(i -> lanes[0][i] + distance * lanes[lane][i])
        .toArray();
  }

  private static double relativeChange(double[][] lanes, int lane) {
    double change =
        IntStream.range(0, lanes[0].length)
            .filter(i -> lanes[lane][i] != 0)
            .mapToDouble(i -> Math.abs(lanes[lane][i] / lanes[0][i]))
            .max()
            .orElse(0);
    if (Double.isInfinite(change)) {
      throw new ArithmeticException("a reward is 0 and cannot be lowered");
    }
    return change;
  }
}
