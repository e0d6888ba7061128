package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.performability.Crossings;
import dev.fragmc.internal.numerics.performability.Losses;
import dev.fragmc.internal.numerics.performability.Quadrature;
import dev.fragmc.internal.numerics.performability.Spot;
import dev.fragmc.internal.numerics.performability.UniformChain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The value of an until in each state, as the {@link Remainder} weighted by where paths meet the
 * {@link Border}. A negated until is summed over the paths that fail, not subtracted from 1.
 */
final class BorderIntegral {
  /** Up to four series each lose eight cuts, times the gain. */
  private static final double CUTS = 40;

  private final Instance instance;
  private final Border border;
  private final UniformChain chain;
  private final List<Border.Ray> rays;
  private final List<Border.Stretch> stretches;

  BorderIntegral(Instance instance) {
    this.instance = instance;
    border = instance.border();
    chain = instance.chain(instance.part().open());
    rays = border.rays().stream().filter(ray -> pays(ray.outcome())).toList();
    stretches = border.stretches().stream().filter(stretch -> pays(stretch.outcome())).toList();
  }

  private boolean pays(Border.Outcome outcome) {
    return outcome != Border.Outcome.MISSED || instance.negated();
  }

  /** An account in which truncation comes to about {@code distance} at most. */
  Losses allowing(double distance) {
    double gain = 1;
    for (Border.Stretch stretch : stretches) {
      instance.monitor().check();
      gain += width(stretch, border.levels() - 1);
    }
    if (!Double.isFinite(gain)) {
      throw Failures.limit("a reward or bound is beyond the range of a double");
    }
    return new Losses(distance / (CUTS * gain));
  }

  /** The most by which a value moves if the rewards and bounds move by this share. */
  double sensitivity(double share) {
    // Either a jump is that close to an edge, or the path is that close to a corner.
    double span = border.time().last().value().doubleValue();
    for (int wedge = 0; wedge < border.levels() - 1; wedge++) {
      span += border.reward().last().value().divide(border.gap(wedge)).doubleValue();
    }
    return share == 0 ? 0 : 32 * share * chain.rate() * span;
  }

  double[] values(Remainder remainder, Losses losses) {
    if (!border.isDelayed()) {
      Border.Point origin = new Border.Point(Rational.ZERO, Rational.ZERO);
      Spot spot = remainder.spot(Border.Outcome.INSIDE, origin, origin);
      requireRoom(remainder.jumps(), remainder.jumps(), 1);
      return remainder.values(Border.Outcome.INSIDE, List.of(spot))[0];
    }
    double latest =
        Stream.concat(
                rays.stream().map(Border.Ray::point), stretches.stream().map(Border.Stretch::to))
            .mapToDouble(point -> point.time().doubleValue())
            .max()
            .orElse(0);
    int jumps = losses.jumps(chain.rate() * latest);
    int most = Math.max(jumps, remainder.jumps());
    int inWedges =
        Math.max(stretches.isEmpty() ? 0 : jumps, remainder.usesWedges() ? remainder.jumps() : 0);
    int nodes =
        stretches.isEmpty() ? 0 : Quadrature.nodesFor(2.0 + jumps + remainder.jumps() + most);
    requireRoom(inWedges, most, rays.size() + (double) stretches.size() * nodes);
    Quadrature rule = new Quadrature(nodes, instance.monitor());
    Crossings crossings =
        new Crossings(chain, instance.levels(instance.part().open()), losses, instance.monitor());
    for (Border.Outcome outcome : Border.Outcome.values()) {
      pay(outcome, remainder, rule, crossings);
    }
    losses.addRoundings(rule.roundings());
    return crossings.expected(jumps);
  }

  private void pay(
      Border.Outcome outcome, Remainder remainder, Quadrature rule, Crossings crossings) {
    List<Border.Ray> ownRays = rays.stream().filter(ray -> ray.outcome() == outcome).toList();
    List<Border.Stretch> own = stretches.stream().filter(s -> s.outcome() == outcome).toList();
    Iterator<double[]> payoffs = payoffs(outcome, remainder, rule, ownRays, own);
    for (Border.Ray ray : ownRays) {
      crossings.payOnRay(
          ray.level(), chain.rate() * ray.point().time().doubleValue(), payoffs.next());
    }
    int[] levelOf = border.levelOf();
    for (Border.Stretch stretch : own) {
      double[] byLevel =
          IntStream.range(0, border.levels()).mapToDouble(level -> width(stretch, level)).toArray();
      double[] widths = Arrays.stream(levelOf).mapToDouble(level -> byLevel[level]).toArray();
      Spot from = reached(stretch, stretch.from());
      Spot to = reached(stretch, stretch.to());
      for (int node = 0; node < rule.size(); node++) {
        crossings.payInWedge(
            rule.between(from, to, node), rule.weight(node), widths, payoffs.next());
      }
    }
  }

  /** The values beyond the border: for each ray, and then for each node of each stretch. */
  private Iterator<double[]> payoffs(
      Border.Outcome outcome,
      Remainder remainder,
      Quadrature rule,
      List<Border.Ray> ownRays,
      List<Border.Stretch> own) {
    UntilChain part = instance.part();
    if (outcome == Border.Outcome.MISSED || (ownRays.isEmpty() && own.isEmpty())) {
      double[] failed = instance.failingIn(States.all(part.size()), new double[part.size()]);
      return Stream.generate(() -> failed).iterator();
    }
    List<Spot> spots = new ArrayList<>();
    ownRays.forEach(ray -> spots.add(remainder.spot(outcome, ray.point(), ray.point())));
    for (Border.Stretch stretch : own) {
      Spot from = remainder.spot(outcome, stretch.from(), stretch.middle());
      Spot to = remainder.spot(outcome, stretch.to(), stretch.middle());
      IntStream.range(0, rule.size()).forEach(node -> spots.add(rule.between(from, to, node)));
    }
    // A path that left the open states on its way to the border has failed.
    return Arrays.stream(remainder.values(outcome, spots))
        .map(values -> instance.failingIn(part.absorbing(), values))
        .iterator();
  }

  private Spot reached(Border.Stretch stretch, Border.Point point) {
    return instance.spot(stretch.wedge(), point.time(), point.reward(), chain.rate());
  }

  /** The factor between {@link Crossings}' probabilities and the flow of a level over a stretch. */
  private double width(Border.Stretch stretch, int level) {
    Rational span =
        stretch.isBottom()
            ? border.level(level).multiply(stretch.to().time().subtract(stretch.from().time()))
            : stretch.to().reward().subtract(stretch.from().reward());
    return chain.rate() * span.divide(border.gap(stretch.wedge())).doubleValue();
  }

  /** Fails unless a vector fits for each level and jump, and two with weights for each spot. */
  private void requireRoom(int jumpsInWedges, int jumps, double spots) {
    double levels = border.levels();
    double vector = instance.part().size() + 3.0;
    double weights = 4 * Math.min(jumps, 20 * Math.sqrt(jumps));
    double bytes =
        Double.BYTES
            * (levels * (jumpsInWedges + 8) * vector
                + levels * levels
                + spots * (2 * vector + weights));
    if (bytes > Runtime.getRuntime().maxMemory() / 2.0) {
      throw Failures.limit(
          "the bounds on time and reward need "
              + Words.grouped((long) (2 * bytes) >> 20)
              + " MiB, for "
              + Words.count(jumps, "jump")
              + " in "
              + Words.count(instance.part().open().cardinality(), "state")
              + " with "
              + Words.count(border.levels(), "reward level")
              + "; lower the bounds, or raise --memory");
    }
  }
}
