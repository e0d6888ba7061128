package dev.fragmc.internal.logic.timed;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.numerics.performability.Losses;
import dev.fragmc.internal.numerics.performability.OccupationTimes;
import dev.fragmc.internal.numerics.performability.Spot;
import dev.fragmc.internal.numerics.performability.UniformChain;
import java.util.List;

/** The remainder where time has an end: an until with upper bounds on time and perhaps reward. */
final class TimedRemainder implements Remainder {
  private final Instance instance;
  private final Border border;
  private final UniformChain chain;
  private final Losses losses;
  private final int jumps;

  TimedRemainder(Instance instance, Losses losses) {
    this.instance = instance;
    this.losses = losses;
    border = instance.border();
    chain = instance.chain(instance.part().underway());
    jumps = losses.jumps(chain.rate() * timeLeft(border.time().low().value()).doubleValue());
  }

  @Override
  public int jumps() {
    return jumps;
  }

  @Override
  public boolean usesWedges() {
    return border.reward().high() != null;
  }

  @Override
  public Spot spot(Border.Outcome outcome, Border.Point point, Border.Point middle) {
    Rational budget = border.reward().leftAfter(middle.reward());
    int top = border.levels() - 1;
    int wedge = budget == null ? top : border.levelUnder(timeLeft(middle.time()), budget);
    return wedge == top
        ? Spot.after(chain.rate() * timeLeft(point.time()).doubleValue())
        : instance.spot(
            wedge,
            timeLeft(point.time()),
            requireNonNull(border.reward().leftAfter(point.reward())),
            chain.rate());
  }

  @Override
  public double[][] values(Border.Outcome outcome, List<Spot> spots) {
    return new OccupationTimes(chain, jumps, losses, instance.monitor())
        .at(
            spots,
            instance.immediately(),
            usesWedges() ? instance.levels(instance.part().underway()) : null,
            instance.onFailure());
  }

  private Rational timeLeft(Rational time) {
    return requireNonNull(border.time().leftAfter(time));
  }
}
