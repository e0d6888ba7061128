package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.InputErrors;
import dev.fragmc.internal.logic.paths.Unbounded;
import dev.fragmc.internal.logic.paths.Until;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.performability.Losses;
import dev.fragmc.internal.numerics.performability.OccupationTimes;
import dev.fragmc.internal.numerics.performability.Spot;
import dev.fragmc.internal.numerics.performability.UniformChain;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The remainder where time has no end: an until with bounds on reward alone, by duality. */
final class EndlessRemainder implements Remainder {
  /** What does not depend on where the point is nudged to. */
  static final class Inputs {
    private final RewardClock waiting;
    private final RewardClock running;

    /** The value in each state when neither interval has an end. */
    private final Varying unbounded;

    private final InputErrors unboundedErrors;

    Inputs(Context context, Until until, UntilChain part, Border border) {
      BitSet free = new BitSet();
      int[] levelOf = border.levelOf();
      IntStream.range(0, part.size()).forEach(s -> free.set(s, levelOf[s] == 0));
      boolean ends = border.reward().high() != null;
      BitSet none = new BitSet();
      waiting =
          new RewardClock(context, part, border.reward().isDelayed() ? part.open() : none, free);
      running = new RewardClock(context, part, ends ? part.underway() : none, free);
      int[] values = new Until(part.open(), part.goal(), until.negated()).immediately(part.size());
      if (!ends) {
        BitSet origins = new BitSet();
        part.underway().stream().forEach(s -> origins.set(part.origin(s)));
        int[] all = new Unbounded(context, false).until(until, origins);
        part.underway().stream().forEach(s -> values[s] = all[part.origin(s)]);
      }
      unbounded = new Varying(context, values);
      unboundedErrors = InputErrors.of(context.circuit(), values);
    }

    List<Varying> all() {
      return Stream.of(waiting.inputs(), running.inputs(), List.of(unbounded))
          .flatMap(List::stream)
          .toList();
    }
  }

  private final Instance instance;
  private final Inputs inputs;
  private final Losses losses;
  private final Span reward;
  private final UniformChain waiting;
  private final UniformChain running;
  private final int waitingJumps;
  private final int runningJumps;

  EndlessRemainder(Instance instance, Inputs inputs, Losses losses) {
    this.instance = instance;
    this.inputs = inputs;
    this.losses = losses;
    reward = instance.border().reward();
    waiting = inputs.waiting.chain(instance.nudge());
    running = inputs.running.chain(instance.nudge());
    waitingJumps = losses.jumps(waiting.rate() * reward.low().value().doubleValue());
    runningJumps = losses.jumps(inside(reward.low().value()).lower());
    losses.add(inputs.unboundedErrors.relative(), inputs.unboundedErrors.absolute());
  }

  @Override
  public int jumps() {
    return Math.max(waitingJumps, runningJumps);
  }

  @Override
  public boolean usesWedges() {
    return false;
  }

  @Override
  public Spot spot(Border.Outcome outcome, Border.Point point, Border.Point middle) {
    return outcome == Border.Outcome.INSIDE
        ? inside(point.reward())
        : Spot.after(waiting.rate() * reward.low().value().subtract(point.reward()).doubleValue());
  }

  private Spot inside(Rational earned) {
    Rational left = reward.leftAfter(earned);
    return Spot.after(left == null ? 0 : running.rate() * left.doubleValue());
  }

  @Override
  public double[][] values(Border.Outcome outcome, List<Spot> spots) {
    Monitor monitor = instance.monitor();
    Varying.Nudge nudge = instance.nudge();
    if (outcome == Border.Outcome.INSIDE) {
      OccupationTimes series = new OccupationTimes(running, runningJumps, losses, monitor);
      return inputs.running.landed(
          series.at(spots, inputs.unbounded.at(nudge)), nudge, losses, monitor);
    }
    double[] start =
        instance.failingIn(
            States.either(instance.part().absorbing(), inputs.waiting.trapped()),
            values(Border.Outcome.INSIDE, List.of(inside(reward.low().value())))[0]);
    OccupationTimes series = new OccupationTimes(waiting, waitingJumps, losses, monitor);
    return inputs.waiting.landed(series.at(spots, start), nudge, losses, monitor);
  }
}
