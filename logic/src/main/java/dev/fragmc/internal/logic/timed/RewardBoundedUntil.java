package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.paths.Until;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.performability.Discretisation;
import dev.fragmc.internal.numerics.performability.ErlangApproximation;
import dev.fragmc.internal.numerics.performability.OccupationTimes;
import dev.fragmc.internal.numerics.performability.Task;
import dev.fragmc.internal.numerics.uniformisation.Generator;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * An until with upper bounds on both time and reward. The methods give no derivatives, so those are
 * central differences along each lane, good to about seven digits.
 */
final class RewardBoundedUntil {
  /** The largest relative change of any input in a difference. */
  private static final double NUDGE = 1e-4;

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
        Generators.of(
            context,
            context.chain().matrix(),
            moving,
            States.indicator(until.goal(), context.states()));
    rewards =
        context.lanes(
            moving.stream().map(state -> allRewards[state]).toArray(), Generators.PURPOSE);
    bounds = context.lanes(new int[] {time, budget}, Generators.PURPOSE);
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
                  ? context
                      .circuit()
                      .subtract(Circuit.ONE, context.node(lanes, i, context.numerics().epsilon()))
                  : context.node(lanes, i, context.numerics().epsilon());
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
            context.numerics().epsilon(),
            context.numerics().resolution(),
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
